import type { Owner } from "../common/owner.js";
import type { Reading } from "../common/reading.js";
import { now, steadyNow, type SteadyTime } from "../common/time.js";
import type { Point, PointValue } from "../tags/point.js";

/** `isRepeat` marks a reading that the point already had, repeated with the current time. */
export type Judge = (
  reading: Reading<PointValue>,
  steadyTime: SteadyTime,
  isRepeat: boolean,
) => void;

/**
 * Passes readings to the alarms. It is shut while a reload changes signals and limits, so that no
 * value in a new scale is checked against an old limit, or the other way round.
 */
export class JudgingGate {
  private waiting: Set<() => void> | undefined;

  /** Returns a function that evaluates the current reading. Call it first, and after a reload. */
  follow(point: Point, owner: Owner, judge: Judge): () => void {
    const repeat = owner.guard(() => judge({ ...point.reading, time: now() }, steadyNow(), true));
    owner.own(() => this.waiting?.delete(repeat));
    owner.listen(point.changes, (reading) => {
      if (this.waiting) this.waiting.add(repeat);
      else judge(reading, point.steadyTime, false);
    });
    return () => (this.waiting ? void this.waiting.add(repeat) : repeat());
  }

  /** Each alarm that has missed a reading gets the latest one afterwards. */
  whileShut(change: () => void): void {
    const waiting = (this.waiting = new Set());
    try {
      change();
    } finally {
      this.waiting = undefined;
    }
    for (const repeat of waiting) repeat();
  }
}
