// A trend needs a summary of every interval. It is much faster to cut the series at all their edges
// first, and to summarise all the pieces in one native pass (native/history/pieces.h).
import { mergeSummaries, type Summary } from "./summary.js";

/** A piece that the native pass could not summarise. `summarize` has to read it instead. */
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
