import { isBad, Quality } from "../common/quality.js";
import { sampleOffset, sampleTime, steadyOriginOf, type CodeBlock } from "../common/samples.js";
import type { SteadyTime, Ticks } from "../common/time.js";
import type { Converter } from "./conversion.js";

/** One live interval of one input. The figures are of the scaled samples, and NaN if it is Bad. */
export interface LiveSummary {
  /** The time of the first sample. */
  readonly time: Ticks;
  readonly steadyTime: SteadyTime;
  readonly value: number;
  readonly min: number;
  readonly max: number;
  readonly rms: number;
  /** The worst of its samples' qualities; of equally bad ones, the first. */
  readonly quality: Quality;
  readonly lastCode: number;
  readonly block: Float32Array;
}

/** The whole number of samples nearest to a live interval; one when scans are slower than it. */
export function samplesPerInterval(scanRateHz: number, liveIntervalMs: number): number {
  return Math.max(1, Math.round((scanRateHz * liveIntervalMs) / 1000));
}

function worse(first: Quality, second: Quality): Quality {
  return second >>> 30 > first >>> 30 ? second : first;
}

/** Sums up one input's samples in intervals of a fixed count, however they are cut into blocks. */
export class LiveSummariser {
  private block = new Float32Array(0);
  private count = 0;
  private time: Ticks = 0n;
  private steadyTime = 0;
  private sum = 0;
  private sumOfSquares = 0;
  private min = Infinity;
  private max = -Infinity;
  private quality: Quality = Quality.good;
  private lastCode = 0;

  constructor(readonly samples: number) {}

  /** Takes the block that follows the last, and gives the intervals that it completes. */
  add(block: CodeBlock, converter: Converter): LiveSummary[] {
    const completed: LiveSummary[] = [];
    for (let from = 0; from < block.codes.length;) {
      if (this.count === 0) this.begin(block, from);
      const to = Math.min(block.codes.length, from + this.samples - this.count);
      this.accumulate(block.codes.subarray(from, to), converter);
      if (this.count === this.samples) completed.push(...this.flush());
      from = to;
    }
    return completed;
  }

  /** Ends the interval early, at a gap or a stop, so that none spans one. Gives it, if it has begun. */
  flush(): LiveSummary[] {
    const { count, time, steadyTime, quality, lastCode } = this;
    if (count === 0) return [];
    this.count = 0;
    const [min, max] = isBad(quality) ? [NaN, NaN] : [this.min, this.max];
    // Rounding in the sum must not put the mean of a steady input outside its own extremes.
    const value = Math.min(Math.max(this.sum / count, min), max);
    const rms = min === max ? Math.abs(min) : Math.sqrt(this.sumOfSquares / count);
    const block = count === this.samples ? this.block : this.block.slice(0, count);
    return [{ time, steadyTime, value, min, max, rms, quality, lastCode, block }];
  }

  private begin(block: CodeBlock, index: number): void {
    this.block = new Float32Array(this.samples);
    this.time = sampleTime(block, index);
    this.steadyTime = steadyOriginOf(block) + sampleOffset(block, index);
    this.sum = this.sumOfSquares = 0;
    this.min = Infinity;
    this.max = -Infinity;
    this.quality = Quality.good;
  }

  private accumulate(codes: Int16Array, converter: Converter): void {
    const [firstGood, lastGood] = converter.goodCodes;
    const { block } = this;
    let { count, sum, sumOfSquares, min, max, quality } = this;
    for (let index = 0; index < codes.length; index++) {
      const code = codes[index] ?? 0;
      const value = converter.value(code);
      if (code < firstGood || code > lastGood) quality = worse(quality, converter.quality(code));
      block[count++] = value;
      sum += value;
      sumOfSquares += value * value;
      if (value < min) min = value;
      if (value > max) max = value;
    }
    Object.assign(this, { count, sum, sumOfSquares, min, max, quality });
    this.lastCode = codes.at(-1) ?? this.lastCode;
  }
}
