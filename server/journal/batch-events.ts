// The journal's records of a batch. Each holds the batch's whole state, so the last one is enough.
import { isoFromTicks, ticksFromIso, type Ticks } from "../common/time.js";
import type { Fields, NewEvent } from "./event.js";

const SEVERITY = 200;

/** A stretch of time that an operator has named, such as a furnace's charge or a test run. */
export interface Batch {
  /** Counts from 1, across restarts. */
  readonly number: number;
  readonly name: string;
  readonly note: string;
  /** Who began it. */
  readonly user: string;
  readonly from: Ticks;
  /** Undefined while it runs. */
  readonly to: Ticks | undefined;
}

/** `restated` repeats a record that history has lost, or that a clock jump put out of order. */
export type BatchChange = "began" | "noted" | "ended" | "restated";

/** `user` is the one who made this change. */
export function batchEvent(batch: Batch, change: BatchChange, user: string, time: Ticks): NewEvent {
  return {
    type: "BatchEventType",
    time,
    source: "Server",
    severity: SEVERITY,
    message: messageOf(batch, change, user),
    fields: {
      Number: batch.number,
      Name: batch.name,
      Note: batch.note,
      User: user,
      StartedBy: batch.user,
      StartTime: isoFromTicks(batch.from),
      ...(batch.to !== undefined && { EndTime: isoFromTicks(batch.to) }),
    },
  };
}

function messageOf({ number, name, note, to }: Batch, change: BatchChange, user: string): string {
  const title = `batch ${number}, "${name}"`;
  if (change === "restated")
    return `The ${title}, ${to === undefined ? "is still running" : "has ended"}.`;
  if (change !== "noted") return `${user} ${change} ${title}.`;
  return note === ""
    ? `${user} cleared the note of ${title}.`
    : `${user} changed the note of ${title}: ${note}`;
}

export function batchOf({ fields }: { readonly fields: Fields }): Batch {
  const text = (name: string) => (typeof fields[name] === "string" ? fields[name] : "");
  return {
    number: Number(fields.Number),
    name: text("Name"),
    note: text("Note"),
    user: text("StartedBy"),
    from: ticksFromIso(text("StartTime")),
    to: text("EndTime") === "" ? undefined : ticksFromIso(text("EndTime")),
  };
}
