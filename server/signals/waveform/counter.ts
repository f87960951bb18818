// Times a signal's edges, as a frequency counter does. That suits pulses, whose harmonics are as
// strong as their fundamental, and a speed that changes within the window.
import type { Levels } from "./levels.js";
import { Scratch } from "./scratch.js";

export interface Count {
  /** The mean period, in samples. */
  readonly period: number;
  /** The RMS distance of the edges from even spacing, in samples. */
  readonly jitter: number;
  /** The part of a period that the signal spends at its briefer level: 0.5 at most. */
  readonly duty: number;
}

/** The trigger's two levels lie this part of the swing inside the extremes. */
const TRIGGER_INSET = 0.3;
/** A period may differ from the one before by this part, and by a sample for sharp edges. */
const PERIOD_CHANGE = 0.08;
const FEWEST_EDGES = 6;
/** With fewer edges than this, noise can look regular by chance, so the shape must also repeat. */
const SURE_EDGES = 20;
const LEAST_CORRELATION = 0.8;

const edgeTimes = new Scratch();

/** Undefined unless regular edges fill the window. */
export function countEdges(samples: Float32Array, levels: Levels): Count | undefined {
  const edges = findEdges(samples, levels);
  if (edges.length < FEWEST_EDGES || !isRegular(edges, samples.length)) return undefined;
  const even = fitLine(edges, 0);
  const odd = fitLine(edges, 1);
  const period = (even.period + odd.period) / 2;
  if (edges.length < SURE_EDGES && !repeats(samples, levels.mean, period)) return undefined;
  const firstPart = ((edges[1] ?? 0) - (edges[0] ?? 0)) / ((edges[2] ?? 0) - (edges[0] ?? 0));
  return {
    period,
    jitter: Math.max(even.jitter, odd.jitter),
    duty: Math.min(firstPart, 1 - firstPart),
  };
}

/** The times at which a Schmitt trigger switches, rising and falling by turns. */
function findEdges(samples: Float32Array, { lowest, highest }: Levels): Float64Array {
  const inset = TRIGGER_INSET * (highest - lowest);
  const lower = lowest + inset;
  const upper = highest - inset;
  const times = edgeTimes.take(samples.length);
  const start = samples.findIndex((sample) => sample < lower || sample > upper);
  let isLow = (samples[start] ?? 0) < lower;
  let count = 0;
  for (let n = start + 1; n < samples.length; n++) {
    const sample = samples[n] ?? 0;
    if (isLow ? sample <= upper : sample >= lower) continue;
    times[count++] = n - (sample - (isLow ? upper : lower)) / (sample - (samples[n - 1] ?? 0));
    isLow = !isLow;
  }
  return times.subarray(0, count);
}

function isRegular(edges: Float64Array, length: number): boolean {
  const periodBefore = (edge: number) => (edges[edge] ?? 0) - (edges[edge - 2] ?? 0);
  const longestAfter = (period: number) => period * (1 + PERIOD_CHANGE) + 1;
  const last = edges.length - 1;
  for (let edge = 3; edge <= last; edge++) {
    const before = periodBefore(edge - 1);
    const after = periodBefore(edge);
    if (after > longestAfter(before) || before > longestAfter(after)) return false;
  }
  const startsInTime = (edges[1] ?? 0) <= longestAfter(periodBefore(2)) + 1;
  return startsInTime && length - 1 - (edges[last - 1] ?? 0) <= longestAfter(periodBefore(last));
}

function repeats(samples: Float32Array, mean: number, period: number): boolean {
  const shift = Math.round(period);
  let products = 0;
  let squares = 0;
  for (let n = shift; n < samples.length; n++) {
    const now = (samples[n] ?? 0) - mean;
    const before = (samples[n - shift] ?? 0) - mean;
    products += now * before;
    squares += (now * now + before * before) / 2;
  }
  return products >= LEAST_CORRELATION * squares;
}

/** The least-squares line through every second edge. */
function fitLine(edges: Float64Array, first: number): { period: number; jitter: number } {
  const count = Math.ceil((edges.length - first) / 2);
  const middle = (count - 1) / 2;
  let sum = 0;
  let moment = 0;
  for (let cycle = 0; cycle < count; cycle++) {
    sum += edges[first + 2 * cycle] ?? 0;
    moment += (edges[first + 2 * cycle] ?? 0) * (cycle - middle);
  }
  const period = (12 * moment) / (count ** 3 - count);
  let squares = 0;
  for (let cycle = 0; cycle < count; cycle++) {
    squares += ((edges[first + 2 * cycle] ?? 0) - sum / count - period * (cycle - middle)) ** 2;
  }
  return { period, jitter: Math.sqrt(squares / count) };
}
