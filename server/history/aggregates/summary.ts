import { isBad, type Quality } from "../../common/quality.js";
import type { Reading } from "../../common/reading.js";
import type { Ticks } from "../../common/time.js";

/** Consecutive entries of one series as columns, oldest first. A Boolean is 0 or 1. */
export interface EntryRun {
  readonly origin: Ticks;
  /** Ticks from the origin. */
  readonly offsets: Float64Array;
  readonly values: Float64Array;
  readonly qualities: Uint32Array;
}

export interface TimedValue {
  readonly time: Ticks;
  readonly value: number;
}

/** A least or greatest value: when it first occurred, and how often. */
export interface Extreme extends TimedValue {
  readonly count: number;
}

/**
 * Sums over the segments that lead from an accepted entry to the next entry of any quality.
 * Durations are in ticks, and areas in value × ticks.
 */
export interface Segments {
  readonly duration: number;
  /** The part of the duration that starts at the value 0. */
  readonly zeroDuration: number;
  /** The part of the duration that ends at an entry that is not accepted. */
  readonly cutDuration: number;
  readonly steppedArea: number;
  /** A cut segment has nothing to slope towards, so it counts as flat. */
  readonly slopedArea: number;
}

/** What the aggregates need to know of the entries whose quality they accept. */
export interface Statistics extends Segments {
  readonly count: number;
  readonly mean: number;
  /** The sum of squared deviations from the mean. */
  readonly squares: number;
  readonly min: Extreme;
  readonly max: Extreme;
  readonly first: TimedValue;
  readonly last: TimedValue;
  /** The area under straight lines between accepted entries, passing over all others. */
  readonly bridgedArea: number;
  /** How many accepted entries differ from the accepted one before. */
  readonly transitions: number;
}

/** All that any aggregate needs to know of consecutive entries of a series. */
export interface Summary {
  readonly first: Reading<number>;
  readonly last: Reading<number>;
  readonly count: number;
  /** Of the Good entries. */
  readonly good: Statistics | undefined;
  /** Of the Good and the Uncertain entries; the same object as `good` if none is Uncertain. */
  readonly usable: Statistics | undefined;
  /** The first quality of the worst severity. */
  readonly worst: Quality;
}

/** The worst quality that a computation accepts. */
export const Severity = { good: 0, uncertain: 1, bad: 2 } as const;

export function severityOf(quality: Quality): number {
  return Math.min(quality >>> 30, Severity.bad);
}

/** Summarizes the entries from index `from` up to, but not including, index `to`. */
export function summarize(run: EntryRun, from = 0, to = run.offsets.length): Summary | undefined {
  if (to <= from) return undefined;
  let worst = run.qualities[from] ?? 0;
  let hasUncertain = false;
  for (let index = from; index < to; index++) {
    const quality = run.qualities[index] ?? 0;
    if (quality === 0) continue;
    const severity = severityOf(quality);
    if (severity === Severity.uncertain) hasUncertain = true;
    if (severity > severityOf(worst)) worst = quality;
  }
  const good = measure(run, from, to, Severity.good);
  const usable = hasUncertain ? measure(run, from, to, Severity.uncertain) : good;
  const [first, last] = [entryAt(run, from), entryAt(run, to - 1)];
  return { first, last, count: to - from, good, usable, worst };
}

/** The summary of one entry. */
export function summaryOf(entry: Reading<number>): Summary {
  const { time, value, quality } = entry;
  const usable = value === null ? undefined : statisticsOf({ time, value });
  const good = severityOf(quality) === Severity.good ? usable : undefined;
  return { first: entry, last: entry, count: 1, good, usable, worst: quality };
}

function statisticsOf(point: TimedValue): Statistics {
  const extreme = { time: point.time, value: point.value, count: 1 };
  return {
    count: 1,
    mean: point.value,
    squares: 0,
    min: extreme,
    max: extreme,
    first: point,
    last: point,
    bridgedArea: 0,
    transitions: 0,
    duration: 0,
    zeroDuration: 0,
    cutDuration: 0,
    steppedArea: 0,
    slopedArea: 0,
  };
}

function timeAt(run: EntryRun, index: number): Ticks {
  return run.origin + BigInt(run.offsets[index] ?? 0);
}

export function entryAt(run: EntryRun, index: number): Reading<number> {
  const quality = run.qualities[index] ?? 0;
  const value = isBad(quality) ? null : (run.values[index] ?? 0);
  return { time: timeAt(run, index), value, quality };
}

// Every recorded sample passes through this loop, so it keeps to local numbers. Declaring them by
// destructuring would halve its speed.
function measure(run: EntryRun, from: number, to: number, limit: number): Statistics | undefined {
  const { offsets, values, qualities } = run;
  let start = from;
  while (start < to && (qualities[start] ?? 0) >>> 30 > limit) start++;
  if (start === to) return undefined;

  // Sums are taken around the first value, which keeps a small variance on a large level exact.
  const level = values[start] ?? 0;
  let count = 1;
  let sum = 0;
  let sumOfSquares = 0;
  let transitions = 0;
  let min = level;
  let minIndex = start;
  let minCount = 1;
  let max = level;
  let maxIndex = start;
  let maxCount = 1;
  let duration = 0;
  let zeroDuration = 0;
  let cutDuration = 0;
  let steppedArea = 0;
  let slopedArea = 0;
  let bridgedArea = 0;
  let lastIndex = start;
  let lastValue = level;
  let lastOffset = offsets[start] ?? 0;

  for (let index = start + 1; index < to; index++) {
    const offset = offsets[index] ?? 0;
    const value = values[index] ?? 0;
    const width = offset - lastOffset;
    const isAccepted = (qualities[index] ?? 0) >>> 30 <= limit;
    const trapezoid = ((lastValue + value) / 2) * width;
    if (lastIndex === index - 1) {
      duration += width;
      steppedArea += lastValue * width;
      slopedArea += isAccepted ? trapezoid : lastValue * width;
      if (lastValue === 0) zeroDuration += width;
      if (!isAccepted) cutDuration += width;
    }
    if (!isAccepted) continue;
    count++;
    sum += value - level;
    sumOfSquares += (value - level) * (value - level);
    bridgedArea += trapezoid;
    if (value !== lastValue) transitions++;
    if (value === min) minCount++;
    else if (value < min) {
      min = value;
      minIndex = index;
      minCount = 1;
    }
    if (value === max) maxCount++;
    else if (value > max) {
      max = value;
      maxIndex = index;
      maxCount = 1;
    }
    lastIndex = index;
    lastValue = value;
    lastOffset = offset;
  }
  return {
    count,
    mean: level + sum / count,
    squares: Math.max(0, sumOfSquares - (sum * sum) / count),
    min: { time: timeAt(run, minIndex), value: min, count: minCount },
    max: { time: timeAt(run, maxIndex), value: max, count: maxCount },
    first: { time: timeAt(run, start), value: level },
    last: { time: timeAt(run, lastIndex), value: lastValue },
    bridgedArea,
    transitions,
    duration,
    zeroDuration,
    cutDuration,
    steppedArea,
    slopedArea,
  };
}

/** The summary of two stretches, the second of which follows the first with no entry between. */
export function mergeSummaries(earlier: Summary, later: Summary | undefined): Summary;
export function mergeSummaries(earlier: Summary | undefined, later: Summary): Summary;
export function mergeSummaries(earlier?: Summary, later?: Summary): Summary | undefined;
export function mergeSummaries(earlier?: Summary, later?: Summary): Summary | undefined {
  if (!earlier || !later) return earlier ?? later;
  const [left, right] = [earlier.last, later.first];
  const good = join(withSeam(earlier.good, left, right, Severity.good), later.good);
  const hasUncertain = earlier.usable !== earlier.good || later.usable !== later.good;
  const usable = hasUncertain
    ? join(withSeam(earlier.usable, left, right, Severity.uncertain), later.usable)
    : good;
  return {
    first: earlier.first,
    last: later.last,
    count: earlier.count + later.count,
    good,
    usable,
    worst: severityOf(later.worst) > severityOf(earlier.worst) ? later.worst : earlier.worst,
  };
}

/** Adds the segment from a stretch's last entry to the first entry of the next. */
function withSeam(
  statistics: Statistics | undefined,
  left: Reading<number>,
  right: Reading<number>,
  limit: number,
): Statistics | undefined {
  if (!statistics || left.value === null || severityOf(left.quality) > limit) return statistics;
  const width = Number(right.time - left.time);
  const target = severityOf(right.quality) > limit ? null : right.value;
  return {
    ...statistics,
    duration: statistics.duration + width,
    zeroDuration: statistics.zeroDuration + (left.value === 0 ? width : 0),
    cutDuration: statistics.cutDuration + (target === null ? width : 0),
    steppedArea: statistics.steppedArea + left.value * width,
    slopedArea: statistics.slopedArea + ((left.value + (target ?? left.value)) / 2) * width,
  };
}

function join(earlier?: Statistics, later?: Statistics): Statistics | undefined {
  if (!earlier || !later) return earlier ?? later;
  const count = earlier.count + later.count;
  const shift = later.mean - earlier.mean;
  const isTransition = earlier.last.value !== later.first.value;
  return {
    count,
    mean: earlier.mean + (shift * later.count) / count,
    squares:
      earlier.squares + later.squares + (shift * shift * earlier.count * later.count) / count,
    min: moreExtreme(earlier.min, later.min, -1),
    max: moreExtreme(earlier.max, later.max, 1),
    first: earlier.first,
    last: later.last,
    bridgedArea: earlier.bridgedArea + areaBetween(earlier.last, later.first) + later.bridgedArea,
    transitions: earlier.transitions + later.transitions + (isTransition ? 1 : 0),
    duration: earlier.duration + later.duration,
    zeroDuration: earlier.zeroDuration + later.zeroDuration,
    cutDuration: earlier.cutDuration + later.cutDuration,
    steppedArea: earlier.steppedArea + later.steppedArea,
    slopedArea: earlier.slopedArea + later.slopedArea,
  };
}

/** The area under the straight line between two points, in value × ticks. */
export function areaBetween(from: TimedValue, to: TimedValue): number {
  return ((from.value + to.value) / 2) * Number(to.time - from.time);
}

function moreExtreme(earlier: Extreme, later: Extreme, sign: 1 | -1): Extreme {
  if (earlier.value === later.value) return { ...earlier, count: earlier.count + later.count };
  return sign * later.value > sign * earlier.value ? later : earlier;
}
