// A window seldom holds whole cycles, and the partial cycle shifts a plain mean: by 1 % of the RMS
// for 20 cycles on an offset. Tapering the window's ends fixes that, but the weight of a knock or a
// burst would then depend on where it falls. So the ends are tapered only when the signal is
// steady.
import { Hann } from "./hann.js";

/** Each taper, and each local mean, is smoothed over this part of the window. */
const SMOOTHED_PART = 1 / 5;
const LOCAL_MEANS = 8;
/**
 * The scatter of the local means, as a fraction of the signal's size. A steady signal is below the
 * first limit, and noise is above the second. Between the two, the taper fades out.
 */
const STEADY_SCATTER = 0.008;
const UNSTEADY_SCATTER = 0.018;
const FEWEST_TO_TAPER = 40;

const hann = new Hann();

/**
 * The mean of a series, from its running sums: `sums[n]` adds up the first n values. `size` is the
 * magnitude against which steadiness is measured.
 */
export function steadyMean(sums: Float64Array, size: number): number {
  const count = sums.length - 1;
  const plain = (sums[count] ?? 0) / count;
  if (count < FEWEST_TO_TAPER) return plain;
  const { tapered, scatter } = taper(sums);
  const steadiness = (UNSTEADY_SCATTER - scatter / size) / (UNSTEADY_SCATTER - STEADY_SCATTER);
  if (!(steadiness > 0)) return plain;
  // A difference that a part cycle and a few samples cannot explain is an event at one end.
  const explained = 1.5 * ripple(sums, tapered) + 4 * size;
  if (Math.abs(tapered - plain) * count > explained) return plain;
  return plain + Math.min(1, steadiness) * (tapered - plain);
}

/** The slope between two smoothed points of the sums is a mean with tapered ends. */
function taper(sums: Float64Array): { tapered: number; scatter: number } {
  const weights = hann.weights(2 * Math.round((sums.length * SMOOTHED_PART) / 2));
  const span = sums.length - weights.length;
  const first = smoothed(sums, 0, weights);
  const tapered = (smoothed(sums, span, weights) - first) / span;
  let previous = { start: 0, sum: first };
  let squares = 0;
  for (let part = 1; part <= LOCAL_MEANS; part++) {
    const start = Math.round((span * part) / LOCAL_MEANS);
    const sum = smoothed(sums, start, weights);
    squares += ((sum - previous.sum) / (start - previous.start) - tapered) ** 2;
    previous = { start, sum };
  }
  return { tapered, scatter: Math.sqrt(squares / LOCAL_MEANS) };
}

function smoothed(sums: Float64Array, start: number, weights: Float64Array): number {
  // The weights are symmetric, and even in number.
  const end = start + weights.length - 1;
  const half = weights.length >> 1;
  let sum = 0;
  for (let n = 0; n < half; n++) {
    sum += ((sums[start + n] ?? 0) + (sums[end - n] ?? 0)) * (weights[n] ?? 0);
  }
  return sum;
}

/** How far the sums swing about their trend in the middle half: the most that a part cycle adds. */
function ripple(sums: Float64Array, mean: number): number {
  const quarter = sums.length >> 2;
  let lowest = Infinity;
  let highest = -Infinity;
  for (let n = quarter; n < sums.length - quarter; n++) {
    const excess = (sums[n] ?? 0) - mean * n;
    if (excess < lowest) lowest = excess;
    if (excess > highest) highest = excess;
  }
  return highest - lowest;
}
