import { Quality } from "../../common/quality.js";
import { sampleTime, type SampleTiming } from "../../common/samples.js";
import type { Ticks } from "../../common/time.js";
import type { Caption } from "./caption.js";
import type { Tenure } from "./tenure.js";

/** One block of samples. */
export interface CodeRun extends SampleTiming {
  readonly kind: "codes";
  readonly codes: Int16Array;
  readonly conversionId: number;
  readonly junction: number;
}

/** Readings, gaps among them. A Bad one's value is NaN. The first offset is 0. */
export interface ValueRun {
  readonly kind: "values";
  readonly origin: Ticks;
  readonly offsets: number[];
  readonly values: number[];
  readonly qualities: number[];
}

/** One entry that is not a number: an event, or a part of a capture. */
export interface RecordRun {
  readonly kind: "record";
  readonly time: Ticks;
  readonly payload: Uint8Array;
}

/** Consecutive entries of one series, in time order. Never empty. */
export type Run = CodeRun | ValueRun | RecordRun;

/** Blocks that continue each other read much faster as one run. */
export type RunForm = "as recorded" | "joined";

/** Where consecutive entries of a series lie: in time, and in the series' numbering. */
export interface Stretch {
  readonly first: Ticks;
  readonly last: Ticks;
  readonly index: number;
  readonly count: number;
}

/** The unit of storage: runs in time order, read and checked as one. */
export interface Chunk extends Stretch {
  readonly runs: readonly Run[];
  /** Set only until the chunk is sealed. Then its extent has the tenure and the caption. */
  readonly tenure?: Tenure | undefined;
  readonly caption?: Caption | undefined;
}

/** Offsets within a chunk stay below this (325 days), so they are exact as numbers. */
export const LONGEST_CHUNK: Ticks = 2n ** 48n;

export function lengthOf(run: Run): number {
  if (run.kind === "record") return 1;
  return run.kind === "codes" ? run.codes.length : run.offsets.length;
}

export function timeIn(run: Run, index: number): Ticks {
  if (run.kind === "record") return run.time;
  if (run.kind === "codes") return sampleTime(run, index);
  return run.origin + BigInt(run.offsets[index] ?? 0);
}

/** The position of a run's first entry at or after `time`; its length if there is none. */
export function positionIn(run: Run, time: Ticks): number {
  let [low, high] = [0, lengthOf(run)];
  if (timeIn(run, 0) >= time) return low;
  if (timeIn(run, high - 1) < time) return high;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (timeIn(run, middle) < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function valueRun(time: Ticks, value: number, quality: Quality): ValueRun {
  return { kind: "values", origin: time, offsets: [0], values: [value], qualities: [quality] };
}

export function gapRun(time: Ticks): ValueRun {
  return valueRun(time, NaN, Quality.dataLost);
}

export function sliceRun(run: Run, from: number, to = lengthOf(run)): Run {
  if (run.kind === "record" || (from === 0 && to >= lengthOf(run))) return run;
  if (run.kind === "codes") {
    return { ...run, first: run.first + from * run.stride, codes: run.codes.subarray(from, to) };
  }
  const shift = run.offsets[from] ?? 0;
  return {
    kind: "values",
    origin: timeIn(run, from),
    offsets: run.offsets.slice(from, to).map((offset) => offset - shift),
    values: run.values.slice(from, to),
    qualities: run.qualities.slice(from, to),
  };
}

/** The runs that hold a chunk's entries numbered from `from` up to, but not including, `to`. */
export function runsBetween(chunk: Chunk, from: number, to = Infinity): Run[] {
  const runs: Run[] = [];
  let index = chunk.index;
  for (const run of chunk.runs) {
    const length = lengthOf(run);
    const [start, end] = [Math.max(0, from - index), Math.min(length, to - index)];
    if (start < end) runs.push(sliceRun(run, start, end));
    index += length;
  }
  return runs;
}

export function chunkOf(index: number, runs: readonly Run[]): Chunk {
  const [head, tail] = [runs[0], runs.at(-1)];
  if (!head || !tail) throw new RangeError("A chunk is never empty");
  const count = runs.reduce((sum, run) => sum + lengthOf(run), 0);
  return { index, count, first: timeIn(head, 0), last: timeIn(tail, lengthOf(tail) - 1), runs };
}
