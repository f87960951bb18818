// The amplitude spectrum of evenly spaced samples.
const LEAST_SAMPLES = 16;
/** Padding with zeros gives points between the bins. Long records go without, to stay quick. */
const PADDING = 4;
const MOST_PADDED = 131_072;

export interface Spectrum {
  readonly stepHz: number;
  /** Peak amplitudes in the samples' unit, from 0 Hz to half the rate, with the mean taken out. */
  readonly amplitudes: Float64Array;
  readonly peak: { readonly hertz: number; readonly amplitude: number };
}

/** Undefined if the samples are too few, unevenly spaced, or not all numbers. */
export function spectrumOf(seconds: Float32Array, values: Float32Array): Spectrum | undefined {
  const count = values.length;
  const first = seconds[0] ?? 0;
  const period = ((seconds.at(-1) ?? 0) - first) / (count - 1);
  const isEven = seconds.every((time, at) => Math.abs(time - first - at * period) < period / 2);
  if (count < LEAST_SAMPLES || !isEven || values.some(Number.isNaN)) return undefined;

  const size = 2 ** Math.ceil(Math.log2(Math.max(count, Math.min(count * PADDING, MOST_PADDED))));
  const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
  const hann = (at: number) => 0.5 - 0.5 * Math.cos((2 * Math.PI * at) / count);
  const windowSum = count / 2;
  const mean = values.reduce((sum, value, at) => sum + value * hann(at), 0) / windowSum;
  values.forEach((value, at) => (real[at] = (value - mean) * hann(at)));
  transform(real, imaginary);

  const amplitudes = real
    .subarray(0, size / 2)
    .map((part, bin) => (2 * Math.hypot(part, imaginary[bin] ?? 0)) / windowSum);
  const stepHz = 1 / (size * period);
  const { bin, amplitude } = summitOf(amplitudes);
  return { stepHz, amplitudes, peak: { hertz: bin * stepHz, amplitude } };
}

/** The top of the parabola through the logarithms of the highest bin and its neighbours. */
function summitOf(amplitudes: Float64Array): { bin: number; amplitude: number } {
  const highest = amplitudes.reduce((most, each) => Math.max(most, each), 0);
  const bin = amplitudes.indexOf(highest);
  const level = (offset: number) => Math.log(amplitudes[bin + offset] ?? NaN);
  const shift = (level(-1) - level(1)) / (2 * (level(-1) - 2 * level(0) + level(1)));
  if (!Number.isFinite(shift)) return { bin, amplitude: highest };
  return { bin: bin + shift, amplitude: Math.exp(level(0) - ((level(-1) - level(1)) * shift) / 4) };
}

/** A radix-2 Fourier transform in place, of a signal whose imaginary part is zero. */
function transform(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length;
  for (let index = 1, reversed = 0; index < size; index++) {
    let bit = size >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
    if (index < reversed) [real[index], real[reversed]] = [real[reversed] ?? 0, real[index] ?? 0];
  }
  for (let half = 1; half < size; half *= 2) {
    for (let offset = 0; offset < half; offset++) {
      const angle = (-Math.PI * offset) / half;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      for (let even = offset; even < size; even += 2 * half) {
        const odd = even + half;
        const turnedReal = (real[odd] ?? 0) * cos - (imaginary[odd] ?? 0) * sin;
        const turnedImaginary = (real[odd] ?? 0) * sin + (imaginary[odd] ?? 0) * cos;
        real[odd] = (real[even] ?? 0) - turnedReal;
        imaginary[odd] = (imaginary[even] ?? 0) - turnedImaginary;
        real[even] = (real[even] ?? 0) + turnedReal;
        imaginary[even] = (imaginary[even] ?? 0) + turnedImaginary;
      }
    }
  }
}
