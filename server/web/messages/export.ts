/** Times are in milliseconds since 1970, and tags are whole paths. */
interface OfSignals {
  readonly tags: readonly string[];
  readonly from: number;
  readonly to: number;
}

export type ExportRequest =
  | (OfSignals & { readonly kind: "samples" | "trend" })
  /** `every` is a duration such as `1min`. */
  | (OfSignals & {
      readonly kind: "table";
      readonly every: string;
      readonly aggregate?: string | undefined;
    })
  | {
      readonly kind: "events";
      readonly from?: number | undefined;
      readonly to?: number | undefined;
      readonly text?: string | undefined;
      readonly kinds?: readonly string[] | undefined;
    }
  | { readonly kind: "capture"; readonly card: string; readonly id: number };
