import FFT from "fft.js";
import { Scratch } from "./scratch.js";

/** By size. Sizes are powers of two, so there are never more than twenty. */
const plans = new Map<number, FFT>();
const transformed = new Scratch();

/**
 * The squared magnitudes of the DFT, times `scale`, from 0 to half the rate. The count of samples
 * is a power of two, and at least 4. The result is written into `spare` if that has the right
 * length.
 *
 * Pairs of samples go in as complex numbers, and the spectra of the even and the odd samples are
 * then separated and combined. That takes two thirds of the time of the library's `realTransform`.
 */
export function squaredMagnitudes(
  samples: Float64Array,
  scale: number,
  spare?: Float32Array,
): Float32Array {
  const half = samples.length / 2;
  const pairs = transformed.take(samples.length);
  planFor(half).transform(pairs, samples);
  const bins = spare?.length === half + 1 ? spare : new Float32Array(half + 1);
  const stepCos = Math.cos(Math.PI / half);
  const stepSin = Math.sin(Math.PI / half);
  let cos = 1;
  let sin = 0;
  for (let bin = 0; bin <= half / 2; bin++) {
    const mirror = bin === 0 ? 0 : half - bin;
    const real = pairs[2 * bin] ?? 0;
    const imaginary = pairs[2 * bin + 1] ?? 0;
    const mirrorReal = pairs[2 * mirror] ?? 0;
    const mirrorImaginary = pairs[2 * mirror + 1] ?? 0;
    const evenReal = (real + mirrorReal) / 2;
    const evenImaginary = (imaginary - mirrorImaginary) / 2;
    // The odd samples are one later, which turns their spectrum by this bin's angle.
    const oddReal = (cos * (imaginary + mirrorImaginary) + sin * (mirrorReal - real)) / 2;
    const oddImaginary = (cos * (mirrorReal - real) - sin * (imaginary + mirrorImaginary)) / 2;
    bins[bin] = scale * squared(evenReal + oddReal, evenImaginary + oddImaginary);
    bins[half - bin] = scale * squared(evenReal - oddReal, evenImaginary - oddImaginary);
    const nextCos = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = nextCos;
  }
  return bins;
}

function squared(real: number, imaginary: number): number {
  return real * real + imaginary * imaginary;
}

function planFor(size: number): FFT {
  const plan = plans.get(size) ?? new FFT(size);
  plans.set(size, plan);
  return plan;
}
