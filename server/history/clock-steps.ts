import { LEAST_CLOCK_STEP, ticksAt, type Ticks } from "../common/time.js";

/** The last time that was seen before a step of the system clock, and the first after it. */
export interface ClockStep {
  readonly from: Ticks;
  readonly to: Ticks;
}

/** Reads the system clock, and reports each step before it gives a time from after that step. */
export class ClockWatch {
  private monotonicNs = process.hrtime.bigint();
  private time = ticksAt(this.monotonicNs);

  constructor(private readonly onStep: (step: ClockStep) => void) {}

  now(): Ticks {
    const [from, monotonicNs] = [this.time, process.hrtime.bigint()];
    const to = ticksAt(monotonicNs);
    const size = to - from - (monotonicNs - this.monotonicNs) / 100n;
    [this.time, this.monotonicNs] = [to, monotonicNs];
    if (Math.abs(Number(size)) >= LEAST_CLOCK_STEP) this.onStep({ from, to });
    return to;
  }
}
