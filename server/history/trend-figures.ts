// The figures of one signal over a span, for a report. No figure mixes values of two units.
import type { Reading } from "../common/reading.js";
import { TICKS_PER_MS, TICKS_PER_SECOND, type Ticks } from "../common/time.js";
import { THINNED_INTERVAL_MS } from "./budget.js";
import type { History, Span } from "./history.js";
import { foundIn, SeriesReads } from "./trend-reads.js";
import type { Figures, Trend } from "./trend-rows.js";
import { contains, isThinned, stretchesOf, type TrendSource } from "./trend-stretches.js";

/** A write is audited once it is saved to disk, which may be this long after it took effect. */
export const AUDIT_LAG = BigInt(5 * TICKS_PER_SECOND);
/** A total's drop at a reset is looked for within AUDIT_LAG, and some entries on either side. */
const NEAR_RESET = { entries: 4, mostEntries: 10_000 };
/** A reset this far outside a span may still be mixed into a thinned value inside it. */
export const RESET_MARGIN = BigInt(2 * THINNED_INTERVAL_MS * TICKS_PER_MS);

export interface FigureSource extends TrendSource {
  /** The series of its live values. */
  readonly values: string;
  readonly isLine: boolean;
  /** Only for a total: the times of its resets, or null if they are no longer known. */
  readonly resets?: readonly Ticks[] | null | undefined;
}

interface UnitSpan extends Span {
  readonly unit: string;
}

export class FigureReader {
  private readonly reads: SeriesReads;

  constructor(
    private readonly history: History,
    private readonly source: FigureSource,
    private readonly span: Span,
    checkWanted: () => void,
  ) {
    // A live value is the mean from its time until the next, so steps give the exact average.
    this.reads = new SeriesReads(history, source.values, true, checkWanted);
  }

  /** `trend` is that of the same span. The extremes are taken from it, so the two agree. */
  async read(trend: Trend): Promise<Figures[]> {
    const figures: Figures[] = [];
    for (const span of await this.unitSpans()) figures.push(await this.figuresOf(span, trend));
    return figures;
  }

  private async unitSpans(): Promise<UnitSpan[]> {
    const spans: UnitSpan[] = [];
    for (const { from, to, unit } of await stretchesOf(this.history, this.source, this.span)) {
      const open = spans.at(-1)?.unit === unit ? spans.pop() : undefined;
      spans.push({ from: open?.from ?? from, to, unit });
    }
    return spans;
  }

  private async figuresOf(span: UnitSpan, trend: Trend): Promise<Figures> {
    const { isLine, resets } = this.source;
    const [offset, end] = [this.offsetOf(span.from), this.offsetOf(span.to)];
    const [average, goodMs, onMs, changes] = (
      await this.reads.aggregate(span, [
        "TimeAverage2",
        "DurationGood",
        "DurationInStateNonZero",
        "Changes",
      ])
    ).map(({ value }) => value);
    return {
      ...{ unit: span.unit, offset, ...extremesIn(trend, offset, end) },
      average: average ?? null,
      goodShare: (goodMs ?? 0) / (Number(span.to - span.from) / TICKS_PER_MS),
      ...(isLine && { line: { onMs: onMs ?? 0, changes: changes ?? 0 } }),
      ...(resets !== undefined && { total: await this.totalIn(span, resets) }),
    };
  }

  private async totalIn(span: Span, resets: readonly Ticks[] | null): Promise<Figures["total"]> {
    const count = resets && resets.filter((time) => contains(span, time)).length;
    // An entry exactly at the end counts for this span, unless a span in another unit starts there.
    const closed = { from: span.from, to: span.to === this.span.to ? span.to + 1n : span.to };
    const inner = await this.reads.aggregate(closed, ["FirstValue", "LastValue"]);
    const holding = await this.reads.before(span.from + 1n);
    const known = [...holding, ...inner.flatMap((each) => foundIn(each) ?? [])].filter(hasValue);
    const [first, last] = [known[0], known.at(-1)];
    if (!first || !last) return { gained: null, resets: count };
    const falls = await this.fallsNear(resets ?? [], { from: first.time + 1n, to: last.time + 1n });
    return { gained: last.value - first.value + falls, resets: count };
  }

  /**
   * The sum of the total's drops at its resets. In thinned history a drop has two steps, because
   * the mean of that minute lies between the values before and after.
   */
  private async fallsNear(resets: readonly Ticks[], within: Span): Promise<number> {
    const falls = new Map<Ticks, number>();
    for (const reset of resets) {
      const near = { from: reset - AUDIT_LAG, to: reset };
      const entries = [
        ...(await this.reads.before(near.from, NEAR_RESET.entries)),
        ...((await this.reads.allIn(near, NEAR_RESET.mostEntries)) ?? []),
        ...(await this.reads.from(near.to, NEAR_RESET.entries)),
      ].filter(hasValue);
      entries.forEach(({ time, value }, at) => {
        const before = entries[at - 1]?.value ?? value;
        const hasFallen = Math.abs(value) < Math.abs(before);
        if (hasFallen && contains(within, time)) falls.set(time, before - value);
      });
    }
    return [...falls.values()].reduce((sum, fall) => sum + fall, 0);
  }

  private offsetOf(time: Ticks): number {
    return Number(time - this.span.from) / TICKS_PER_MS;
  }
}

function hasValue(entry: Reading<number>): entry is Reading<number> & { value: number } {
  return entry.value !== null;
}

function extremesIn(trend: Trend, from: number, to: number) {
  const rows = trend.flatMap(({ rows: all, basis }) =>
    all.flatMap(({ offset, low, high }) =>
      low === null || high === null || offset < from || offset >= to ? [] : { low, high, basis },
    ),
  );
  return {
    least: rows.length > 0 ? Math.min(...rows.map(({ low }) => low)) : null,
    greatest: rows.length > 0 ? Math.max(...rows.map(({ high }) => high)) : null,
    isThinned: rows.some(({ basis }) => isThinned(basis)),
  };
}
