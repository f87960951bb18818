import { Topic } from "../common/topic.js";
import type { EventSeries, History } from "../history/history.js";
import { newEventId } from "./event-id.js";
import { isAudit, type JournalEvent, type NewEvent } from "./event.js";
import { readJournal, type JournalPage, type JournalRange } from "./reading.js";

export type JournalStore = Pick<History, "recordEvent" | "readEvents">;

/** Every event passes through here. It is stored first, so history depends on no interface. */
export class Journal {
  readonly events = new Topic<JournalEvent>();
  private readonly untold: JournalEvent[] = [];

  constructor(private readonly store: JournalStore) {}

  record(given: NewEvent): void {
    const { id = newEventId(), time, type, source, severity, message, fields = {} } = given;
    const stored = { time, type, source, severity, message, fields: { EventId: id, ...fields } };
    this.store.recordEvent(stored, seriesOf(given));
    this.tell({ id, ...stored });
  }

  read(range: JournalRange): Promise<JournalPage> {
    return readJournal(this.store, range);
  }

  /** An event that a listener causes waits its turn, so that all listeners see one order. */
  private tell(event: JournalEvent): void {
    if (this.untold.push(event) > 1) return;
    try {
      for (const next of this.untold) this.events.publish(next);
    } finally {
      this.untold.length = 0;
    }
  }
}

function seriesOf(event: NewEvent): EventSeries {
  if (isAudit(event)) return "#audit";
  if (event.type === "BatchEventType") return "#batches";
  return event.isRoutine ? "#activity" : "#events";
}
