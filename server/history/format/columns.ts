import { isBad } from "../../common/quality.js";
import type { Reading } from "../../common/reading.js";
import type { Ticks } from "../../common/time.js";
import type { Converter } from "../../signals/conversion.js";
import type { EntryRun } from "../aggregates/summary.js";
import type { Conversions } from "./conversions.js";
import { lengthOf, type Chunk, type CodeRun } from "./runs.js";

const { floor } = Math;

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
      const offsets = columns.offsets.subarray(at, at + run.codes.length);
      fillTimes(offsets, Number(run.pacing.origin - chunk.first), run);
      fillValues(columns, at, run.codes, conversions.converter(run.conversionId, run.junction));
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

// Every sample that is stored or read passes through these loops. They take plain numbers, which
// the compiler keeps in registers, and round without Math.round, which branches.
/** The rule of `sampleOffset`, for a whole run. */
function fillTimes(offsets: Float64Array, shift: number, { first, stride, pacing }: CodeRun): void {
  const { period } = pacing;
  for (let index = 0, conversion = first; index < offsets.length; index++, conversion += stride) {
    offsets[index] = shift + floor(conversion * period + 0.5);
  }
}

/** Returns whether every code lies from `low` to `high`. */
function fillLine(
  values: Float64Array,
  codes: Int16Array,
  slope: number,
  offset: number,
  low: number,
  high: number,
): boolean {
  let outside = 0;
  for (let index = 0; index < codes.length; index++) {
    const code = codes[index] ?? 0;
    values[index] = code * slope + offset;
    outside |= (code - low) | (high - code);
  }
  return outside >= 0;
}

function fillValues(columns: Columns, at: number, codes: Int16Array, converter: Converter): void {
  const {
    linear,
    goodCodes: [low, high],
  } = converter;
  const values = columns.values.subarray(at);
  if (
    linear &&
    low <= high &&
    fillLine(values, codes, linear.slope, linear.offset, low | 0, high | 0)
  )
    return;
  for (let index = 0; index < codes.length; index++) {
    const code = codes[index] ?? 0;
    values[index] = converter.value(code);
    columns.qualities[at + index] = converter.quality(code);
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
