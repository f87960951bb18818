// A trend asks about every interval in turn. It is much faster to cut the series at all their edges
// first, and to sum up all the pieces in one pass.
import { mergeSummaries, type Summary } from "./summary.js";

/** A piece that the fast pass has left to `summarize`. */
export const UNKNOWN = "unknown";

/** The entries from one cut up to the next; undefined if there are none. */
export type Piece = Summary | undefined | typeof UNKNOWN;

export interface Cuts {
  /** At least two, rising. */
  readonly times: BigInt64Array;
  /** Without this, a summary's areas and its `zeroDuration` may be NaN. */
  readonly withAreas: boolean;
}

export function joinPieces(earlier: Piece, later: Piece): Piece {
  return earlier === UNKNOWN || later === UNKNOWN ? UNKNOWN : mergeSummaries(earlier, later);
}
