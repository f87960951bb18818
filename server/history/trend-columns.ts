// A trend as the console's page receives it. This file imports nothing, so the browser can use it.

export type Mark = "good" | "uncertain" | "gap";

/** One tag's history, as columns of equal length. */
export interface Trend {
  /** 0 if these are the entries themselves; then the lows equal the highs. */
  readonly intervalMs: number;
  readonly isStepped: boolean;
  /** Milliseconds from the start of the range. The first and last may lie outside it. */
  readonly offsets: number[];
  readonly lows: (number | null)[];
  readonly highs: (number | null)[];
  /** Each holds until the next offset. */
  readonly marks: Mark[];
}
