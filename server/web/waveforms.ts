// Full-rate samples for the scope.
import type { Owner } from "../common/owner.js";
import { Quality } from "../common/quality.js";
import { sampleOffset, sampleTime } from "../common/samples.js";
import { TICKS_PER_SECOND, type Ticks } from "../common/time.js";
import type { Point, SampleRun } from "../tags/point.js";
import type { Waveform } from "./protocol.js";

export const LONGEST_FRAME_SECONDS = 10;
const MOST_FRAME_SAMPLES = 250_000;
const UNWATCHED_MS = 15_000;

/** The newest unbroken samples of one input. */
class Tail {
  private runs: SampleRun[] = [];
  readonly expiry: NodeJS.Timeout;

  constructor(
    readonly point: Point,
    owner: Owner,
    onExpiry: () => void,
  ) {
    const cleanups = [
      owner.listen(point.runs, (run) => this.add(run)),
      // A Sample point publishes a change only when its samples are interrupted.
      owner.listen(point.changes, () => (this.runs = [])),
      owner.own(() => clearTimeout(this.expiry)),
    ];
    const expire = owner.guard(() => {
      for (const cleanup of cleanups) cleanup();
      onExpiry();
    });
    this.expiry = setTimeout(expire, UNWATCHED_MS).unref();
  }

  /** The runs that hold the last `seconds`, cut to at most `limit` samples. */
  newest(seconds: number, limit: number): SampleRun[] {
    const from = this.point.reading.time - BigInt(Math.ceil(seconds * TICKS_PER_SECOND));
    const found: SampleRun[] = [];
    for (const { block, converter } of this.runs.toReversed()) {
      const skipped = Math.max(0, block.codes.length - limit);
      const first = block.first + skipped * block.stride;
      found.push({ block: { ...block, first, codes: block.codes.subarray(skipped) }, converter });
      limit -= block.codes.length;
      if (limit <= 0 || sampleTime(block, 0) <= from) break;
    }
    return found.reverse();
  }

  private add(run: SampleRun): void {
    const start = sampleTime(run.block, 0);
    const startOf = (other?: SampleRun) => (other ? sampleTime(other.block, 0) : start);
    if (startOf(this.runs.at(-1)) > start) this.runs = []; // The clock has stepped back.
    // A frame has one unit.
    if (this.runs.at(-1)?.converter.conversion.unit !== run.converter.conversion.unit)
      this.runs = [];
    this.runs.push(run);
    const oldest = start - BigInt(LONGEST_FRAME_SECONDS * TICKS_PER_SECOND);
    while (startOf(this.runs[1]) < oldest) this.runs.shift();
  }
}

/** Keeps samples only of the inputs that someone is looking at. */
export class LiveWaveforms {
  private readonly tails = new Map<Point, Tail>();

  constructor(private readonly owner: Owner) {}

  frame(inputs: ReadonlyMap<number, Point>, seconds: number): Waveform[] {
    const points = [...inputs.values()];
    const zero = points.reduce((most, { reading: { time } }) => (time > most ? time : most), 0n);
    const limit = Math.floor(MOST_FRAME_SAMPLES / inputs.size);
    return [...inputs].map(([input, point]) => {
      const runs = this.tailOf(point).newest(seconds, limit);
      const waveform = waveformOf(input, runs, zero);
      if (runs.length > 0) return waveform;
      return { ...waveform, unit: point.semantics.unit ?? "", quality: point.reading.quality };
    });
  }

  private tailOf(point: Point): Tail {
    const tail =
      this.tails.get(point) ?? new Tail(point, this.owner, () => this.tails.delete(point));
    this.tails.set(point, tail);
    tail.expiry.refresh();
    return tail;
  }
}

export function waveformOf(input: number, runs: readonly SampleRun[], zero: Ticks): Waveform {
  const count = runs.reduce((sum, { block }) => sum + block.codes.length, 0);
  const [seconds, values] = [new Float32Array(count), new Float32Array(count)];
  let quality: Quality = Quality.good;
  let at = 0;
  for (const { block, converter } of runs) {
    const origin = Number(block.pacing.origin - zero);
    const [firstGood, lastGood] = converter.goodCodes;
    block.codes.forEach((code, index) => {
      seconds[at] = (origin + sampleOffset(block, index)) / TICKS_PER_SECOND;
      values[at++] = converter.value(code);
      // Of two status codes, the more severe one is the greater number.
      if (code < firstGood || code > lastGood) quality = Math.max(quality, converter.quality(code));
    });
  }
  const unit = runs[0]?.converter.conversion.unit ?? "";
  const base64 = ({ buffer }: Float32Array) => Buffer.from(buffer).toString("base64");
  return { input, unit, quality, seconds: base64(seconds), values: base64(values) };
}
