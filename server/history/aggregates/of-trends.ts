// The aggregates of the console's trends and reports, which OPC UA does not offer. Part 13's either
// leave out Uncertain values or interpolate at the edges; these give only what is stored.
import type { Reading } from "../../common/reading.js";
import type { Aggregate } from "./catalog.js";
import type { Interval } from "./interval.js";
import { Status } from "./status.js";
import type { Statistics, Summary, TimedValue } from "./summary.js";

type Picker = (entries: Summary, interval: Interval) => Reading<number> | undefined;

/** Bad_NoData if there is nothing to pick. */
function ofEntries(pick: Picker): Aggregate {
  const compute = (interval: Interval) =>
    (interval.entries && pick(interval.entries, interval)) ?? interval.noData();
  return { type: "source", takesBoolean: true, uses: "entries", compute };
}

function ofValues(pick: (usable: Statistics, interval: Interval) => TimedValue): Aggregate {
  return ofEntries(({ usable }, interval) => {
    if (!usable) return undefined;
    const { time, value } = pick(usable, interval);
    return { time, value, quality: Status.good };
  });
}

/** A state that differs after a gap within the interval has changed once. */
function changes({ first, transitions }: Statistics, { signal, from }: Interval): TimedValue {
  const before = signal.reader.before(from)?.value ?? first.value;
  return { time: from, value: transitions + (before === first.value ? 0 : 1) };
}

export const TREND_AGGREGATES = {
  First: ofEntries(({ first }) => first),
  Last: ofEntries(({ last }) => last),
  /** The worst quality is returned as the result's quality, with no value. */
  Worst: ofEntries(({ worst }, { start }) => ({ time: start, value: null, quality: worst })),
  FirstValue: ofValues(({ first }) => first),
  LastValue: ofValues(({ last }) => last),
  Least: ofValues(({ min }) => min),
  Greatest: ofValues(({ max }) => max),
  Changes: ofValues(changes),
} satisfies Record<string, Aggregate>;

export type TrendAggregateName = keyof typeof TREND_AGGREGATES;
