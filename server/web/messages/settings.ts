// A reload of the settings, and its preview.

export interface ReloadResult {
  readonly outcome: "applied" | "unchanged" | "refused" | "failed";
  /** A heading, and then each change or problem. */
  readonly lines: readonly string[];
}

export interface PreviewResult {
  readonly outcome: "ready" | "unchanged" | "refused" | "failed";
  readonly lines: readonly string[];
  /** A reload that is given it applies these changes or none. */
  readonly fingerprint?: string;
}
