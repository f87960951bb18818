// The lines, outputs and interlocks that formulas use.
import type { Owner } from "../common/owner.js";
import { Quality } from "../common/quality.js";
import type { Reading } from "../common/reading.js";
import type { SteadyTime } from "../common/time.js";
import type { Unsubscribe } from "../common/topic.js";
import type { Point, PointValue } from "../tags/point.js";
import type { Moment } from "./moment.js";
import { bad, resultOf, type Value } from "./value.js";

/** In ticks. The lines of one word share a timestamp, except for a tick or two to keep order. */
const SAME_INSTANT = 10;

export function valueIn({ value, quality }: Reading<PointValue>): Value {
  // Lateness is reported for a formula as a whole, not for each operand.
  return resultOf(Number(value), quality === Quality.lastUsable ? Quality.good : quality);
}

/**
 * The points of a word change one after another. Formulas see them change together, or
 * `Forward and Reverse` could be true for an instant at which it was not.
 */
export class States {
  private readonly values = new Map<string, Value>();
  private readonly pending = new Map<string, Value>();
  private pendingTime: SteadyTime = 0;
  private listeners: Unsubscribe[] = [];

  constructor(
    private readonly owner: Owner,
    private readonly onChange: (moment: Moment) => void,
  ) {}

  valueAt(path: string): Value {
    return this.values.get(path) ?? bad(Quality.waitingForData);
  }

  /** Follows these points and no others, from their present values on. */
  watch(points: readonly Point[]): void {
    for (const unsubscribe of this.listeners) unsubscribe();
    this.values.clear();
    this.pending.clear();
    for (const point of points) this.values.set(point.path, valueIn(point.reading));
    this.listeners = points.map((point) =>
      this.owner.listen(point.measurements, (reading) => this.note(point, reading)),
    );
  }

  /** Reports the changes that are waiting for the rest of their word. */
  flush(): void {
    if (this.pending.size === 0) return;
    const paths = [...this.pending.keys()];
    for (const [path, value] of this.pending) this.values.set(path, value);
    this.pending.clear();
    this.onChange({ kind: "change", paths, steadyTime: this.pendingTime });
  }

  private note({ path, steadyTime }: Point, reading: Reading<PointValue>): void {
    const isApart = () =>
      this.pending.has(path) || Math.abs(steadyTime - this.pendingTime) > SAME_INSTANT;
    // Reporting a change may trip an interlock, which is another change.
    while (this.pending.size > 0 && isApart()) this.flush();
    if (this.pending.size === 0) {
      this.pendingTime = steadyTime;
      queueMicrotask(this.owner.guard(() => this.flush()));
    }
    this.pending.set(path, valueIn(reading));
  }
}
