import type { Log } from "../common/log.js";

const WINDOW_MS = 60_000;
const MOST_PER_WINDOW = 100;

/** Warnings that a client can provoke. Each is logged once a minute, so retries cannot fill the log. */
export class Warnings {
  private readonly repeats = new Map<string, number>();
  private unlisted = 0;
  private window: NodeJS.Timeout | undefined;

  constructor(private readonly log: Log) {}

  warn(message: string): void {
    this.window ??= setTimeout(() => this.flush(), WINDOW_MS).unref();
    const repeats = this.repeats.get(message);
    if (repeats !== undefined) {
      this.repeats.set(message, repeats + 1);
    } else if (this.repeats.size < MOST_PER_WINDOW) {
      this.repeats.set(message, 0);
      this.log.warn(message);
    } else {
      this.unlisted++;
    }
  }

  /** Logs what has been held back. */
  flush(): void {
    for (const [message, repeats] of this.repeats) {
      if (repeats > 0) this.log.warn(`${message} (${repeats} more in the last minute)`);
    }
    if (this.unlisted > 0) this.log.warn(`${this.unlisted} other refusals in the last minute.`);
    clearTimeout(this.window);
    this.window = undefined;
    this.repeats.clear();
    this.unlisted = 0;
  }
}
