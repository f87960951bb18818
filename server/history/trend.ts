// The history of one signal, at the detail that a screen can draw.
import { TICKS_PER_MS, type Ticks } from "../common/time.js";
import type { History, Span } from "./history.js";
import { entryPieces, intervalPieces, withHighs, type Piece } from "./trend-pieces.js";
import { SeriesReads } from "./trend-reads.js";
import type { Trend, TrendPart, TrendRow } from "./trend-rows.js";
import { stretchesOf, type Stretch, type TrendSource } from "./trend-stretches.js";

export type { Span, TrendSource };

const INTERVALS = 1000n;
/** If an interval has more entries than this on average, the trend shows intervals, not entries. */
const MOST_ENTRIES = 3n;

export class TrendReader {
  private readonly interval: Ticks;

  /** `checkWanted` throws once the read should be abandoned. */
  constructor(
    private readonly history: History,
    private readonly source: TrendSource,
    private readonly span: Span,
    private readonly checkWanted: () => void,
  ) {
    this.interval = (span.to - span.from + INTERVALS - 1n) / INTERVALS;
  }

  async read(): Promise<Trend> {
    const parts: TrendPart[] = [];
    for (const stretch of await stretchesOf(this.history, this.source, this.span))
      parts.push(await this.partOf(stretch));
    return parts.filter(({ rows }) => rows.length > 0);
  }

  private async partOf(stretch: Stretch): Promise<TrendPart> {
    const { interval } = this;
    const { unit, basis, from, to } = stretch;
    const limit = Number(MOST_ENTRIES * ((to - from + interval - 1n) / interval));
    const entries = await this.piecesOf(stretch, (reads) => entryPieces(reads, stretch, limit));
    const pieces =
      entries ??
      (await this.piecesOf(stretch, (reads) => intervalPieces(reads, stretch, interval)));
    const intervalMs = entries ? 0 : Number(interval) / TICKS_PER_MS;
    return { unit, basis, intervalMs, rows: (pieces ?? []).map((piece) => this.rowOf(piece)) };
  }

  private async piecesOf(
    { lowSeries, highSeries }: Stretch,
    read: (reads: SeriesReads) => Promise<Piece[] | undefined>,
  ): Promise<Piece[] | undefined> {
    const of = (series: string) =>
      read(new SeriesReads(this.history, series, this.source.isStepped, this.checkWanted));
    const lows = await of(lowSeries);
    if (!lows || highSeries === lowSeries) return lows;
    const highs = await of(highSeries);
    return highs && withHighs(lows, highs);
  }

  private rowOf({ from, to, low, high, quality }: Piece): TrendRow {
    const offset = Number(from - this.span.from) / TICKS_PER_MS;
    return { offset, width: Number(to - from) / TICKS_PER_MS, low, high, quality };
  }
}
