// The messages from an export's worker thread to the thread that started it.
import type { Job, Outcome } from "./job.js";

export type Piece =
  /** `start` replaces the first bytes of the file. */
  | { readonly kind: "bytes" | "start"; readonly bytes: Uint8Array }
  | { readonly kind: "progress"; readonly part: number }
  | { readonly kind: "warning" | "refusal"; readonly message: string }
  | { readonly kind: "done"; readonly outcome: Outcome };

export interface WorkerData {
  readonly dataDir: string;
  readonly job: Job;
  /** Its one number counts the bytes that are sent and not yet taken, or is `STOPPED`. */
  readonly backlog: Int32Array;
}

/** So far below zero that later additions and subtractions leave the backlog negative. */
export const STOPPED = -(2 ** 30);
