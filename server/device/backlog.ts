import type { CardEvent, NativeCard } from "./addon.js";
import type { Subsystem } from "./connection.js";
import { State } from "./state.js";

const LATE_MS = 1000;
/** Lower than LATE_MS, so that a backlog of about a second does not come and go with each block. */
const TIMELY_MS = 500;

/** Notices when the event loop handles the card's events late. It must see each event first. */
export class BacklogMonitor implements Subsystem {
  readonly isBacklogged = new State(false);
  private hasLateEventSincePoll = false;
  /** All events before this time have been delivered. Undefined while the card is offline. */
  private toldUntilMs: number | undefined;

  get lagMs(): number {
    return this.toldUntilMs === undefined ? 0 : performance.now() - this.toldUntilMs;
  }

  setUp(): Promise<void> {
    this.toldUntilMs = performance.now();
    return Promise.resolve();
  }

  handle(event: CardEvent): void {
    const waitedMs = this.waitedMs(event);
    if (waitedMs === undefined) return;
    const isLate = waitedMs > (this.isBacklogged.value ? TIMELY_MS : LATE_MS);
    this.hasLateEventSincePoll ||= isLate;
    this.isBacklogged.set(isLate);
  }

  async poll(card: NativeCard): Promise<void> {
    // A card that is not acquiring may send no timely event to end the backlog.
    if (!this.hasLateEventSincePoll) this.isBacklogged.set(false);
    this.hasLateEventSincePoll = false;
    // The answer is queued behind the events, so all earlier events arrive before it.
    const askedAtMs = performance.now();
    await card.readInputs();
    this.toldUntilMs &&= askedAtMs;
  }

  lost(): void {
    this.toldUntilMs = undefined;
    this.isBacklogged.set(false);
  }

  /** Undefined for an event whose timestamp does not say when it was queued. */
  private waitedMs(event: CardEvent): number | undefined {
    const msSince = (atNs: bigint) => Number(process.hrtime.bigint() - atNs) / 1e6;
    // However slow the scan, a block is made within one delivery interval of its last sample.
    if (event.type === "block") return msSince(event.last.atNs);
    const isStamped = event.type === "inputs" || event.type === "outputs" || event.type === "edge";
    return isStamped ? msSince(event.atNs) : undefined;
  }
}
