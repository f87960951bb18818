// Which events a user is looking for. The console and the exports share it, so they find the same.
import { isAudit, type Fields, type JournalEvent } from "./event.js";

export const EVENT_KINDS = ["alarm", "batch", "audit", "system"] as const;
export type EventKind = (typeof EVENT_KINDS)[number];

export interface EventSearch {
  /** Words that must all occur, in any order and any case. */
  readonly text?: string | undefined;
  /** Absent for all kinds. An empty list matches nothing. */
  readonly kinds?: readonly EventKind[] | undefined;
}

/**
 * Every event of an alarm carries the last comment and its author, even if the event is about
 * something else. So only the start of the message shows whether a user has just acted. Stored
 * messages are parsed too, so these patterns must keep matching them. A user's name has no spaces.
 */
const ACTED = /^(?:Acknowledged|Shelved|Unshelved) by ([^\s,:]+)/;
const COMMENTED = /^(?:Comment|Acknowledged by [^\s,:]+, with) "/;

export function kindOf(event: { readonly type: string }): EventKind {
  if (isAudit(event)) return "audit";
  if (event.type.endsWith("AlarmType")) return "alarm";
  return event.type === "BatchEventType" ? "batch" : "system";
}

/** Who caused the event; undefined for what happened by itself. */
export function userOf(event: JournalEvent): string | undefined {
  const { fields, message } = event;
  // Part 5 puts a name such as System/CreateSession where no user is known yet.
  if (isAudit(event)) return textOf(textOf(fields.ClientUserId)?.replace(/^System\/\w+$/, ""));
  if (kindOf(event) !== "alarm") return textOf(fields.User);
  return COMMENTED.test(message) ? textOf(stateOf(event).user) : ACTED.exec(message)?.[1];
}

/** The whole comment that came with the event, which its message may cut short. */
export function commentOf(event: JournalEvent): string | undefined {
  if (kindOf(event) !== "alarm") return textOf(event.fields.Note);
  return COMMENTED.test(event.message) ? textOf(stateOf(event).comment) : undefined;
}

/** The tag that the event's signal had at the time. */
export function tagOf({ fields }: JournalEvent): string | undefined {
  return textOf(fields.Tag);
}

export function matches(event: JournalEvent, { text = "", kinds }: EventSearch): boolean {
  if (kinds && !kinds.includes(kindOf(event))) return false;
  if (text.trim() === "") return true;
  const parts = [event.message, event.source, tagOf(event), userOf(event), commentOf(event)];
  return hasWords(parts.join(" "), text);
}

export function hasWords(content: string, text: string): boolean {
  const searched = folded(content);
  return (folded(text).match(/\S+/g) ?? []).every((word) => searched.includes(word));
}

/** Upper case, because it makes `ß` and `ss` equal, and both forms of sigma. */
function folded(text: string): string {
  return text.normalize("NFKC").toUpperCase();
}

function stateOf({ fields }: JournalEvent): Fields {
  return (fields.State ?? {}) as Fields;
}

function textOf(value: unknown): string | undefined {
  return typeof value === "string" && value !== "" ? value : undefined;
}
