// The journal as a table, oldest first.
import type { HistoryReader } from "../history/history.js";
import type { Queries } from "../history/reading/queries.js";
import type { JournalEvent } from "../journal/event.js";
import { readJournal, type Position } from "../journal/reading.js";
import { commentOf, kindOf, matches, tagOf, userOf, type EventSearch } from "../journal/search.js";
import { partOf, type Exported, type Output } from "./output.js";
import type { TimeRange } from "./selection.js";
import { TIME, type Cell, type Column, type OpenTable } from "./table.js";

const PAGE = 500;

const COLUMNS: readonly (Column & { cellOf(event: JournalEvent): Cell | undefined })[] = [
  { ...TIME, cellOf: ({ time }) => time },
  { name: "Kind", type: "word", cellOf: kindOf },
  { name: "Source", type: "text", cellOf: ({ source }) => source },
  { name: "Tag", type: "text", cellOf: tagOf },
  { name: "Severity", type: "integer", cellOf: ({ severity }) => severity },
  { name: "Message", type: "text", cellOf: ({ message }) => message },
  { name: "User", type: "text", cellOf: userOf },
  { name: "Comment", type: "text", cellOf: commentOf },
  { name: "Type", type: "word", cellOf: ({ type }) => type },
];

export interface EventChoice {
  readonly range: TimeRange;
  readonly search: EventSearch;
  readonly withAudit: boolean;
}

/** Adapts this thread's synchronous queries for the journal's readers. */
export function eventStoreOf(queries: Queries): Pick<HistoryReader, "readEvents"> {
  return { readEvents: (range, series) => Promise.resolve(queries.readEvents(range, series)) };
}

export async function writeEvents(
  queries: Queries,
  { range, search, withAudit }: EventChoice,
  open: OpenTable,
  output: Output,
): Promise<Exported> {
  const store = eventStoreOf(queries);
  const newest = await readJournal(store, { ...range, withAudit, limit: 1, newestFirst: true });
  // Events that come meanwhile are left out, or a flood of them would keep the export going.
  const last = newest.entries[0]?.event.time;
  const asked = { ...range, ...(last !== undefined && { to: last + 1n }), withAudit, limit: PAGE };
  const table = open(COLUMNS);
  let [count, first]: [number, JournalEvent?] = [0];
  for (let after: Position | undefined = {}; after;) {
    const { entries, next } = await readJournal(store, { ...asked, after });
    const found = entries.filter(({ event }) => matches(event, search));
    for (const { event } of found) table.add(COLUMNS.map((column) => column.cellOf(event) ?? null));
    count += found.length;
    first ??= entries[0]?.event;
    output.progress(partOf(entries.at(-1)?.event.time ?? 0n, first?.time ?? 0n, last ?? 0n));
    after = next;
  }
  table.finish();
  if (count === 0) output.warn("No event matches, so the file has only its headings.");
  return { count };
}
