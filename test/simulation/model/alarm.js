// When an alarm must be active, and when it may not be, by the rules of docs/alarms.md.
import { Violation } from "../violation.js";
import { Trace } from "./trace.js";

/** A delay runs on through a break of up to 10 s, counted from one value to the next. */
const SHORT_BREAK_MS = 10_000;
/** A chattering alarm is held for 10 s, and one on every sample for 1 s. */
const LONGEST_HOLD_MS = 12_000;

export class Alarm {
  /** Whether the pin is beyond the limit. */
  condition = new Trace(false);
  /** Whether the converter clips before the limit, so that the server cannot tell. */
  isHidden = new Trace(false);
  /** Since when the signal has been measured and judged without a break. */
  calmSince = Infinity;
  /** The server must have seen the condition true at each of these times, and nothing else between. */
  seen;
  /** The latest time at which it must have seen the condition false. */
  normalAt = -Infinity;

  /** `latencyMs` gives how long a change at the pin may take to be judged. */
  constructor({ path, delayMs, latencyMs }) {
    Object.assign(this, { path, delayMs, latencyMs });
  }

  setWatched(now, isWatched) {
    this.calmSince = isWatched ? now : Infinity;
  }

  noteBreak(end) {
    if (this.calmSince < Infinity) this.calmSince = end;
  }

  noteRestart() {
    this.seen = undefined;
  }

  /** Called whenever the server has caught up. */
  compare(now, { value: isActive, quality }) {
    const latencyMs = this.latencyMs();
    const { time: changedAt, value: isBeyond } = this.condition.changes.at(-1);
    const hidden = this.isHidden.changes.at(-1);
    const steadyMs = now - Math.max(changedAt, hidden.time, this.calmSince);
    if (steadyMs < latencyMs) return;
    if (hidden.value) {
      if (quality !== 0) return;
      throw new Violation("value", `${this.path} reads Good, but its input clips below the limit.`);
    }
    if (isBeyond) {
      const { first = -Infinity, last } = this.seen ?? {};
      const runsOn = first > changedAt && now - last + latencyMs < SHORT_BREAK_MS;
      this.seen = { first: runsOn ? first : now, last: now };
      const heldMs = Math.round(now - this.seen.first);
      if (isActive || heldMs <= this.delayMs + latencyMs) return;
      const held = `${heldMs} ms, with a delay of ${this.delayMs} ms`;
      throw new Violation("alarm", `${this.path} has not tripped after ${held}.`);
    }
    this.normalAt = now - latencyMs;
    if (isActive && quality === 0 && steadyMs > LONGEST_HOLD_MS + 2 * latencyMs) {
      throw new Violation(
        "alarm",
        `${this.path} is active after ${Math.round(steadyMs)} ms normal.`,
      );
    }
  }

  noteTrip(now) {
    const since = this.condition.pieces(this.normalAt, now).find(({ value }) => value)?.from;
    if (since !== undefined && now - since >= this.delayMs - this.latencyMs()) return;
    const held = since === undefined ? "no cause" : `${Math.round(now - since)} ms of its cause`;
    throw new Violation(
      "alarm",
      `${this.path} tripped on ${held}; its delay is ${this.delayMs} ms.`,
    );
  }
}
