import { isBad, Quality, worse } from "../common/quality.js";
import { sampleOffset, sampleTime, steadyOriginOf, type CodeBlock } from "../common/samples.js";
import type { SteadyTime, Ticks } from "../common/time.js";
import type { Converter } from "./conversion.js";

/** One live interval of one input. The figures are of the scaled samples, and NaN if it is Bad. */
export interface LiveSummary {
  /** The time of the first sample. */
  readonly time: Ticks;
  readonly steadyTime: SteadyTime;
  readonly lastSteadyTime: SteadyTime;
  readonly value: number;
  readonly min: number;
  readonly max: number;
  readonly rms: number;
  /** The worst of its samples' qualities. Among those of equal severity, the first. */
  readonly quality: Quality;
  readonly lastCode: number;
  readonly block: Float32Array;
  /** Its codes, in case the scale changes. */
  readonly pieces: readonly Piece[];
}

/** The whole number of samples nearest to a live interval; one when scans are slower than it. */
export function samplesPerInterval(scanRateHz: number, liveIntervalMs: number): number {
  return Math.max(1, Math.round((scanRateHz * liveIntervalMs) / 1000));
}

/** Consecutive samples of an interval: those of a block with `from <= index < to`. */
interface Piece {
  readonly block: CodeBlock;
  readonly from: number;
  readonly to: number;
}

/** Scratch room for the values of some codes. */
const values = new Float64Array(512);

/** Sums up one input's samples in intervals of a fixed count, however they are cut into blocks. */
export class LiveSummariser {
  private block = new Float32Array(0);
  private count = 0;
  private time: Ticks = 0n;
  private steadyTime = 0;
  private lastSteadyTime = 0;
  private sum = 0;
  private sumOfSquares = 0;
  private min = Infinity;
  private max = -Infinity;
  private quality: Quality = Quality.good;
  private lastCode = 0;
  /** The codes of the open interval, and the one before it, in case the scale changes. */
  private pieces: Piece[] = [];
  private last: LiveSummary | undefined;

  /** A change of `samples` applies from the next interval on. */
  constructor(public samples: number) {}

  get isBetweenIntervals(): boolean {
    return this.count === 0;
  }

  /** Takes the block that follows the last, and gives the intervals that it completes. */
  add(block: CodeBlock, converter: Converter): LiveSummary[] {
    const completed: LiveSummary[] = [];
    for (let from = 0; from < block.codes.length;) {
      if (this.count === 0) this.begin(block, from, this.samples);
      const to = Math.min(block.codes.length, from + this.block.length - this.count);
      this.accumulate({ block, from, to }, converter);
      if (this.count === this.block.length) completed.push(...this.flush());
      from = to;
    }
    return completed;
  }

  /** Ends the interval early, so that it spans no gap or stop. Returns it, if it has samples. */
  flush(): LiveSummary[] {
    const { count, time, steadyTime, lastSteadyTime, quality, lastCode, pieces } = this;
    if (count === 0) return [];
    this.count = 0;
    this.pieces = [];
    const [min, max] = isBad(quality) ? [NaN, NaN] : [this.min, this.max];
    // Rounding in the sum must not put the mean of a steady input outside its own extremes.
    const value = Math.min(Math.max(this.sum / count, min), max);
    const rms = min === max ? Math.abs(min) : Math.sqrt(this.sumOfSquares / count);
    const block = count === this.block.length ? this.block : this.block.slice(0, count);
    this.last = {
      time,
      steadyTime,
      lastSteadyTime,
      value,
      min,
      max,
      rms,
      quality,
      lastCode,
      block,
      pieces,
    };
    return [this.last];
  }

  /**
   * Converts the open interval again, so that all of it is in the new scale. Returns the previous
   * interval in that scale too, if there was one.
   */
  rescale(converter: Converter): LiveSummary | undefined {
    this.replay(this.pieces, this.block.length, converter);
    return (this.last &&= summarisedAnew(this.last, converter));
  }

  /** Opens an interval of `samples` that begins with these pieces. */
  replay(pieces: readonly Piece[], samples: number, converter: Converter): void {
    this.count = 0;
    this.pieces = [];
    for (const piece of pieces) {
      if (this.count === 0) this.begin(piece.block, piece.from, samples);
      this.accumulate(piece, converter);
    }
  }

  private begin(block: CodeBlock, index: number, samples: number): void {
    this.block = new Float32Array(samples);
    this.time = sampleTime(block, index);
    this.steadyTime = steadyOriginOf(block) + sampleOffset(block, index);
    this.sum = this.sumOfSquares = 0;
    this.min = Infinity;
    this.max = -Infinity;
    this.quality = Quality.good;
  }

  private accumulate(piece: Piece, converter: Converter): void {
    const { block, from, to } = piece;
    const { codes } = block;
    this.pieces.push(piece);
    for (let start = from; start < to; start += values.length) {
      const end = Math.min(to, start + values.length);
      const areGood = converter.fillValues(values, codes, start, end);
      for (let index = start; !areGood && index < end; index++)
        this.quality = worse(this.quality, converter.quality(codes[index] ?? 0));
      this.addValues(end - start);
    }
    this.lastCode = codes[to - 1] ?? this.lastCode;
    this.lastSteadyTime = steadyOriginOf(block) + sampleOffset(block, to - 1);
  }

  private addValues(length: number): void {
    const { block, count } = this;
    let { sum, sumOfSquares, min, max } = this;
    for (let index = 0; index < length; index++) {
      const value = values[index] ?? NaN;
      block[count + index] = value;
      sum += value;
      sumOfSquares += value * value;
      if (value < min) min = value;
      if (value > max) max = value;
    }
    this.count += length;
    this.sum = sum;
    this.sumOfSquares = sumOfSquares;
    this.min = min;
    this.max = max;
  }
}

/** The same interval in another scale. */
export function summarisedAnew(summary: LiveSummary, converter: Converter): LiveSummary {
  const summariser = new LiveSummariser(summary.block.length);
  summariser.replay(summary.pieces, summary.block.length, converter);
  return summariser.flush()[0] ?? summary;
}
