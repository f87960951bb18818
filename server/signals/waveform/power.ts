import { Scratch } from "./scratch.js";
import { steadyMean } from "./steady-mean.js";
import type { Waveform } from "./waveform.js";

/** How many samples on each side interpolation uses. Enough up to 0.4 of the sample rate. */
const REACH = 14;

const extended = new Scratch();
const runningSums = new Scratch();

/**
 * The mean of u × i. Both have the same length and rate, and each sample of i was taken `lag`
 * sample periods after that of u (-1 < lag < 1).
 */
export function power(u: Waveform, i: Waveform, lag: number): number {
  const reach = lag === 0 ? 1 : REACH;
  // The instant of u's sample n lies at n - lag among i's samples.
  const whole = Math.floor(-lag);
  const taps = interpolator(-lag - whole, reach);
  const current = withEndsHeld(i.samples, reach).subarray(whole + 1);
  const sums = runningSums.take(u.samples.length + 1);
  sumProducts(u.samples, current, taps, sums);
  return steadyMean(sums, u.rms() * i.rms());
}

function withEndsHeld(samples: Float32Array, margin: number): Float64Array {
  const held = extended.take(samples.length + 2 * margin);
  held.fill(samples[0] ?? 0, 0, margin);
  held.set(samples, margin);
  return held.fill(samples.at(-1) ?? 0, margin + samples.length);
}

/** A Blackman-windowed sinc, for the value at `fraction` of the way between its middle two taps. */
function interpolator(fraction: number, reach: number): Float64Array {
  const taps = new Float64Array(2 * reach).map((_, tap) => {
    const angle = Math.PI * (tap - (reach - 1) - fraction);
    const window = 0.42 + 0.5 * Math.cos(angle / reach) + 0.08 * Math.cos((2 * angle) / reach);
    return angle === 0 ? 1 : (window * Math.sin(angle)) / angle;
  });
  const gain = taps.reduce((sum, tap) => sum + tap);
  return taps.map((tap) => tap / gain);
}

function sumProducts(
  u: Float32Array,
  i: Float64Array,
  taps: Float64Array,
  sums: Float64Array,
): void {
  let sum = (sums[0] = 0);
  for (let n = 0; n < sums.length - 1; n++) {
    // Two sums side by side keep the processor busy. There is an even number of taps.
    let even = 0;
    let odd = 0;
    for (let tap = 0; tap < taps.length; tap += 2) {
      even += (taps[tap] ?? 0) * (i[n + tap] ?? 0);
      odd += (taps[tap + 1] ?? 0) * (i[n + tap + 1] ?? 0);
    }
    sums[n + 1] = sum += (u[n] ?? 0) * (even + odd);
  }
}
