import { holdsRole, type Actor } from "../common/roles.js";
import { msFromTicks } from "../common/time.js";
import type { JournalEvent } from "../journal/event.js";
import type { Journal } from "../journal/journal.js";
import type { Position } from "../journal/reading.js";
import type { EventRow } from "./protocol.js";

const LISTED = 100;
/** Storage format 1 mixes audit records with alarms, so an operator's read may skip many pages. */
const MOST_PAGES = 100;

/** The newest events. As over OPC UA, the audit trail is for engineers. */
export async function latestEvents(journal: Journal, actor: Actor): Promise<EventRow[]> {
  const range = { limit: LISTED, newestFirst: true, withAudit: holdsRole(actor, "engineer") };
  const events: JournalEvent[] = [];
  let after: Position | undefined = {};
  for (let page = 0; after && page < MOST_PAGES && events.length < LISTED; page++) {
    const { entries, next } = await journal.read({ ...range, after });
    events.push(...entries.map(({ event }) => event));
    after = next;
  }
  return events.slice(0, LISTED).map(eventRow);
}

function eventRow({ time, source, message, fields: { Tag } }: JournalEvent): EventRow {
  const tag = typeof Tag === "string" ? Tag : undefined;
  return { time: msFromTicks(time), source, tag, message };
}
