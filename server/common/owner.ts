import { stackOf } from "./errors.js";
import type { Log } from "./log.js";
import type { Topic, Unsubscribe } from "./topic.js";

/** A fault in a listener may recur with every block, so each stack is logged once per window. */
const REPEAT_WINDOW_MS = 60_000;
const MOST_STACKS_PER_WINDOW = 20;

type Cleanup = () => unknown;

/**
 * Holds the listeners, timers and resources of one part of the server. A listener that throws is
 * logged under the owner's name, and neither the publisher nor any other listener notices.
 */
export class Owner {
  private readonly cleanups = new Set<Cleanup>();
  private readonly loggedStacks = new Set<string>();
  private windowStartMs = 0;
  private isReleased = false;

  constructor(
    readonly log: Log,
    private readonly onFault: (error: unknown) => void = () => undefined,
  ) {}

  listen<T>(topic: Pick<Topic<T>, "subscribe">, listener: (item: T) => void): Unsubscribe {
    return this.own(topic.subscribe(this.guard(listener)));
  }

  /** As `listen`, for a state. A state also calls the listener at once. */
  watch<T>(
    state: { watch(listener: (value: T) => void): Unsubscribe },
    listener: (value: T) => void,
  ): Unsubscribe {
    return this.own(state.watch(this.guard(listener)));
  }

  /** The timer does not keep the process alive. */
  every(intervalMs: number, task: () => void): Unsubscribe {
    const timer = setInterval(this.guard(task), intervalMs).unref();
    return this.own(() => clearInterval(timer));
  }

  /** For a callback that is handed to a timer or to a library. */
  guard<Args extends unknown[]>(callback: (...args: Args) => void): (...args: Args) => void {
    return (...args) => {
      try {
        callback(...args);
      } catch (error) {
        this.fail(error);
      }
    };
  }

  /** Runs `cleanup` at `release`, or earlier through the function that this returns. */
  own(cleanup: Cleanup): Unsubscribe {
    const entry = (): unknown => this.cleanups.delete(entry) && cleanup();
    this.cleanups.add(entry);
    // A start that is still running after its stop may still acquire resources.
    if (this.isReleased) void this.attempt(entry);
    return () => void entry();
  }

  /** An owner for something that may end sooner than this owner. Its faults are reported here. */
  child(): Owner {
    const child: Owner = new Owner(this.log, this.onFault);
    child.own(this.own(() => child.release()));
    return child;
  }

  /** Logs an unexpected error that cost one request or one client, and leaves the part running. */
  report(what: string, error: unknown): void {
    if (performance.now() - this.windowStartMs > REPEAT_WINDOW_MS) this.loggedStacks.clear();
    if (this.loggedStacks.size === 0) this.windowStartMs = performance.now();
    const text = `${what}: ${stackOf(error)}`;
    if (this.loggedStacks.has(text) || this.loggedStacks.size >= MOST_STACKS_PER_WINDOW) return;
    this.loggedStacks.add(text);
    this.log.error(text);
  }

  /** Reports that the part can no longer be trusted. An interface is then restarted. */
  fail(error: unknown): void {
    this.report("Unexpected error", error);
    if (!this.isReleased) this.onFault(error);
  }

  /** Runs the cleanups, the last one first, and tells whether all of them succeeded. */
  async release(): Promise<boolean> {
    this.isReleased = true;
    let isClean = true;
    for (const cleanup of [...this.cleanups].reverse()) {
      const outcome = this.attempt(cleanup);
      if (!(typeof outcome === "boolean" ? outcome : await outcome)) isClean = false;
    }
    return isClean;
  }

  /** Stays synchronous where the cleanup is, so that listeners are gone before the next item. */
  private attempt(cleanup: Cleanup): boolean | Promise<boolean> {
    const failed = (error: unknown): false => {
      this.report("While stopping", error);
      return false;
    };
    try {
      const result = cleanup();
      return result instanceof Promise ? result.then(() => true, failed) : true;
    } catch (error) {
      return failed(error);
    }
  }
}
