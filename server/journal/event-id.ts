// An event's id is 16 bytes in hex: 8 random ones, then a count that rises with each event.
import { randomBytes } from "node:crypto";
import { now } from "../common/time.js";

const HALF_DIGITS = 16;

let lastCount = 0n;

export function newEventId(): string {
  return randomBytes(HALF_DIGITS / 2).toString("hex") + nextCount(0n);
}

/**
 * The id for the next event of an alarm's episode. An episode lasts until there is something new to
 * acknowledge, and all its ids share the random half.
 */
export function nextEventId(previous: string): string {
  return previous.slice(0, HALF_DIGITS) + nextCount(BigInt(`0x${countOf(previous)}`));
}

export function isSameEpisode(eventId: string, other: string): boolean {
  return eventId.startsWith(other.slice(0, HALF_DIGITS));
}

/** Sorts events of equal time into the order in which they happened. */
export function countOf(eventId: string): string {
  return eventId.slice(HALF_DIGITS);
}

/** The count is at least the time in ticks, so it also exceeds the ids that a crash has lost. */
function nextCount(previous: bigint): string {
  lastCount = largest(lastCount + 1n, previous + 1n, now());
  return lastCount.toString(16).padStart(HALF_DIGITS, "0");
}

function largest(...counts: bigint[]): bigint {
  return counts.reduce((a, b) => (b > a ? b : a));
}
