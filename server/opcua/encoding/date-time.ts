import type { Ticks } from "../../common/time.js";
import { picosecondsOf } from "../stack/date.js";

/** From 1601, where a DateTime counts from, to 1970. */
const EPOCH: Ticks = 116_444_736_000_000_000n;
const MAX_DATE_TIME = (1n << 63n) - 1n;
const PICOSECONDS_PER_TICK = 100_000;

/** The time of a decoded DateTime. A DataValue keeps its picoseconds in separate fields. */
export function ticksOf(date: Date, picoseconds = picosecondsOf(date)): Ticks {
  const fraction = Math.floor(picoseconds / PICOSECONDS_PER_TICK);
  const time = BigInt(date.getTime()) * 10_000n + BigInt(fraction);
  // node-opcua reads the field as unsigned, so a time before 1601 arrives as one far ahead.
  return time + EPOCH > MAX_DATE_TIME ? -EPOCH : time;
}

/** A time as whole milliseconds and the rest. */
export function splitTime(time: Ticks): [date: Date, picoseconds: number] {
  return [new Date(Number(time / 10_000n)), Number(time % 10_000n) * PICOSECONDS_PER_TICK];
}

/** A time in a request, where the earliest DateTime means that none is given. */
export function givenTime(date: Date | null): Ticks | undefined {
  const time = date ? ticksOf(date) : -EPOCH;
  return time > -EPOCH ? time : undefined;
}

/** The two halves of a DateTime, so that a loop can add an offset to it without a BigInt. */
export interface DateTimeWords {
  readonly high: number;
  readonly low: number;
}

export function dateTimeOf(time: Ticks): DateTimeWords {
  let dateTime = time + EPOCH;
  if (dateTime < 0n) dateTime = 0n;
  if (dateTime > MAX_DATE_TIME) dateTime = MAX_DATE_TIME;
  return { high: Number(dateTime >> 32n), low: Number(dateTime & 0xffff_ffffn) };
}
