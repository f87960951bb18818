// A search of the journal for the console, in steps that each take a bounded time.
import { msFromTicks, type Ticks } from "../common/time.js";
import { isAudit, type JournalEvent } from "../journal/event.js";
import type { Journal } from "../journal/journal.js";
import type { Position } from "../journal/reading.js";
import { commentOf, kindOf, matches, tagOf, userOf, type EventSearch } from "../journal/search.js";
import type { JournalRow } from "./messages/journal.js";

const MOST_ROWS = 100;
/** The store's thread reads a page, so the event loop and recording each wait for only one. */
const EVENTS_PER_PAGE = 200;
const PAGES_PER_STEP = 25;

export interface JournalQuery extends EventSearch {
  readonly from?: Ticks | undefined;
  readonly to?: Ticks | undefined;
  /** As over OPC UA, the audit trail is for engineers. */
  readonly maySeeAudit: boolean;
}

export interface SearchStep {
  readonly found: JournalEvent[];
  /** Where to go on; undefined once the range is exhausted. */
  readonly next: Position | undefined;
  /** The time of the oldest event that was looked at. */
  readonly reached: Ticks | undefined;
}

/** Looks back from `start` until it has found a screenful, or has looked at a few thousand events. */
export async function searchStep(
  journal: Pick<Journal, "read">,
  query: JournalQuery,
  start: Position = {},
  checkWanted: () => void = () => undefined,
): Promise<SearchStep> {
  const { from, to, kinds, maySeeAudit } = query;
  const withAudit = maySeeAudit && (kinds?.includes("audit") ?? true);
  const range = { from, to, withAudit, limit: EVENTS_PER_PAGE, newestFirst: true };
  const found: JournalEvent[] = [];
  let after: Position | undefined = start;
  let reached: Ticks | undefined;
  for (let pages = 0; after && pages < PAGES_PER_STEP; pages++) {
    checkWanted();
    const { entries, next } = await journal.read({ ...range, after });
    for (const { event, position } of entries) {
      // Only a further match shows that there is more to come.
      const isMatch = matches(event, query);
      if (isMatch && found.length === MOST_ROWS) return { found, next: after, reached };
      if (isMatch) found.push(event);
      [after, reached] = [position, event.time];
    }
    after = next;
  }
  return { found, next: after, reached };
}

/** For an event that has not come from a search. */
export function isWanted(event: JournalEvent, query: JournalQuery): boolean {
  const { from = event.time, to, maySeeAudit } = query;
  const isInRange = event.time >= from && (to === undefined || event.time < to);
  return isInRange && (maySeeAudit || !isAudit(event)) && matches(event, query);
}

export function journalRow(event: JournalEvent): JournalRow {
  const { id, time, source, message } = event;
  return {
    ...{ key: `${id} ${time}`, time: msFromTicks(time), source, message },
    ...{ kind: kindOf(event), tag: tagOf(event), user: userOf(event), comment: commentOf(event) },
  };
}
