// Hands the rows of an extent to native/history/pieces.cpp, which sums them up between the cuts.
import type { Converter } from "../../signals/conversion.js";
import { UNKNOWN, type Cuts, type Piece } from "../aggregates/pieces.js";
import type { Extent } from "../files/extent.js";
import type { Segment } from "../files/segment.js";
import type { Conversions } from "../format/conversions.js";
import { EMPTY_PIECE, native, UNKNOWN_PIECE } from "../format/native.js";
import type { ExtentRows, Line } from "../format/native.js";
import { decodeSummary } from "../format/summary.js";
import { CodeValues } from "./code-values.js";

/** Recording cannot commit during the native pass, so on a slow disk the pass stops after this. */
const LONGEST_PASS_MS = 50;
/** One code must be worth well more than the value's rounding, or two codes may give one value. */
const LEAST_STEP = 2 ** -48;

let codeValues: CodeValues | undefined;

export function piecesOfExtent(
  segment: Segment,
  extent: Extent,
  conversions: Conversions,
  { times, withAreas }: Cuts,
): Piece[] {
  const deadline = performance.now() + LONGEST_PASS_MS;
  const scales = scalesOf(conversions);
  const rows: ExtentRows = {
    spans: (level, from, to) => segment.joinedSpans(extent, level, from, to),
    chunk: (ordinal) => performance.now() < deadline && segment.chunk(extent, ordinal),
    line: (id) => {
      if (!conversions.has(id)) segment.database.loadConversions(conversions);
      return scales.line(id);
    },
    values: scales.values,
  };
  // Outside a transaction, SQLite would lock and check the file again for each row.
  const summaries = segment.database.snapshot(() =>
    native().summarizePieces(rows, extent, times, withAreas),
  );
  return decodePieces(summaries, times.length - 1);
}

/** Summarises all the entries of an encoded chunk. */
export function pieceOfChunk(bytes: Uint8Array, conversions: Conversions): Piece {
  const rows = { ...scalesOf(conversions), spans: () => undefined, chunk: () => bytes };
  return decodePieces(native().summarizeChunk(rows), 1)[0];
}

function scalesOf(conversions: Conversions): Pick<ExtentRows, "line" | "values"> {
  return {
    line: (id) => (conversions.has(id) ? lineOf(conversions.converter(id, NaN)) : undefined),
    values: (id, junction, codes) => {
      if (!conversions.has(id)) return undefined;
      codeValues ??= new CodeValues();
      return codeValues.tableFor(conversions.converter(id, junction), codes);
    },
  };
}

function lineOf({ linear, goodCodes }: Converter): Line | undefined {
  if (!linear || !(Math.abs(linear.slope) > LEAST_STEP * Math.abs(linear.offset))) return undefined;
  return { ...linear, firstGoodCode: goodCodes[0], lastGoodCode: goodCodes[1] };
}

function decodePieces(summaries: Uint8Array, count: number): Piece[] {
  const size = summaries.length / count;
  const pieces: Piece[] = [];
  for (let at = 0; at < summaries.length; at += size) {
    if (summaries[at] === EMPTY_PIECE) pieces.push(undefined);
    else if (summaries[at] === UNKNOWN_PIECE) pieces.push(UNKNOWN);
    else pieces.push(decodeSummary(summaries.subarray(at, at + size)));
  }
  return pieces;
}
