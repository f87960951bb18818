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

export type ExportFormat = "csv" | "parquet" | "wav";

/** The body of `POST /api/export`. */
export type ExportOrder = ExportRequest & {
  readonly format: ExportFormat;
  readonly decimalComma: boolean;
  readonly timeZone: string | undefined;
};

/**
 * The answer is a row of frames. Each has its length as 4 bytes, high byte first, and then that many
 * bytes of an `ExportNote` in JSON. A note of a kind with `size` is followed by that many bytes.
 * The file is whole only if the last note is `done`.
 */
export type ExportNote =
  /** `start` replaces the first bytes of the file. */
  | { readonly kind: "bytes" | "start"; readonly size: number }
  | { readonly kind: "progress"; readonly part: number }
  | { readonly kind: "warning" | "refusal"; readonly message: string }
  | { readonly kind: "done"; readonly summary: string };
