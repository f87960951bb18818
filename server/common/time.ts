import { platform } from "../platform/platform.js";

/** A time, in units of 100 ns since 1970 UTC: the resolution of an OPC UA DateTime. */
export type Ticks = bigint;

export const TICKS_PER_MS = 10_000;
export const TICKS_PER_SECOND = 10_000_000;
/**
 * The smallest change of the system clock that counts as a jump. The sample clock catches up with a
 * smaller one gradually, and the samples' timestamps stay within 10 ms.
 */
export const LEAST_CLOCK_STEP = 7 * TICKS_PER_MS;

export function ticksFromMs(milliseconds: number): Ticks {
  const whole = Math.floor(milliseconds);
  return BigInt(whole) * 10_000n + BigInt(Math.round((milliseconds - whole) * TICKS_PER_MS));
}

export function msFromTicks(ticks: Ticks): number {
  return Number(ticks / 10_000n) + Number(ticks % 10_000n) / TICKS_PER_MS;
}

export function earliest(a: Ticks, b: Ticks): Ticks {
  return a < b ? a : b;
}

export function latest(a: Ticks, b: Ticks): Ticks {
  return a > b ? a : b;
}

/** ISO 8601 in UTC, with all seven decimals. */
export function isoFromTicks(ticks: Ticks): string {
  const fraction = ((ticks % 10_000_000n) + 10_000_000n) % 10_000_000n;
  const seconds = new Date(Number((ticks - fraction) / 10_000n)).toISOString().slice(0, -5);
  return `${seconds}.${fraction.toString().padStart(7, "0")}Z`;
}

/** Reads what `isoFromTicks` or `Date.toISOString` wrote. */
export function ticksFromIso(text: string): Ticks {
  const [seconds = "", fraction = ""] = text.slice(0, -1).split(".");
  return ticksFromMs(Date.parse(`${seconds}Z`)) + BigInt(fraction.padEnd(7, "0"));
}

/** As Date.now(), which on Windows may disagree with `now`. */
export function dateMs(): number {
  return platform.clock.dateMs();
}

// `dateMs` has whole milliseconds, so the system clock is read as the monotonic clock plus an
// offset. The offset moves only when the two disagree by more than that rounding explains.
const OFFSET_TOLERANCE: Ticks = 20_000n;
let offset: Ticks = 0n;

function currentOffset(): Ticks {
  const before = process.hrtime.bigint() / 100n;
  const system = ticksFromMs(dateMs());
  const after = process.hrtime.bigint() / 100n;
  // The thread may be descheduled between these readings, so they give a range, not a point.
  const [least, most] = [system - after, system - before];
  if (offset < least - OFFSET_TOLERANCE || offset > most + OFFSET_TOLERANCE) {
    offset = (least + most) / 2n + 5_000n;
  }
  return offset;
}

/** The system time of a CLOCK_MONOTONIC reading, which is what the native layer reports. */
export function ticksAt(monotonicNs: bigint): Ticks {
  return monotonicNs / 100n + currentOffset();
}

export function now(): Ticks {
  return ticksAt(process.hrtime.bigint());
}

/** Ticks of the monotonic clock. Delays use these, so a jump of the system clock has no effect. */
export type SteadyTime = number;

export function steadyNow(): SteadyTime {
  return Number(process.hrtime.bigint() / 100n);
}

/** Correct only for a time that was taken since the last jump of the system clock. */
export function steadyTimeOf(time: Ticks): SteadyTime {
  return Number(time - currentOffset());
}

export function ticksAtSteady(time: SteadyTime): Ticks {
  return BigInt(Math.round(time)) + currentOffset();
}

/** Changes whenever a jump of the system clock is seen. It reads no clock, so it costs nothing. */
export function lastClockOffset(): Ticks {
  return offset;
}

/** A card's timestamps can be ahead of the system clock, but never this far. */
const LONGEST_LEAD = ticksFromMs(1000);

/** If this is true of a time that was once the present, the clock has been set back since. */
export function isFarAhead(time: Ticks): boolean {
  return time - now() > LONGEST_LEAD;
}
