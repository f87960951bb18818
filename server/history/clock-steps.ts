import { LEAST_CLOCK_STEP, ticksAt, ticksFromMs, type Ticks } from "../common/time.js";
import { platform } from "../platform/platform.js";

/**
 * A jump of the system clock. `from` is the last reading before the jump, and `to` is that same
 * instant on the clock as it is set now.
 */
export interface ClockStep {
  readonly from: Ticks;
  readonly to: Ticks;
}

/**
 * Reads the system clock, and reports each jump before it returns a time from after that jump. A
 * sleep of the PC counts as a jump, since nothing was measured meanwhile.
 */
export class ClockWatch {
  private monotonicNs = process.hrtime.bigint();
  private sleptMs = platform.clock.sleptMs();
  private time = ticksAt(this.monotonicNs);
  private isChecked = false;

  constructor(private readonly onStep: (step: ClockStep) => void) {}

  /**
   * Checks once in a turn of the event loop. It is for frequent entries, such as samples, whose
   * order around a jump does not matter.
   */
  checkOnceATurn(): void {
    if (this.isChecked) return;
    this.isChecked = true;
    void Promise.resolve().then(() => (this.isChecked = false));
    this.now();
  }

  now(): Ticks {
    const [from, monotonicNs] = [this.time, process.hrtime.bigint()];
    const [time, sleptMs] = [ticksAt(monotonicNs), platform.clock.sleptMs()];
    const awake = (monotonicNs - this.monotonicNs) / 100n - ticksFromMs(sleptMs - this.sleptMs);
    // The system counts a sleep only roughly.
    const to = awake > 0n ? time - awake : time;
    [this.time, this.monotonicNs, this.sleptMs] = [time, monotonicNs, sleptMs];
    if (Math.abs(Number(to - from)) >= LEAST_CLOCK_STEP) this.onStep({ from, to });
    return time;
  }
}
