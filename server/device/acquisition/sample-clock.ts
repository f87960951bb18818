import { sampleTime, type Pacing, type SampleTiming } from "../../common/samples.js";
import {
  latest,
  LEAST_CLOCK_STEP,
  TICKS_PER_MS,
  TICKS_PER_SECOND,
  type SteadyTime,
  type Ticks,
} from "../../common/time.js";
import type { BlockEvent, Observation } from "../addon.js";

const MAX_STEERING = 500e-6;
/** Within this of the system clock nothing is steered, so the samples stay exactly evenly spaced. */
const DEAD_BAND = 2 * TICKS_PER_MS;
/** A larger error, as after a virtual machine was paused, would take minutes to steer out. */
const HOPELESS_ERROR = 100 * TICKS_PER_MS;
/** Observations are gathered for this long, so that a single late one causes no steering. */
const WINDOW = TICKS_PER_SECOND;
/** Keeps the conversion numbers in a block within 32 bits, for whoever stores or forwards them. */
const MAX_CONVERSIONS_PER_PACING = 2 ** 30;
/** A conversion takes 8 µs. */
const LEAST_PERIOD = 80;

export type Observed = Pick<BlockEvent, "firstIndex" | "first" | "last">;

/** How far the system clock is ahead of the samples' times, as far as one window can tell. */
class ErrorWindow {
  private atLeast = -Infinity;
  private atMost = Infinity;

  constructor(readonly firstIndex: number) {}

  add(error: number, uncertainty: number): void {
    this.atLeast = Math.max(this.atLeast, error - uncertainty);
    this.atMost = Math.min(this.atMost, error + uncertainty);
  }

  /** The part of the error that is certain. A conversion can be seen late, but never early. */
  get certain(): number {
    return Math.min(Math.max(this.atLeast, 0), this.atMost);
  }
}

/**
 * Gives each conversion its time. Under the pacer that is a count of periods, steered towards the
 * system clock. Under the other clocks it is estimated from when the conversions were seen.
 */
export class SampleClock {
  /** The sum of the clock jumps that were followed. Subtract it to get real elapsed time. */
  stepped: Ticks = 0n;
  /** Every later conversion gets a timestamp after this one. */
  private floor: Ticks | undefined;
  private pacing: Pacing = { origin: 0n, period: LEAST_PERIOD };
  /** The number, within the segment, of the pacing's conversion 0. */
  private base = 0;
  private nominalPeriod = 0;
  /** Conversion 0 by the monotonic clock, against which the card's crystal is measured. */
  private startNs = 0n;
  private window = new ErrorWindow(0);
  /** The sign of the error that is being steered out at the greatest rate. */
  private catchingUp = 0;
  private offset: Ticks;

  constructor(
    private readonly systemTimeAt: (monotonicNs: bigint) => Ticks,
    private readonly onStep: (size: Ticks) => void,
  ) {
    this.offset = systemTimeAt(0n);
  }

  /** The latest timing's origin on the monotonic clock, so unaffected by system clock jumps. */
  get steadyOrigin(): SteadyTime {
    return Number(this.pacing.origin - this.offset);
  }

  /** Starts a segment and returns its time. `periodNs` is 0 unless the pacer makes it. */
  begin(start: Observation, periodNs: number): Ticks {
    const origin = this.after(start.atNs);
    this.nominalPeriod = periodNs / 100;
    this.pacing = { origin, period: this.nominalPeriod || LEAST_PERIOD };
    this.base = 0;
    this.startNs = start.atNs;
    this.window = new ErrorWindow(0);
    this.catchingUp = 0;
    return origin;
  }

  /** The timing of the next `count` conversions. */
  stamp(block: Observed, count: number): SampleTiming {
    this.followStep();
    if (this.nominalPeriod > 0) this.steer(block, count);
    else this.estimate(block, count);
    this.reserve(this.timeOf(block.firstIndex + count - 1));
    return { pacing: this.pacing, first: block.firstIndex - this.base, stride: 1 };
  }

  /** When a conversion of this segment is due, at the present pace. */
  timeOf(index: number): Ticks {
    return sampleTime({ pacing: this.pacing, first: -this.base, stride: 1 }, index);
  }

  /** The system time of a monotonic reading, moved after every timestamp already given out. */
  after(monotonicNs: bigint): Ticks {
    this.followStep();
    const time = this.systemTimeAt(monotonicNs);
    return this.floor === undefined ? time : latest(time, this.floor + 1n);
  }

  reserve(time: Ticks): void {
    this.floor = latest(time, this.floor ?? time);
  }

  followStep(): void {
    const offset = this.systemTimeAt(0n);
    const step = offset - this.offset;
    this.offset = offset;
    if (Math.abs(Number(step)) >= LEAST_CLOCK_STEP) this.jump(step);
  }

  private jump(step: Ticks): void {
    this.pacing = { ...this.pacing, origin: this.pacing.origin + step };
    if (this.floor !== undefined) this.floor += step;
    this.stepped += step;
    this.onStep(step);
  }

  private estimate({ firstIndex, first, last }: Observed, count: number): void {
    const origin = this.after(first.atNs);
    const period =
      count > 1
        ? Number(this.systemTimeAt(last.atNs) - origin) / (count - 1)
        : Number(origin - this.timeOf(firstIndex === 0 ? 0 : firstIndex - 1));
    this.pacing = { origin, period: Math.max(LEAST_PERIOD, period) };
    this.base = firstIndex;
  }

  private steer({ firstIndex, last }: Observed, count: number): void {
    const lastIndex = firstIndex + count - 1;
    // A new pace starts at the last conversion with a timestamp, so it applies to this block too.
    const pivot = Math.max(0, firstIndex - 1);
    if (pivot - this.base > MAX_CONVERSIONS_PER_PACING) this.setPace(pivot, this.pacing.period);

    const seen = Number(this.systemTimeAt(last.atNs) - this.timeOf(lastIndex));
    this.window.add(seen, last.uncertaintyNs / 100);
    const span = (lastIndex - this.window.firstIndex) * this.nominalPeriod;
    if (span < WINDOW) return;
    const error = this.window.certain;
    this.window = new ErrorWindow(lastIndex);

    if (Math.abs(error) > HOPELESS_ERROR + span * MAX_STEERING) {
      this.jump(BigInt(Math.round(error)));
      this.startNs += BigInt(Math.round(error)) * 100n;
    } else if (this.catchingUp !== 0 && error * this.catchingUp <= 0) {
      this.catchingUp = 0;
      this.steerBy(pivot, this.crystalError(lastIndex, error));
    } else if (this.catchingUp === 0 && Math.abs(error) > DEAD_BAND) {
      const steering = this.pacing.period / this.nominalPeriod - 1 + error / span;
      if (Math.abs(steering) > MAX_STEERING) this.catchingUp = Math.sign(steering);
      this.steerBy(pivot, steering);
    }
  }

  /** How much slower than nominal the card has run since the segment began, as a fraction. */
  private crystalError(index: number, error: number): number {
    const nominal = index * this.nominalPeriod;
    const lag = Number(this.timeOf(index) - this.systemTimeAt(this.startNs)) + error - nominal;
    return Math.abs(lag) < DEAD_BAND / 2 ? 0 : lag / nominal;
  }

  private steerBy(index: number, fraction: number): void {
    const steering = Math.min(MAX_STEERING, Math.max(-MAX_STEERING, fraction));
    this.setPace(index, this.nominalPeriod * (1 + steering));
  }

  private setPace(index: number, period: number): void {
    this.pacing = { origin: this.timeOf(index), period };
    this.base = index;
  }
}
