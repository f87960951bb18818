// What `--list-captures` and `--list-batches` print: a line for each, with tabs between its fields.
import type { Ticks } from "../common/time.js";
import type { Queries } from "../history/reading/queries.js";
import { readBatches } from "../journal/batches.js";
import { eventStoreOf } from "./events.js";
import type { TimeRange } from "./selection.js";

interface Printer {
  print(line: string): void;
  tell(message: string): void;
}

export function listCaptures(
  { queries, card }: { queries: Queries; card: string },
  range: TimeRange,
  timeText: (time: Ticks) => string,
  printer: Printer,
): void {
  const captures = queries.listCaptures(card, { ...range, limit: Infinity });
  for (const { id, triggerTime, inputs } of captures)
    printer.print(`${id}\t${timeText(triggerTime)}\tinputs ${inputs.join(",")}`);
  if (captures.length === 0) printer.tell(`History holds no capture of ${card} in that range.`);
}

export async function listBatches(
  { queries }: { queries: Queries },
  range: TimeRange,
  timeText: (time: Ticks) => string,
  printer: Printer,
): Promise<void> {
  const batches = await readBatches(eventStoreOf(queries), { ...range, limit: Infinity });
  for (const { number, from, to, name, user, note } of batches.reverse()) {
    const times = [timeText(from), to === undefined ? "running" : timeText(to)];
    printer.print([number, ...times, ...[name, user, note].map(asOneField)].join("\t"));
  }
  if (batches.length === 0) printer.tell("History holds no batch in that range.");
}

/** A user's text must not break the line, or steer the terminal. */
function asOneField(text: string): string {
  return text.replace(/\p{Cc}+/gu, " ");
}
