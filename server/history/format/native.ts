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
  /** The spans from ordinal `from` up to `to`, in one blob. */
  readonly spans: (level: number, from: number, to: number) => unknown;
  readonly chunk: (ordinal: number) => unknown;
  /** Undefined if the conversion is not a Line. The addon then calls `values` instead. */
  readonly line: (conversionId: number) => Line | undefined;
  /**
   * The value of each of the 65,536 codes. Those that are not in `codes` may be NaN. Undefined if
   * one of `codes` is not Good.
   */
  readonly values: (
    conversionId: number,
    junction: number,
    codes: Int16Array,
  ) => Float64Array | undefined;
}

interface HistoryPart {
  /** Returns how many bytes it has written. */
  packCodes(codes: Int16Array, packed: Uint8Array): number;
  /** Returns an encoded summary of all of chunk 0, as `summarizePieces` encodes it. */
  summarizeChunk(rows: ExtentRows): Uint8Array;
  /** False if the bytes are not packed codes. */
  unpackCodes(packed: Uint8Array, codes: Int16Array): boolean;
  /** Returns an encoded summary, of a fixed size, for each pair of neighbouring cuts. */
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
  /**
   * Encodes DataValues with a source time. Stops at the first non-Good entry; returns its index.
   */
  encodeGoodDoubles(
    run: { offsets: Float64Array; values: Float64Array; qualities: Uint32Array },
    count: number,
    origin: { readonly high: number; readonly low: number },
    target: Uint8Array,
  ): number;
}

/** These replace the flags byte of an encoded summary. */
export const EMPTY_PIECE = 0;
export const UNKNOWN_PIECE = 0x80;

let part: HistoryPart | undefined;

export function native(): HistoryPart {
  return (part ??= loadAddon<HistoryPart>());
}
