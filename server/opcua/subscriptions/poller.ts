// The one timer behind every item that is not fed by a point.
import type { Owner } from "../../common/owner.js";
import type { Unsubscribe } from "../../common/topic.js";

export const POLL_MS = 50;
/** Leaves time for the cards. Items that miss this turn are the first in the next. */
const MOST_WORK_PER_TURN_MS = 10;

interface Poll {
  readonly intervalMs: number;
  readonly task: () => void;
  dueMs: number;
}

export class Poller {
  /** Those that ran longest ago come first. */
  private readonly polls = new Set<Poll>();
  private stopTimer: Unsubscribe | undefined;

  constructor(private readonly owner: Owner) {}

  /** `intervalMs` is a multiple of POLL_MS. */
  every(intervalMs: number, task: () => void): Unsubscribe {
    const poll = { intervalMs, task, dueMs: performance.now() + intervalMs };
    this.polls.add(poll);
    this.stopTimer ??= this.owner.every(POLL_MS, () => this.turn());
    return () => {
      this.polls.delete(poll);
      if (this.polls.size > 0) return;
      this.stopTimer?.();
      this.stopTimer = undefined;
    };
  }

  private turn(): void {
    const startMs = performance.now();
    const due = [...this.polls].filter(({ dueMs }) => dueMs <= startMs + POLL_MS / 2);
    for (const poll of due) {
      if (performance.now() - startMs > MOST_WORK_PER_TURN_MS) return;
      if (!this.polls.delete(poll)) continue;
      this.polls.add(poll);
      // From when it was due, so that the timer's lateness does not add up.
      poll.dueMs = Math.max(poll.dueMs + poll.intervalMs, startMs);
      poll.task();
    }
  }
}
