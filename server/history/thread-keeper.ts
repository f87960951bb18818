import { stackOf } from "../common/errors.js";
import type { Log } from "../common/log.js";
import { now } from "../common/time.js";
import type { Report, WorkerOptions } from "./protocol.js";
import { StoreThread } from "./thread.js";

const FIRST_DELAY_MS = 1000;
/** The restart delay doubles, up to this, each time that a thread dies sooner than this. */
const LONGEST_DELAY_MS = 60_000;

/** Holds the history thread, and starts another when it has died. */
export class ThreadKeeper {
  /** A dead thread stays here until its successor has opened the store. */
  thread: StoreThread;
  private startedAtMs = performance.now();
  private delayMs = 0;
  private restartAtMs: number | undefined;

  constructor(
    /** The next thread starts with these. */
    public options: Omit<WorkerOptions, "now">,
    private readonly log: Log,
  ) {
    this.thread = new StoreThread({ ...options, now: now() });
  }

  /** Rejects with the dead thread's error until the delay has passed, unless `isUrgent`. */
  async restart(isUrgent: boolean): Promise<Report> {
    const cause = this.thread.ended ?? new Error("it is still running");
    this.restartAtMs ??= this.noteDeath(cause);
    if (!isUrgent && performance.now() < this.restartAtMs) throw cause;
    await this.thread.exited;
    this.restartAtMs = undefined;
    this.startedAtMs = performance.now();
    const successor = new StoreThread({ ...this.options, now: now(), isSuccessor: true });
    try {
      return await successor.opened;
    } catch (error) {
      await successor.exited;
      throw error;
    } finally {
      this.thread = successor;
    }
  }

  /** Returns the time at which to start the next thread. */
  private noteDeath(cause: Error): number {
    const isRelapse = performance.now() - this.startedAtMs < LONGEST_DELAY_MS;
    this.delayMs = Math.min(
      Math.max(isRelapse ? 2 * this.delayMs : 0, FIRST_DELAY_MS),
      LONGEST_DELAY_MS,
    );
    this.log.error(
      `The history thread failed, and restarts in ${this.delayMs / 1000} s: ${stackOf(cause)}`,
    );
    return performance.now() + this.delayMs;
  }
}
