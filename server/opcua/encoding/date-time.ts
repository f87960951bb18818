import type { Ticks } from "../../common/time.js";

/** From 1601, where a DateTime counts from, to 1970. */
const EPOCH: Ticks = 116_444_736_000_000_000n;
const MAX_DATE_TIME = (1n << 63n) - 1n;
const PICOSECONDS_PER_TICK = 100_000;

/** The time of a decoded DateTime, whose part below a millisecond node-opcua hangs on the Date. */
export function ticksOf(date: Date & { picoseconds?: number }): Ticks {
  const fraction = Math.floor((date.picoseconds ?? 0) / PICOSECONDS_PER_TICK);
  const time = BigInt(date.getTime()) * 10_000n + BigInt(fraction);
  // node-opcua reads the field as unsigned, so a time before 1601 arrives as one far ahead.
  return time + EPOCH > MAX_DATE_TIME ? -EPOCH : time;
}

/** A time in a request, where the earliest DateTime means that none is given. */
export function givenTime(date: Date | null): Ticks | undefined {
  const time = date ? ticksOf(date) : -EPOCH;
  return time > -EPOCH ? time : undefined;
}

/** The integer that stands for a time on the wire. */
export function dateTimeOf(time: Ticks): bigint {
  const dateTime = time + EPOCH;
  return dateTime < 0n ? 0n : dateTime > MAX_DATE_TIME ? MAX_DATE_TIME : dateTime;
}
