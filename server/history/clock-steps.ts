import { LEAST_CLOCK_STEP, ticksAt, type Ticks } from "../common/time.js";

/** The last instant that was seen before a step of the system clock, by its old date and its new. */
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
    const time = ticksAt(monotonicNs);
    const to = time - (monotonicNs - this.monotonicNs) / 100n;
    [this.time, this.monotonicNs] = [time, monotonicNs];
    if (Math.abs(Number(to - from)) >= LEAST_CLOCK_STEP) this.onStep({ from, to });
    return time;
  }
}
