import { isBad } from "../../common/quality.js";
import type { Reading } from "../../common/reading.js";
import type { Ticks } from "../../common/time.js";
import type { Converter } from "../../signals/conversion.js";
import type { EntryRun } from "../aggregates/summary.js";
import type { Conversions } from "./conversions.js";
import { native } from "./native.js";
import { lengthOf, type Chunk, type CodeRun } from "./runs.js";

export interface StoredRecord {
  readonly index: number;
  readonly time: Ticks;
  readonly payload: Uint8Array;
}

/** Entries in time order, in engineering units. A series of records has one for each entry. */
export interface Columns extends EntryRun {
  readonly records: (StoredRecord | undefined)[];
}

export function emptyColumns(origin: Ticks, length: number): Columns {
  const buffer = new ArrayBuffer(20 * length);
  return {
    origin,
    offsets: new Float64Array(buffer, 0, length),
    values: new Float64Array(buffer, 8 * length, length),
    qualities: new Uint32Array(buffer, 16 * length, length),
    records: [],
  };
}

export function columnsOf(chunk: Chunk, conversions: Conversions): Columns {
  const length = chunk.runs.reduce((sum, run) => sum + lengthOf(run), 0);
  const columns = emptyColumns(chunk.first, length);
  let at = 0;
  for (const run of chunk.runs) {
    if (run.kind === "codes") {
      fillSamples(columns, at, run, conversions.converter(run.conversionId, run.junction));
    } else if (run.kind === "values") {
      const shift = Number(run.origin - chunk.first);
      run.offsets.forEach((offset, index) => (columns.offsets[at + index] = shift + offset));
      columns.values.set(run.values, at);
      columns.qualities.set(run.qualities, at);
    } else {
      columns.offsets[at] = Number(run.time - chunk.first);
      columns.records[at] = { index: chunk.index + at, time: run.time, payload: run.payload };
    }
    at += lengthOf(run);
  }
  return columns;
}

/** Passes a run's numbers to the addon, which reads an array faster than arguments. */
const terms = new Float64Array(8);
/** Where the scale is not a line, the addon's values are replaced. */
const NO_LINE = { slope: 0, offset: 0 };

function fillSamples(columns: Columns, at: number, run: CodeRun, converter: Converter): void {
  const { offsets, values, qualities } = columns;
  const { codes, pacing, first, stride } = run;
  const { linear, goodCodes } = converter;
  const { slope, offset } = linear ?? NO_LINE;
  const shift = Number(pacing.origin - columns.origin);
  terms.set([shift, pacing.period, first, stride, slope, offset, goodCodes[0], goodCodes[1]]);
  const areGood = native().fillColumns(codes, terms, offsets, values, at);
  if (linear && areGood) return;
  for (let index = 0; index < codes.length; index++) {
    const code = codes[index] ?? 0;
    if (linear && code >= goodCodes[0] && code <= goodCodes[1]) continue;
    values[at + index] = converter.value(code);
    qualities[at + index] = converter.quality(code);
  }
}

export function timeAt(columns: EntryRun, index: number): Ticks {
  return columns.origin + BigInt(columns.offsets[index] ?? 0);
}

export function readingAt(columns: EntryRun, index: number): Reading<number> {
  const quality = columns.qualities[index] ?? 0;
  const value = isBad(quality) ? null : (columns.values[index] ?? 0);
  return { time: timeAt(columns, index), value, quality };
}

/** The position of the first entry at or after `time`; the length if there is none. */
export function positionOf({ origin, offsets }: EntryRun, time: Ticks): number {
  const offset = Number(time - origin);
  let [low, high] = [0, offsets.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((offsets[middle] ?? 0) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
