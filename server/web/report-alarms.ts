// The alarms of a span, each put together from its events: the trip, the acknowledgement, the clearing.
import { isAlarm } from "../alarms/record.js";
import { msFromTicks } from "../common/time.js";
import type { History, Span } from "../history/history.js";
import { isSameEpisode } from "../journal/event-id.js";
import type { JournalEvent } from "../journal/event.js";
import { eventsIn } from "../journal/reading.js";
import { commentOf, tagOf, userOf } from "../journal/search.js";
import type { AlarmReport, ReportedAlarm } from "./messages/batches.js";

const MOST_LISTED = 1000;
/** How many events on either side are searched for an earlier trip, or a later acknowledgement. */
const MOST_BEYOND = 10_000;

/** What is needed of an alarm's fields. Parsing them all would hold up the event loop. */
interface StoredAlarm {
  readonly Path: string;
  readonly State: { level: number; acknowledged: boolean; activeTime: string };
}

type Trip = { -readonly [Key in keyof ReportedAlarm]: ReportedAlarm[Key] };

/** The trips of one alarm that still wait for something. */
interface Waiting {
  eventId: string;
  toClear: Trip[];
  toAcknowledge: Trip[];
}

export async function alarmReport(
  history: History,
  span: Span,
  checkWanted: () => void,
): Promise<AlarmReport> {
  const trips = new Trips();
  const read = (range: Parameters<typeof eventsIn>[2]) =>
    eventsIn(history, "#events", range, checkWanted);
  const before: JournalEvent[] = [];
  for await (const event of read({ to: span.from, newestFirst: true }))
    if (before.push(event) === MOST_BEYOND) break;
  for (const event of before.reverse()) trips.take(event);
  for await (const event of read(span)) trips.take(event);
  const start = msFromTicks(span.from);
  const alarms = trips.all.filter(({ cleared = Infinity }) => cleared > start);

  let open = alarms.slice(0, MOST_LISTED);
  let count = 0;
  for await (const event of read({ from: span.to })) {
    open = open.filter(({ cleared, acknowledged }) => !cleared || !acknowledged);
    if (open.length === 0 || ++count > MOST_BEYOND) break;
    trips.take(event);
  }
  const isComplete = (history.oldestOf("#events") ?? span.to) <= span.from;
  return { alarms: alarms.slice(0, MOST_LISTED), count: alarms.length, isComplete };
}

class Trips {
  readonly all: Trip[] = [];
  private readonly byPath = new Map<string, Waiting>();

  /** In the order of time. */
  take(event: JournalEvent): void {
    if (!isAlarm(event)) return;
    const { Path, State } = event.fields as unknown as StoredAlarm;
    const waiting = this.byPath.get(Path) ?? { eventId: "", toClear: [], toAcknowledge: [] };
    this.byPath.set(Path, waiting);
    const time = msFromTicks(event.time);
    if (State.level === 0) {
      for (const trip of waiting.toClear.splice(0)) trip.cleared = time;
    } else if (waiting.toClear.length === 0) {
      this.add(waiting, event, msFromTicks(BigInt(State.activeTime)));
    } else if (!isSameEpisode(event.id, waiting.eventId)) {
      this.add(waiting, event, time);
    }
    waiting.eventId = event.id;
    if (!State.acknowledged) return;
    // An alarm that is removed from the settings needs no acknowledgement, and has none.
    const user = userOf(event);
    for (const trip of waiting.toAcknowledge.splice(0))
      if (user !== undefined) trip.acknowledged = { time, user, comment: commentOf(event) ?? "" };
  }

  private add(waiting: Waiting, event: JournalEvent, time: number): void {
    const { message, severity } = event;
    const trip = { time, source: tagOf(event) ?? event.source, message, severity };
    for (const list of [this.all, waiting.toClear, waiting.toAcknowledge]) list.push(trip);
  }
}
