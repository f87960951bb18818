// The event which says that tags, alarms or other points have been added or removed.
import { now } from "../common/time.js";
import type { JournalEvent, NewEvent } from "./event.js";

const LISTS = ["AddedTags", "RemovedTags", "Added", "Removed"] as const;
const SEVERITY = 100;
/**
 * An event with more paths would be too large for some clients. It then lists none, and clients
 * browse again.
 */
const MOST_PATHS = 1000;

/** Each path includes all nodes below it. `Added` and `Removed` hold paths below the top level. */
export type ModelChange = Readonly<Record<(typeof LISTS)[number], string[]>>;

export function modelChangeEvent(changes: readonly ModelChange[]): NewEvent {
  const lists = LISTS.map((name): [string, string[]] => [
    name,
    [...new Set(changes.flatMap((change) => change[name]))],
  ]);
  const isListed = lists.flatMap(([, paths]) => paths).length <= MOST_PATHS;
  return {
    type: isListed ? "GeneralModelChangeEventType" : "BaseModelChangeEventType",
    time: now(),
    source: "Server",
    severity: SEVERITY,
    message: "Nodes have been added or removed.",
    fields: isListed ? Object.fromEntries(lists) : {},
    isRoutine: true,
  };
}

/** Undefined for an event that lists no such changes. */
export function modelChangeOf({ type, fields }: JournalEvent): ModelChange | undefined {
  return type === "GeneralModelChangeEventType" ? (fields as ModelChange) : undefined;
}
