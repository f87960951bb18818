// One signal's value for each interval. The number is HistoryRead's; the quality is stricter.
import { isBad, isGood, Quality, worse } from "../common/quality.js";
import type { Ticks } from "../common/time.js";
import { AGGREGATES } from "../history/aggregates/catalog.js";
import type { Result } from "../history/aggregates/interval.js";
import { remainderOf, runQuery, type ProcessedQuery } from "../history/aggregates/query.js";
import { Bit, DEFAULT_CONFIGURATION, Status } from "../history/aggregates/status.js";
import type { UnitChange } from "../history/history.js";
import { unitsBetween } from "../history/reading/units.js";
import { fixedUnitOf, meaningOf, type Meaning, type TableAggregate } from "./aggregates.js";
import { wordFor } from "./quality-words.js";
import type { StoredChannel, TimeRange } from "./selection.js";

const ROWS_PER_QUERY = 500;

export interface IntervalCell {
  readonly value: number | null;
  readonly quality: string;
  /** The signal's unit, not that of the aggregate. */
  readonly unit?: string | undefined;
  readonly touchesGap?: boolean;
}

export interface IntervalSource {
  readonly channel: StoredChannel;
  readonly aggregate: TableAggregate;
  readonly heldUntil: Ticks;
  /** Includes the units of the entries on either side of the range. */
  readonly units: readonly UnitChange[];
  /** Where the stored values are further apart than the intervals. */
  readonly tooCoarse: readonly TimeRange[];
}

/** The worst quality that was stored in an interval, or that applied at its start. */
interface Flaw {
  readonly worst: Quality;
  /** No part of the interval has a value. */
  readonly isTotal: boolean;
}

const NO_FLAW: Flaw = { worst: Quality.good, isTotal: false };

export class IntervalColumn {
  private readonly meaning: Meaning;
  /** An interval that reaches into one of these draws on values in two units. */
  private readonly seams: readonly TimeRange[];
  private query: ProcessedQuery | undefined;
  private waiting: Result[][] = [];

  constructor(
    private readonly source: IntervalSource,
    { from, to }: TimeRange,
    every: Ticks,
  ) {
    const { channel, aggregate, heldUntil } = source;
    this.meaning = meaningOf(aggregate);
    this.seams = fixedUnitOf(this.meaning) === undefined ? seamsOf(source) : [];
    this.query = {
      kind: "processed",
      aggregates: [aggregate, "WorstQuality2", "Start"],
      start: from,
      end: to,
      interval: every,
      limit: ROWS_PER_QUERY,
      stepped: channel.isStepped,
      heldUntil: channel.isStepped ? heldUntil : undefined,
      configuration: DEFAULT_CONFIGURATION,
    };
  }

  /** Call it for each interval in turn. */
  next(interval: TimeRange): IntervalCell {
    const [result, worst, first] = this.nextResults() as [Result, Result, Result];
    const { meaning } = this;
    const isPartial = (worst.quality & Bit.partial) !== 0;
    if (meaning === "time known" || meaning === "part known") {
      const quality = result.value === null ? "no data" : isPartial ? "partial" : "good";
      return { value: result.value, quality };
    }
    const flaw = worst.value === Quality.good ? NO_FLAW : this.flawOf(interval, worst);
    const touchesGap = flaw.worst === Quality.dataLost;
    const isCoarse = overlaps(this.source.tooCoarse, interval);
    if (flaw.isTotal || (isCoarse && isBad(flaw.worst)))
      return { value: null, quality: wordFor(flaw.worst), touchesGap };
    if (isCoarse) return this.thinnedCell(first);
    if (result.value === null) {
      const quality = wordFor(isGood(flaw.worst) ? Status.noData : flaw.worst);
      return { value: null, quality, touchesGap };
    }
    if (overlaps(this.seams, interval)) return { value: null, quality: "unit changed", touchesGap };
    const quality = this.qualityOf(result, flaw, isPartial, first.quality !== Status.noData);
    return { value: result.value, quality, unit: this.unitAt(interval.to - 1n), touchesGap };
  }

  private qualityOf(result: Result, flaw: Flaw, isPartial: boolean, hasEntry: boolean): string {
    const { channel, aggregate } = this.source;
    if (isBad(flaw.worst)) return "incomplete";
    if (!isGood(result.quality)) return isGood(flaw.worst) ? "uncertain" : wordFor(flaw.worst);
    // These two draw slopes between an output's steps, which it never had.
    const slopes = aggregate === "TimeAverage" || aggregate === "Total";
    if (channel.isStepped ? slopes : !hasEntry && this.meaning !== "count") return "interpolated";
    // What held at the start does not depend on how long the interval is.
    const isOfStart = aggregate === "StartBound" || aggregate === "Interpolative";
    return isPartial && !isOfStart ? "partial" : "good";
  }

  /** The minute's stored value, in the one interval that holds its time. */
  private thinnedCell({ value, time, quality }: Result): IntervalCell {
    const isShown = this.meaning === "level" && isGood(quality);
    return isShown ? { value, quality: "thinned", unit: this.unitAt(time) } : THINNED;
  }

  private flawOf({ from, to }: TimeRange, worst: Result): Flaw {
    const { view } = this.source.channel;
    const held = view.before(from + 1n)?.quality ?? Status.noData;
    // The interval lies before the first entry, or after all that is known.
    if (worst.value === null) return { worst: isBad(held) ? held : Status.noData, isTotal: true };
    const entries = view.summarize(from, to);
    return {
      worst: worse(held, entries?.worst ?? Quality.good),
      isTotal: isBad(held) && !entries?.usable,
    };
  }

  private unitAt(time: Ticks): string | undefined {
    return unitsBetween(this.source.units, time)[0];
  }

  private nextResults(): Result[] | undefined {
    if (this.waiting.length === 0 && this.query) {
      const { rows } = runQuery(this.source.channel.view, this.query);
      this.query = remainderOf(this.query, rows.length);
      this.waiting = rows.reverse();
    }
    return this.waiting.pop();
  }
}

const THINNED: IntervalCell = { value: null, quality: "thinned" };

/** A part of zero length counts as overlapped if it lies inside the interval. */
function overlaps(parts: readonly TimeRange[], { from, to }: TimeRange): boolean {
  return parts.some((part) => part.from < to && part.to > from);
}

/**
 * The periods in which a result would mix two units. An interpolated signal slopes from the last
 * value in one unit to the first in the next. For a stepped signal the period has zero length.
 */
function seamsOf({ channel: { view, isStepped }, aggregate, units }: IntervalSource): TimeRange[] {
  const bridgesGaps = "extrapolates" in AGGREGATES[aggregate];
  return units.slice(1).map(({ from: to }, before) => {
    if (bridgesGaps) {
      const last = view.summarize(units[before]?.from ?? to, to)?.good?.last;
      return { from: last?.time ?? to, to };
    }
    const last = view.before(to);
    const slopes = !isStepped && last !== undefined && last.value !== null;
    return { from: slopes ? last.time : to, to };
  });
}
