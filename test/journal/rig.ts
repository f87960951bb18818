import type { EventSeries } from "../../server/history/history.js";
import { Journal } from "../../server/journal/journal.js";

/** A journal on a store in memory, which keeps to the contract of `readEvents`. */
export function memoryJournal() {
  const stored: Record<EventSeries, object[]> = {
    "#events": [],
    "#activity": [],
    "#audit": [],
    "#batches": [],
  };
  const order = (a, b) => Number(a.time - b.time) || a.id - b.id;
  const store = {
    recordEvent: (event, series = "#events") =>
      stored[series].push({
        ...event,
        fields: JSON.parse(JSON.stringify(event.fields)),
        id: stored[series].length,
      }),
    async readEvents({ after, limit, newestFirst, from, to }, series) {
      const sign = newestFirst ? -1 : 1;
      const isInRange = ({ time }) => time >= (from ?? time) && (to === undefined || time < to);
      const events = stored[series].filter(isInRange).toSorted((a, b) => sign * order(a, b));
      return events.filter((event) => !after || sign * order(event, after) > 0).slice(0, limit);
    },
  };
  return { journal: new Journal(store), store, stored };
}
