import { isGood, type Quality } from "../../common/quality.js";
import type { Reading } from "../../common/reading.js";
import type { Ticks } from "../../common/time.js";
import type { Cuts, Piece } from "./pieces.js";
import { Status, type AggregateConfiguration } from "./status.js";
import { Severity, severityOf } from "./summary.js";
import type { Statistics, Summary, TimedValue } from "./summary.js";

/** One stored series, as the aggregates read it. */
export interface SummaryReader {
  /** The time of the first entry, where that is known without reading it. */
  readonly start?: Ticks | undefined;
  /** Summarises the entries with from <= time < to. Cheap for any width. */
  summarize(from: Ticks, to: Ticks): Summary | undefined;
  /** The same as `summarize` from each cut to the next, but faster. */
  summarizePieces?(cuts: Cuts): Piece[];
  before(time: Ticks): Reading<number> | undefined;
  atOrAfter(time: Ticks): Reading<number> | undefined;
  /**
   * Whether the range, or the entries on either side of it, has values from two recording periods.
   * Their timestamps overlap after the clock was set back.
   */
  isPassedTwice?(from: Ticks, to: Ticks): boolean;
  /** Whether a result over the range draws on values of two units. */
  mixesUnits?(from: Ticks, to: Ticks, reach: Reach): boolean;
}

/** What a result draws on: the entries in a range, also the one before, or also the one after. */
export type Reach = "entries" | "stepped" | "sloped";

/** How to read a series between and after its entries. */
export interface Interpretation {
  /** Whether a value holds until the next one, rather than sloping towards it. */
  readonly stepped: boolean;
  /** For a series that records only changes: the time up to which its last entry still holds. */
  readonly heldUntil?: Ticks;
  readonly configuration: AggregateConfiguration;
}

/** The value of a series at some time. */
export interface Bound extends Reading<number> {
  readonly isRaw: boolean;
}

/** Beyond every time that a store can hold, yet within a 64-bit integer. */
const ALL_TIME: Ticks = 1n << 62n;
/** A search for an accepted entry looks this far at first, and then ever farther. */
const FIRST_SEARCH_WIDTH: Ticks = 200_000n;
const SEARCH_GROWTH = 64n;

/** A series as a function of time: the two kinds of bounding values of Part 13. */
export class Signal {
  readonly stepped: boolean;
  readonly configuration: AggregateConfiguration;
  /** The data lies in [start, end). Both are 0 if there is none. */
  readonly start: Ticks;
  readonly end: Ticks;

  constructor(
    readonly reader: SummaryReader,
    { stepped, heldUntil, configuration }: Interpretation,
  ) {
    this.stepped = stepped;
    this.configuration = configuration;
    const start = reader.start ?? reader.atOrAfter(-ALL_TIME)?.time;
    const last = reader.before(ALL_TIME);
    const isHeld = last !== undefined && heldUntil !== undefined && heldUntil > last.time;
    this.start = start ?? 0n;
    this.end = last ? (isHeld ? heldUntil : last.time) + 1n : 0n;
  }

  /** The statistics of the entries that the configuration does not count as Bad. */
  accepted(summary: Summary | undefined): Statistics | undefined {
    return this.configuration.treatUncertainAsBad ? summary?.good : summary?.usable;
  }

  /** The last entry at or before a time. Of several at one time, the last is the one that holds. */
  entryHolding(time: Ticks): Reading<number> | undefined {
    return this.reader.before(time + 1n);
  }

  /** Part 13, 3.1.9: from the nearest entries, whatever their quality. */
  simpleBound(time: Ticks, strict = this.configuration.treatUncertainAsBad): Bound {
    const entry = time < this.end ? this.entryHolding(time) : undefined;
    const before = acceptedValue(entry, strict);
    if (!entry || !before) return missing(time);
    if (entry.time === time) return { ...entry, isRaw: true };
    const next = this.stepped ? undefined : this.reader.atOrAfter(time);
    const after = acceptedValue(next, strict);
    const isSound = isGood(entry.quality) && (!next || isGood(next.quality));
    return estimate(time, after ? along(before, after, time) : before.value, isSound);
  }

  /** Part 13, 3.1.8: from the nearest accepted entries, passing over the others. */
  interpolatedBound(time: Ticks, stepped = this.stepped): Bound {
    const strict = this.configuration.treatUncertainAsBad;
    const entry = this.entryHolding(time);
    const nearest = acceptedValue(entry, strict);
    if (entry?.time === time && nearest) return { ...entry, isRaw: true };
    const before = nearest ?? this.acceptedBefore(time + 1n);
    if (!entry || !before) return missing(time);
    if (time >= this.end) return estimate(time, this.extrapolate(before, time), false);

    const next = stepped ? undefined : this.reader.atOrAfter(time + 1n);
    if (!next) return estimate(time, before.value, isGood(entry.quality));
    const after = acceptedValue(next, strict) ?? this.acceptedFrom(time + 1n);
    const value = after ? along(before, after, time) : this.extrapolate(before, time);
    return estimate(time, value, isGood(entry.quality) && isGood(next.quality));
  }

  /** The last accepted entry before a time. */
  acceptedBefore(time: Ticks): TimedValue | undefined {
    const entry = this.reader.before(time);
    const nearest = acceptedValue(entry, this.configuration.treatUncertainAsBad);
    if (!entry || nearest) return nearest;
    let to = entry.time + 1n;
    for (let width = FIRST_SEARCH_WIDTH; to > this.start; width *= SEARCH_GROWTH) {
      const from = to - width > this.start ? to - width : this.start;
      const found = this.accepted(this.reader.summarize(from, to));
      if (found) return found.last;
      to = from;
    }
    return undefined;
  }

  private acceptedFrom(time: Ticks): TimedValue | undefined {
    let from = time;
    for (let width = FIRST_SEARCH_WIDTH; from < this.end; width *= SEARCH_GROWTH) {
      const to = from + width < this.end ? from + width : this.end;
      const found = this.accepted(this.reader.summarize(from, to));
      if (found) return found.first;
      from = to;
    }
    return undefined;
  }

  private extrapolate(last: TimedValue, time: Ticks): number {
    const slopes = this.configuration.useSlopedExtrapolation && !this.stepped;
    const previous = slopes ? this.acceptedBefore(last.time) : undefined;
    return previous ? along(previous, last, time) : last.value;
  }
}

function acceptedValue(
  entry: Reading<number> | undefined,
  strict: boolean,
): TimedValue | undefined {
  const limit = strict ? Severity.good : Severity.uncertain;
  if (!entry || entry.value === null || severityOf(entry.quality) > limit) return undefined;
  return { time: entry.time, value: entry.value };
}

/** The value at a time on the line through two points. */
function along(from: TimedValue, to: TimedValue, time: Ticks): number {
  const share = Number(time - from.time) / Number(to.time - from.time);
  return from.value + (to.value - from.value) * share;
}

function estimate(time: Ticks, value: number, isSound: boolean): Bound {
  const quality: Quality = isSound ? Status.good : Status.subNormal;
  return { time, value, quality, isRaw: false };
}

export function missing(time: Ticks): Bound {
  return { time, value: null, quality: Status.noData, isRaw: false };
}
