import { isBad, type Quality } from "../../common/quality.js";
import type { Reading } from "../../common/reading.js";
import type { Ticks } from "../../common/time.js";
import { missing, type Bound, type Signal } from "./signal.js";
import { Bit, Status, statusByShare, withBits } from "./status.js";
import { mergeSummaries, summaryOf, type Summary } from "./summary.js";

export type Result = Reading<number>;

/** One processing interval. It includes its start and excludes its end, in either direction. */
export class Interval {
  readonly early: Ticks;
  readonly late: Ticks;
  /** Its entries are those with `from <= time < to`. */
  readonly from: Ticks;
  readonly to: Ticks;
  /** True if all of it lies before the first entry, or after the end of the data. */
  readonly isBeforeData: boolean;
  readonly isAfterData: boolean;
  /** Where time-weighted aggregates stop: at `late`, or sooner if the data ends. */
  readonly coveredUntil: Ticks;
  private readonly partialBit: number;
  private summarized?: { entries: Summary | undefined };

  constructor(
    readonly signal: Signal,
    readonly start: Ticks,
    readonly end: Ticks,
    isShort: boolean,
  ) {
    const isForward = start < end;
    [this.early, this.late] = isForward ? [start, end] : [end, start];
    [this.from, this.to] = isForward ? [start, end] : [end + 1n, start + 1n];
    this.isBeforeData = signal.start === signal.end || this.to <= signal.start;
    this.isAfterData = this.from >= signal.end;
    this.coveredUntil = this.late < signal.end ? this.late : signal.end;
    const isPartial = isShort || this.from < signal.start || this.to > signal.end;
    this.partialBit = isPartial ? Bit.partial : 0;
  }

  /** The raw entries. Summarized on first use, since some aggregates need only bounds. */
  get entries(): Summary | undefined {
    this.summarized ??= { entries: this.signal.reader.summarize(this.from, this.to) };
    return this.summarized.entries;
  }

  /** The ticks that the data could have covered. */
  get width(): number {
    return Number(this.coveredUntil - this.early);
  }

  /** The entries, with a bound added at the early edge unless an entry lies there. */
  opened(boundAt: (time: Ticks) => Reading<number>): Summary {
    const { entries } = this;
    if (entries?.first.time === this.early) return entries;
    return mergeSummaries(summaryOf(boundAt(this.early)), entries);
  }

  /** The entries between two bounds, so that their segments span the interval. */
  closed(boundAt: (time: Ticks) => Reading<number>, until = this.coveredUntil): Summary {
    const opened = this.opened(boundAt);
    return opened.last.time === until ? opened : mergeSummaries(opened, summaryOf(boundAt(until)));
  }

  withSimpleBounds(): Summary {
    return this.closed((time) => this.signal.simpleBound(time));
  }

  /** The status by the share of Good and of Bad entries. */
  statusByCount(): Quality {
    const { entries, signal } = this;
    const total = entries?.count ?? 0;
    const bad = total - (signal.accepted(entries)?.count ?? 0);
    return statusByShare({ good: entries?.good?.count ?? 0, bad, total }, signal.configuration);
  }

  /** The status by the share of Good and of Bad time, given the entries with their bounds. */
  statusByTime(curve: Summary): Quality {
    const { configuration, stepped } = this.signal;
    const accepted = this.signal.accepted(curve);
    // A slope towards a value that is not Good is itself Uncertain (Part 13, 5.4.3.2.2).
    const losesCuts = configuration.treatUncertainAsBad && !stepped;
    const good = accepted ? accepted.duration - (losesCuts ? accepted.cutDuration : 0) : 0;
    return statusByShare({ good, bad: this.width - good, total: this.width }, configuration);
  }

  /** A result, with the Partial bit if the interval is partial. A Bad result has no value. */
  result(value: number | null, status: Quality, bits: number, time = this.start): Result {
    const quality = withBits(status, bits | this.partialBit);
    return { time, value: isBad(status) ? null : value, quality };
  }

  calculated(value: number | null, status: Quality = Status.good): Result {
    return this.result(value, status, Bit.calculated);
  }

  noData(): Result {
    return resultOfBound(missing(this.start));
  }
}

export function bitOfBound(bound: Bound): number {
  return bound.isRaw || bound.value === null ? Bit.raw : Bit.interpolated;
}

export function resultOfBound(bound: Bound): Result {
  const { time, value, quality } = bound;
  return { time, value, quality: withBits(quality, bitOfBound(bound)) };
}
