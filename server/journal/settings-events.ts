// The journal's record of a change of the settings.
import type { Ticks } from "../common/time.js";
import { changeText, type Change } from "../config/compare/change.js";
import type { NewEvent } from "./event.js";

const SEVERITY = 300;
/** The longest text of changes in one event. The rest goes into more events with the same time. */
const MOST_CHARACTERS = 4000;

/** All that one reload or one start has changed. */
export interface SettingsChange {
  readonly time: Ticks;
  /** Empty for a start, since nobody knows who edited the file. */
  readonly user: string;
  readonly origin: string;
  readonly changes: readonly Change[];
}

export function settingsHeading({ user, origin }: SettingsChange): string {
  return user === ""
    ? "The server has started with changed settings"
    : `${user} (${origin}) reloaded the settings`;
}

export function settingsEvents(record: SettingsChange): NewEvent[] {
  const parts = inParts(record.changes);
  return parts.map((changes, index) => {
    const part = parts.length > 1 ? ` (part ${index + 1} of ${parts.length})` : "";
    return {
      type: "SettingsChangeEventType",
      time: record.time,
      source: "Server",
      severity: SEVERITY,
      message: `${settingsHeading(record)}${part}: ${changes.map(changeText).join("; ")}`,
      fields: {
        User: record.user,
        Origin: record.origin,
        Settings: changes.map(({ setting }) => setting),
        OldValues: changes.map(({ from }) => from),
        NewValues: changes.map(({ to }) => to),
      },
    };
  });
}

function inParts(changes: readonly Change[]): Change[][] {
  const parts: Change[][] = [];
  let room = 0;
  for (const change of changes) {
    const { length } = changeText(change);
    if (length > room) {
      parts.push([]);
      room = MOST_CHARACTERS;
    }
    parts.at(-1)?.push(change);
    room -= length;
  }
  return parts;
}
