import { z } from "zod";
import { holdsRole } from "../../common/roles.js";
import { msFromTicks, now, ticksFromMs } from "../../common/time.js";
import type { Position } from "../../journal/reading.js";
import { EVENT_KINDS } from "../../journal/search.js";
import type { ConsoleContext } from "../context.js";
import { latestEvents } from "../events.js";
import { timeArgument } from "../history-arguments.js";
import { isWanted, journalRow, searchStep, type JournalQuery } from "../journal-search.js";
import { JournalFeed } from "../journal-feed.js";
import type { JournalNews, JournalPage } from "../messages/journal.js";
import { argumentsOf, type Call, type Handlers } from "../request.js";
import type { Turns } from "../turns.js";

/** How old a new event can be: it has its sample's timestamp, and a backlog may have delayed it. */
const LATEST_EVENT = ticksFromMs(60_000);

const list = z.string().transform((text) => text.split(",").filter(Boolean));

const search = z.object({
  text: z.string().max(200).optional(),
  kinds: list.pipe(z.array(z.enum(EVENT_KINDS))).optional(),
  from: timeArgument.optional(),
  to: timeArgument.optional(),
});

/** For each series that has been read: its name, and the time and id of its last event. */
const POSITION = /^(?:#[a-z]{1,20}:\d{1,18}:\d{1,15},){0,8}$/;
const position = z.string().regex(POSITION, "expected the `after` of an earlier answer");
const page = z.object({ after: position.transform(positionFrom).optional() });
const news = z.object({ mark: z.string().max(100) });

export function eventHandlers(
  { core: { journal }, owner }: ConsoleContext,
  turns: Turns,
): Handlers<"/api/events" | "/api/journal" | "/api/journal-news"> {
  const feed = new JournalFeed(journal.events, owner);
  return {
    "GET /api/events": (call) => turns.take("reads", call, () => latestEvents(journal, call.actor)),

    "GET /api/journal"(call): Promise<JournalPage> {
      const [query, { after }] = [queryOf(call), argumentsOf(call, page)];
      return turns.take("reads", call, async (checkWanted) => {
        // Take the mark before the read, so that no event falls between the page and the new
        // events.
        const { mark } = feed;
        const step = await searchStep(journal, query, after, checkWanted);
        const reached = step.reached === undefined ? undefined : msFromTicks(step.reached);
        const next = step.next && { after: positionText(step.next), reached };
        return { rows: step.found.map(journalRow), next, mark };
      });
    },
    "GET /api/journal-news"(call): JournalNews {
      const query = queryOf(call);
      // If the feed has overflowed, a range that ended long ago has still missed nothing.
      const isOver = query.to !== undefined && query.to < now() - LATEST_EVENT;
      const events = feed.since(argumentsOf(call, news).mark) ?? (isOver ? [] : undefined);
      const rows = events?.filter((event) => isWanted(event, query)).map(journalRow);
      return { rows, mark: feed.mark };
    },
  };
}

function queryOf(call: Call): JournalQuery {
  return { ...argumentsOf(call, search), maySeeAudit: holdsRole(call.actor, "engineer") };
}

function positionText(position: Position): string {
  const parts = Object.entries<Position[keyof Position]>(position).map(([series, last]) =>
    last ? `${series}:${last.time}:${last.id},` : "",
  );
  return parts.join("");
}

function positionFrom(text: string): Position {
  const parts = [...text.matchAll(/(#\w+):(\d+):(\d+),/g)];
  return Object.fromEntries(
    parts.map(([, series = "", time = "", id]) => [series, { time: BigInt(time), id: Number(id) }]),
  );
}
