import type { CardEvent } from "./addon.js";
import type { Subsystem } from "./connection.js";
import { State } from "./state.js";

const LATE_MS = 1000;
/** Lower than LATE_MS, so that a backlog of about a second does not come and go with each block. */
const TIMELY_MS = 500;

/** Notices when the event loop handles the card's events late. It must see each event first. */
export class BacklogMonitor implements Subsystem {
  readonly isBacklogged = new State(false);
  private hasLateEventSincePoll = false;

  handle(event: CardEvent): void {
    const waitedMs = this.waitedMs(event);
    if (waitedMs === undefined) return;
    const isLate = waitedMs > (this.isBacklogged.value ? TIMELY_MS : LATE_MS);
    this.hasLateEventSincePoll ||= isLate;
    this.isBacklogged.set(isLate);
  }

  /** A card that is not acquiring may send no timely event to end the backlog. */
  poll(): Promise<void> {
    if (!this.hasLateEventSincePoll) this.isBacklogged.set(false);
    this.hasLateEventSincePoll = false;
    return Promise.resolve();
  }

  lost(): void {
    this.isBacklogged.set(false);
  }

  /** Undefined for an event whose time does not tell when it was made. */
  private waitedMs(event: CardEvent): number | undefined {
    const msSince = (atNs: bigint) => Number(process.hrtime.bigint() - atNs) / 1e6;
    // However slow the scan, a block is made within one delivery interval of its last sample.
    if (event.type === "block") return msSince(event.last.atNs);
    const isStamped = event.type === "inputs" || event.type === "outputs" || event.type === "edge";
    return isStamped ? msSince(event.atNs) : undefined;
  }
}
