import type { Ticks } from "../../common/time.js";
import { emptyColumns, positionOf, timeAt } from "../format/columns.js";
import type { Page, Range } from "../history.js";
import type { Slice } from "./slices.js";

/** Offsets from a page's origin stay exact as numbers within this (14 years). */
const LONGEST_PAGE: Ticks = 2n ** 52n;
/** Bounds the memory of one read at 20 MB. */
export const MOST_ENTRIES = 1_000_000;

/** Takes a page from the slices of a range, which come in the order asked for. */
export function pageOf(slices: Iterable<Slice>, range: Range): Page {
  const isBackward = range.newestFirst ?? false;
  const limit = Math.max(1, Math.min(range.limit, MOST_ENTRIES));
  const taken: Slice[] = [];
  let count = 0;
  let origin: Ticks | undefined;
  /** The time of the last entry that the page may hold. */
  let horizon: Ticks | undefined;
  for (const { columns, start, end } of slices) {
    origin ??= timeAt(columns, isBackward ? end - 1 : start);
    horizon ??= isBackward ? origin - LONGEST_PAGE : origin + LONGEST_PAGE;
    const room = limit - count;
    if (room > 0 && room <= end - start) {
      const full = timeAt(columns, isBackward ? end - room : start + room - 1);
      if (isBackward ? full > horizon : full < horizon) horizon = full;
    }
    const edge = isBackward ? horizon : horizon + 1n;
    const cut = Math.max(start, Math.min(end, positionOf(columns, edge)));
    const part = isBackward ? { columns, start: cut, end } : { columns, start, end: cut };
    taken.push(part);
    count += part.end - part.start;
    if (part.end - part.start < end - start) {
      return {
        ...gather(taken, origin, count, isBackward),
        rest: isBackward ? { to: edge } : { from: edge, isContinued: true },
      };
    }
  }
  return { ...gather(taken, origin ?? 0n, count, isBackward), rest: undefined };
}

function gather(parts: Slice[], origin: Ticks, count: number, isBackward: boolean) {
  const { offsets, values, qualities } = emptyColumns(origin, count);
  let at = 0;
  for (const { columns, start, end } of isBackward ? parts.reverse() : parts) {
    values.set(columns.values.subarray(start, end), at);
    qualities.set(columns.qualities.subarray(start, end), at);
    shiftInto(offsets, at, columns.offsets.subarray(start, end), Number(columns.origin - origin));
    at += end - start;
  }
  if (isBackward) for (const column of [offsets, values, qualities]) column.reverse();
  return { origin, offsets, values, qualities };
}

function shiftInto(target: Float64Array, at: number, source: Float64Array, shift: number): void {
  for (let index = 0; index < source.length; index++)
    target[at + index] = (source[index] ?? 0) + shift;
}
