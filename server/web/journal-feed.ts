// The latest events, in order of arrival. Timestamps cannot show which events are new, because an
// event has its sample's timestamp, and the clock may be set back.
import { randomUUID } from "node:crypto";
import type { Owner } from "../common/owner.js";
import type { Topic } from "../common/topic.js";
import type { JournalEvent } from "../journal/event.js";

const KEPT = 1000;

export class JournalFeed {
  /** Tells this run of the console from an earlier one. */
  private readonly run = randomUUID();
  private readonly ring: JournalEvent[] = [];
  private count = 0;

  constructor(events: Topic<JournalEvent>, owner: Owner) {
    owner.listen(events, (event) => void (this.ring[this.count++ % KEPT] = event));
  }

  /** Identifies the current position in the feed. */
  get mark(): string {
    return `${this.run} ${this.count}`;
  }

  /** The events since `mark`. Undefined if some of them are no longer known. */
  since(mark: string): JournalEvent[] | undefined {
    const [run, seen] = mark.split(" ");
    const length = this.count - Number(seen);
    if (run !== this.run || !(length >= 0 && length <= KEPT)) return undefined;
    const first = this.count - length;
    return Array.from({ length }, (_, index) => this.ring[(first + index) % KEPT] ?? []).flat();
  }
}
