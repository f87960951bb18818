import { squaredMagnitudes } from "./fft.js";
import { Hann } from "./hann.js";
import { nextPowerOfTwo, Scratch } from "./scratch.js";

/** Half the width of the Hann window's main lobe, in cycles per window. */
export const LOBE = 2;

/** A tone's mean square, and its frequency in cycles per window. */
export interface Tone {
  readonly cycles: number;
  readonly power: number;
}

const hann = new Hann();
const padded = new Scratch();

/**
 * The one-sided power spectrum under a Hann window. Frequencies are in cycles per window. The mean
 * is taken out first, so that a large offset leaks nowhere.
 */
export class Spectrum {
  readonly mean: number;
  /** The sample rate in cycles per window, which is the count of samples. */
  readonly rate: number;
  /** Each bin's share of the mean square. */
  readonly bins: Float32Array;
  /** The spacing of the bins: 1, or less where the FFT needed padding. */
  readonly step: number;

  constructor(samples: Float32Array, spareBins?: Float32Array) {
    const weights = hann.weights(samples.length);
    const input = padded.take(Math.max(4, nextPowerOfTwo(samples.length)));
    this.mean = weightedMean(samples, weights);
    this.rate = samples.length;
    this.step = samples.length / input.length;
    applyWindow(samples, this.mean, weights, input);
    // Each bin stands for its negative frequency too, and the window's noise bandwidth is 1.5.
    this.bins = squaredMagnitudes(input, (2 * this.step) / 1.5, spareBins);
    // The bins at 0 and at half the rate have no separate negative frequency.
    for (const bin of [0, input.length / 2]) this.bins[bin] = (this.bins[bin] ?? 0) / 2;
  }

  /** The mean square between two frequencies, without the mean. NaN if no bin lies there. */
  power(low: number, high: number): number {
    const [first, last] = this.binsBetween(low, high);
    let sum = 0;
    for (let bin = first; bin <= last; bin++) sum += this.bins[bin] ?? 0;
    return first <= last ? sum : NaN;
  }

  /** The same for the integral of the samples, with time counted in windows. */
  integratedPower(low: number, high: number): number {
    const [first, last] = this.binsBetween(low, high);
    let sum = 0;
    for (let bin = first; bin <= last; bin++) {
      const cycles = bin * this.step;
      // The window spreads a tone with a variance of 1/3, so weights of 1/f² would give 1/(f² - 1).
      sum += (this.bins[bin] ?? 0) / (cycles * cycles + 1);
    }
    return first <= last ? sum / (2 * Math.PI) ** 2 : NaN;
  }

  /** The tone whose main lobe lies about this frequency. The lobe's centroid is its frequency. */
  toneNear(cycles: number): Tone {
    const [first, last] = this.binsBetween(cycles - LOBE - 0.5, cycles + LOBE + 0.5);
    let power = 0;
    let moment = 0;
    for (let bin = first; bin <= last; bin++) {
      power += this.bins[bin] ?? 0;
      moment += (this.bins[bin] ?? 0) * bin;
    }
    return { cycles: (moment / power) * this.step, power };
  }

  /** The median bin between two frequencies, or 0 if there is none. */
  median(low: number, high: number): number {
    const [first, last] = this.binsBetween(low, high);
    if (first > last) return 0;
    const sorted = this.bins.slice(first, last + 1).sort();
    return sorted[sorted.length >> 1] ?? 0;
  }

  private binsBetween(low: number, high: number): [first: number, last: number] {
    return [
      Math.max(0, Math.ceil(low / this.step)),
      Math.min(this.bins.length - 1, Math.floor(high / this.step)),
    ];
  }
}

function weightedMean(samples: Float32Array, weights: Float64Array): number {
  // Summing differences makes the mean of a constant exact.
  const origin = samples[0] ?? 0;
  let sum = 0;
  for (let n = 0; n < samples.length; n++) sum += ((samples[n] ?? 0) - origin) * (weights[n] ?? 0);
  return origin + sum;
}

function applyWindow(
  samples: Float32Array,
  mean: number,
  weights: Float64Array,
  output: Float64Array,
): void {
  for (let n = 0; n < samples.length; n++)
    output[n] = ((samples[n] ?? 0) - mean) * (weights[n] ?? 0);
  output.fill(0, samples.length);
}
