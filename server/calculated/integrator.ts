import { isGood, Quality } from "../common/quality.js";
import { steadyNow, TICKS_PER_SECOND, type SteadyTime } from "../common/time.js";
import { bad, resultOf, type Value } from "./value.js";

/** A shorter gap is only a rounding error. */
const LEAST_MISSED_SECONDS = 1e-6;

export interface Count {
  sum: number;
  missedSeconds: number;
  /** It has missed time, or has counted a value that was not Good. */
  isIncomplete: boolean;
  /** Undefined until it has begun. */
  until: SteadyTime | undefined;
}

/** One `total` of a formula: a value's integral over seconds. It survives reloads and restarts. */
export class Integrator {
  private isCounting = false;

  constructor(
    readonly count: Count = { sum: 0, missedSeconds: 0, isIncomplete: false, until: undefined },
  ) {}

  get value(): Value {
    const { sum, isIncomplete, until } = this.count;
    if (until === undefined) return bad(Quality.waitingForData);
    return resultOf(sum, isIncomplete ? Quality.subNormal : Quality.good);
  }

  /** Takes a value that has lasted for `seconds` up to `end`. */
  add({ value, quality }: Value, seconds: number, end: SteadyTime): void {
    const { count } = this;
    if (count.until === undefined && quality === Quality.unsettled) return;
    const missed = (end - (count.until ?? end)) / TICKS_PER_SECOND - seconds;
    if (missed > LEAST_MISSED_SECONDS) count.missedSeconds += missed;
    count.isIncomplete ||= missed > LEAST_MISSED_SECONDS || !isGood(quality);
    const sum = count.sum + value * seconds;
    // An infinite sum could never be stored or used again.
    if (Number.isFinite(sum)) count.sum = sum;
    else count.isIncomplete = true;
    count.until = end;
    this.isCounting = true;
  }

  /** Call it when the value to integrate is Bad, so that time is being missed. */
  interrupt(): void {
    this.isCounting = false;
    this.count.isIncomplete ||= this.count.until !== undefined;
  }

  /** The current interval counts towards the new total, so no time is lost at a reset. */
  reset(): void {
    const { count, isCounting } = this;
    const until = isCounting || count.until === undefined ? count.until : steadyNow();
    Object.assign(count, { sum: 0, missedSeconds: 0, isIncomplete: false, until });
  }
}
