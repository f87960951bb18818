/** Asks again only once the last answer is drawn, so a slow browser just sees fewer frames. */
export class Poller {
  private wake: (() => void) | undefined;
  private isDue = false;

  /** `work` deals with its own failures. */
  constructor(work: () => Promise<void>, pauseMs: number, signal?: AbortSignal) {
    queueMicrotask(() => void this.run(work, pauseMs, signal));
  }

  /** Skips the pause. */
  hurry(): void {
    this.isDue = true;
    this.wake?.();
  }

  private async run(work: () => Promise<void>, pauseMs: number, signal?: AbortSignal) {
    while (!signal?.aborted) {
      this.isDue = false;
      await work().catch(reportError);
      await this.pause(pauseMs);
    }
  }

  private pause(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
      setTimeout(resolve, this.isDue ? 0 : milliseconds);
    });
  }
}
