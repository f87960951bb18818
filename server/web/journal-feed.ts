// The latest events in the order in which they came. Their times would not tell what is new,
// because an event bears the time of its sample, and the clock may step back.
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

  /** Stands for this moment. */
  get mark(): string {
    return `${this.run} ${this.count}`;
  }

  /** Undefined if they are not all known. */
  since(mark: string): JournalEvent[] | undefined {
    const [run, seen] = mark.split(" ");
    const length = this.count - Number(seen);
    if (run !== this.run || !(length >= 0 && length <= KEPT)) return undefined;
    const first = this.count - length;
    return Array.from({ length }, (_, index) => this.ring[(first + index) % KEPT] ?? []).flat();
  }
}
