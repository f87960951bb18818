import { StatusCodes } from "node-opcua";
import { TICKS_PER_SECOND, type Ticks } from "../../common/time.js";
import { givenTime } from "../encoding/date-time.js";
import { ReadRefused } from "./read.js";

/** What the times and the count of a raw or an event read select (Part 11, 6.5.3.2). */
export interface TimeDomain {
  /** Where the read begins; always included. */
  readonly start: Ticks;
  /** Where it ends; absent if the count alone ends it. */
  readonly end: Ticks | undefined;
  /** The same range, in the form that history accepts. */
  readonly range: { readonly from?: Ticks; readonly to?: Ticks; readonly newestFirst: boolean };
  /** The client's limits on one page and on all pages together. */
  readonly perPage: number;
  readonly total: number;
}

export function timeDomainOf(details: {
  startTime: Date | null;
  endTime: Date | null;
  numValuesPerNode: number;
}): TimeDomain {
  const [start, end] = [givenTime(details.startTime), givenTime(details.endTime)];
  const perPage = details.numValuesPerNode || Infinity;
  if (start !== undefined && end !== undefined) {
    const range =
      start > end
        ? { from: end + 1n, to: start + 1n, newestFirst: true }
        : { from: start, to: start === end ? end + 1n : end, newestFirst: false };
    return { start, end, range, perPage, total: Infinity };
  }
  const only = start ?? end;
  if (only === undefined || perPage === Infinity) {
    throw new ReadRefused(StatusCodes.BadHistoryOperationInvalid);
  }
  const range =
    start === undefined ? { to: only + 1n, newestFirst: true } : { from: only, newestFirst: false };
  return { start: only, end: undefined, range, perPage, total: perPage };
}

/** With no end given, a missing bound is stamped a second beyond the last entry (Part 11, 4.6). */
export function missingEndOf({ end, range }: TimeDomain, latest: Ticks): Ticks {
  return end ?? latest + BigInt(range.newestFirst ? -TICKS_PER_SECOND : TICKS_PER_SECOND);
}
