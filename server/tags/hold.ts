import { withDeadline } from "../common/deadline.js";

/** The longest wait for changes under way. A slow reading or a hung disk could take any time. */
const LONGEST_DRAIN_MS = 250;
/** The longest that clients' changes wait, so that a stuck reload cannot block the outputs. */
const LONGEST_HOLD_MS = 2000;

/** Delays clients' changes during a reload, which checks the card's state and then relies on it. */
export class Hold {
  /** Set while changes must wait. Resolves when they may continue. */
  ending: Promise<unknown> | undefined;
  private readonly underWay = new Set<Promise<unknown>>();

  async track<T>(change: Promise<T>): Promise<T> {
    this.underWay.add(change);
    try {
      return await change;
    } finally {
      this.underWay.delete(change);
    }
  }

  /** Runs `work` while changes wait. Calls must not overlap. */
  async during<T>(work: () => Promise<T>): Promise<T> {
    const done = within(LONGEST_DRAIN_MS, [...this.underWay]).then(work);
    const ending = (this.ending = within(LONGEST_HOLD_MS, [done]).then(() => {
      if (this.ending === ending) this.ending = undefined;
    }));
    return done;
  }
}

/** Resolves once all have ended, in whatever way, or the time is up. */
async function within(milliseconds: number, tasks: readonly Promise<unknown>[]): Promise<void> {
  await withDeadline(Promise.allSettled(tasks), milliseconds, "").catch(() => undefined);
}
