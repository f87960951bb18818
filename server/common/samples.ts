import { steadyTimeOf, type SteadyTime, type Ticks } from "./time.js";

/**
 * A stretch of evenly spaced conversions: number n happened at `origin + round(n * period)`.
 * Every sample's time comes from this one rule, so live and stored times agree to the tick.
 */
export interface Pacing {
  readonly origin: Ticks;
  /** Ticks between conversions. Fractional while the sample clock is being steered. */
  readonly period: number;
}

/** When the samples of one input were taken: sample i is conversion `first + i * stride`. */
export interface SampleTiming {
  readonly pacing: Pacing;
  readonly first: number;
  /** The number of inputs in the scan. */
  readonly stride: number;
}

/** Consecutive samples of one input, none missing. Never empty, and never changed once made. */
export interface CodeBlock extends SampleTiming {
  readonly input: number;
  /** Signed converter codes: 16 bits on an HR, 12 on a DG (the channel nibble is gone). */
  readonly codes: Int16Array;
  readonly bits: 12 | 16;
  readonly gain: number;
  /** `pacing.origin` on the monotonic clock. Only a live block has it. */
  readonly steadyOrigin?: SteadyTime;
}

/** Ticks from the pacing's origin to a sample. For loops that cannot afford a BigInt each. */
export function sampleOffset(timing: SampleTiming, index: number): number {
  return Math.round((timing.first + index * timing.stride) * timing.pacing.period);
}

export function sampleTime(timing: SampleTiming, index: number): Ticks {
  return timing.pacing.origin + BigInt(sampleOffset(timing, index));
}

export function steadyOriginOf(block: CodeBlock): SteadyTime {
  return block.steadyOrigin ?? steadyTimeOf(block.pacing.origin);
}
