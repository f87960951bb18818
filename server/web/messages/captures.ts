// Captures, as the browser gets them. Times are milliseconds since 1970.

export interface CaptureRow {
  /** Its lasting number. */
  readonly id: number;
  readonly triggerTime: number;
}

export interface CaptureLevel {
  readonly value: number;
  readonly unit: string;
  readonly edge: "rising" | "falling";
  /** In volts at the pin, since the input has no value there. */
  readonly isAtPin: boolean;
}

/** Earlier releases stored only the kind of trigger, without its details. */
export interface CaptureFacts extends CaptureRow {
  readonly trigger?: "preTrigger" | "postTrigger" | "level" | "manual" | undefined;
  readonly triggerInput?: number | undefined;
  readonly level?: CaptureLevel | undefined;
  readonly scansBefore?: number | undefined;
  readonly scansAfter?: number | undefined;
  /** Each with the tag that it had then. */
  readonly inputs: readonly { readonly input: number; readonly tag?: string | undefined }[];
}
