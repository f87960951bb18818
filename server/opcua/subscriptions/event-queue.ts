// The queue of an event item (Part 4, 5.13.1.5). It holds the events themselves, which all items share.
import { noticeEvent, type UaEvent } from "../events/event.js";

const OVERFLOW_SEVERITY = 700;

export interface QueuedEvent {
  readonly event: UaEvent;
  /** Only a live event takes room in the queue, or is discarded from it. */
  readonly kind: "live" | "overflow" | "refresh";
}

export function overflowEvent(): UaEvent {
  return noticeEvent({
    type: "EventQueueOverflowEventType",
    sourceName: "Internal/EventQueueOverflow",
    message: "The queue overflowed, and events were lost. Call ConditionRefresh.",
    severity: OVERFLOW_SEVERITY,
  });
}

export class EventQueue {
  private entries: QueuedEvent[] = [];
  private readonly counts = { live: 0, overflow: 0, refresh: 0 };
  private capacity = 1;
  private discardOldest = true;

  constructor(private readonly onOverflow: () => void) {}

  get count(): number {
    return this.entries.length;
  }

  get first(): QueuedEvent | undefined {
    return this.entries[0];
  }

  get holdsRefresh(): boolean {
    return this.counts.refresh > 0;
  }

  configure(capacity: number, discardOldest: boolean): void {
    this.capacity = capacity;
    this.discardOldest = discardOldest;
    this.discardSurplus();
  }

  push(entry: QueuedEvent): void {
    if (entry.kind === "overflow") {
      this.markLoss(this.count);
      return;
    }
    this.entries.push(entry);
    this.counts[entry.kind]++;
    this.discardSurplus();
  }

  shift(): QueuedEvent | undefined {
    const entry = this.entries.shift();
    if (entry) this.counts[entry.kind]--;
    return entry;
  }

  drainInto(other: EventQueue): void {
    for (let entry = this.shift(); entry; entry = this.shift()) other.push(entry);
  }

  dispose(): void {
    while (this.shift());
  }

  private discardSurplus(): void {
    const isLive = ({ kind }: QueuedEvent) => kind === "live";
    while (this.counts.live > this.capacity) {
      const lost = this.discardOldest ? this.entries.findIndex(isLive) : this.lastButOneLive();
      this.entries.splice(lost, 1);
      this.counts.live--;
      this.markLoss(this.discardOldest ? lost : this.count);
    }
  }

  private lastButOneLive(): number {
    const newest = this.entries.findLastIndex(({ kind }) => kind === "live");
    return this.entries.findLastIndex(({ kind }, index) => kind === "live" && index < newest);
  }

  /**
   * One overflow event covers all losses. It is moved to the latest loss, or a refresh in between
   * would seem to have repaired that loss.
   */
  private markLoss(index: number): void {
    const earlier = this.entries.findIndex(({ kind }) => kind === "overflow");
    if (earlier < 0) {
      this.entries.splice(index, 0, { event: overflowEvent(), kind: "overflow" });
      this.counts.overflow++;
      this.onOverflow();
    } else if (earlier < index - 1) {
      const notice = this.entries.splice(earlier, 1);
      this.entries.splice(index - 1, 0, ...notice);
    }
  }
}
