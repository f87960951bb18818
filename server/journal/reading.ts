// History keeps events in four series, each with its share of the disk. A reader sees them as one.
import type { EventRange, EventSeries, HistoryReader, StoredEvent } from "../history/history.js";
import { countOf } from "./event-id.js";
import { isAudit, type EventType, type JournalEvent } from "./event.js";

const PAGE = 500;

/** The last event that was read from each series. */
export type Position = Readonly<Partial<Record<EventSeries, EventRange["after"]>>>;

export interface JournalRange extends Omit<EventRange, "after"> {
  readonly withAudit: boolean;
  readonly after?: Position;
}

export interface JournalPage {
  /** By time, in the order asked for. Read on from an entry by passing its position as `after`. */
  readonly entries: readonly { readonly event: JournalEvent; readonly position: Position }[];
  /** Where the next page begins, if there may be one. Even an empty page may have a next. */
  readonly next: Position | undefined;
}

interface Batch {
  readonly series: EventSeries;
  readonly events: StoredEvent[];
}

export async function readJournal(
  store: Pick<HistoryReader, "readEvents">,
  { withAudit, after = {}, ...range }: JournalRange,
): Promise<JournalPage> {
  const wanted: EventSeries[] = [
    "#events",
    "#activity",
    "#batches",
    ...(withAudit ? ["#audit" as const] : []),
  ];
  const batches = await Promise.all(
    wanted.map(async (series) => ({
      series,
      events: await store.readEvents({ ...range, after: after[series] }, series),
    })),
  );
  const entries: JournalPage["entries"][number][] = [];
  let position = after;
  // Take at most `limit` events. That many were read from each series, so no series runs out here
  // while history has more of it.
  for (let taken = 0; taken < range.limit; taken++) {
    const batch = nextBatch(batches, range.newestFirst ?? false);
    const stored = batch?.events.shift();
    if (!batch || !stored) return { entries, next: undefined };
    position = { ...position, [batch.series]: { time: stored.time, id: stored.id } };
    // History of format 1 has its audit records among the alarms.
    if (withAudit || !isAudit(stored)) entries.push({ event: eventOf(stored), position });
  }
  return { entries, next: position };
}

/** All of one series in a range, a page at a time. `beforePage` may throw to end the reading. */
export async function* eventsIn(
  store: Pick<HistoryReader, "readEvents">,
  series: EventSeries,
  range: Omit<EventRange, "limit" | "after">,
  beforePage?: () => void,
): AsyncGenerator<JournalEvent> {
  let page: StoredEvent[] | undefined;
  while (page === undefined || page.length === PAGE) {
    beforePage?.();
    const last: StoredEvent | undefined = page?.at(-1);
    const after = last && { time: last.time, id: last.id };
    page = await store.readEvents({ ...range, limit: PAGE, after }, series);
    yield* page.map(eventOf);
  }
}

/** The batch whose first event comes next. */
function nextBatch(batches: readonly Batch[], newestFirst: boolean): Batch | undefined {
  let best: Batch | undefined;
  for (const batch of batches) {
    const [head, bestHead] = [batch.events[0], best?.events[0]];
    if (head && (!bestHead || isEarlier(head, bestHead) !== newestFirst)) best = batch;
  }
  return best;
}

function isEarlier(a: StoredEvent, b: StoredEvent): boolean {
  return a.time === b.time ? countOf(idOf(a)) < countOf(idOf(b)) : a.time < b.time;
}

function idOf({ fields }: StoredEvent): string {
  return typeof fields.EventId === "string" ? fields.EventId : "";
}

function eventOf(stored: StoredEvent): JournalEvent {
  return { ...stored, id: idOf(stored), type: stored.type as EventType };
}
