// The addon's part for history, as native/binding/history_binding.cpp exports it.
import { loadAddon } from "../../common/addon.js";

/** A scale on which `value = code * slope + offset`, and no two codes have the same value. */
export interface Line {
  readonly slope: number;
  readonly offset: number;
  readonly firstGoodCode: number;
  readonly lastGoodCode: number;
}

/** The rows of one extent. Once one is missing, all the pieces that are left are unknown. */
export interface ExtentRows {
  /** Those from ordinal `from` up to `to`, in one blob. */
  readonly spans: (level: number, from: number, to: number) => unknown;
  readonly chunk: (ordinal: number) => unknown;
  /** A conversion that has none is asked for its `values`. */
  readonly line: (conversionId: number) => Line | undefined;
  /** A table for all 65,536 codes, where any but `codes` may be NaN. None if one of `codes` is not Good. */
  readonly values: (
    conversionId: number,
    junction: number,
    codes: Int16Array,
  ) => Float64Array | undefined;
}

interface HistoryPart {
  /** Returns how many bytes it has written. */
  packCodes(codes: Int16Array, packed: Uint8Array): number;
  /** Gives a stored summary, as `summarizePieces` does, of all of chunk 0. */
  summarizeChunk(rows: ExtentRows): Uint8Array;
  /** False if the bytes are not packed codes. */
  unpackCodes(packed: Uint8Array, codes: Int16Array): boolean;
  /** Gives a stored summary of one fixed size for each two neighbouring cuts. */
  summarizePieces(
    rows: ExtentRows,
    extent: { readonly index: number; readonly chunks: number },
    cuts: BigInt64Array,
    withAreas: boolean,
  ): Uint8Array;
  /**
   * Writes the times and values of a run's samples, from position `at`, and tells whether all codes
   * are Good. `terms` are the shift of the times, the period, first and stride, and a Line's fields.
   */
  fillColumns(
    codes: Int16Array,
    terms: Float64Array,
    offsets: Float64Array,
    values: Float64Array,
    at: number,
  ): boolean;
  /** As DataValues with a source time. Stops at an entry that is not Good, and gives its index. */
  encodeGoodDoubles(
    run: { offsets: Float64Array; values: Float64Array; qualities: Uint32Array },
    count: number,
    origin: { readonly high: number; readonly low: number },
    target: Uint8Array,
  ): number;
}

/** In place of a summary's flags. */
export const EMPTY_PIECE = 0;
export const UNKNOWN_PIECE = 0x80;

let part: HistoryPart | undefined;

export function native(): HistoryPart {
  return (part ??= loadAddon<HistoryPart>());
}
