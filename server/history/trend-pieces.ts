// The two ways in which one series fills a stretch of a trend: entry by entry, or by intervals.
// Neither ever interpolates, so each number is one that is stored.
import { isBad, isGap, Quality, worse } from "../common/quality.js";
import type { Reading } from "../common/reading.js";
import { earliest, latest, now, TICKS_PER_MS, type Ticks } from "../common/time.js";
import { Status } from "./aggregates/status.js";
import type { Span } from "./history.js";
import type { SeriesReads } from "./trend-reads.js";
import { contains, isHeld, type Stretch } from "./trend-stretches.js";

/** A sample's time comes from the card's clock, which may be this far ahead of the system's. */
const MOST_LEAD = BigInt(100 * TICKS_PER_MS);

type Entry = Reading<number>;

/** A row of a trend. A single moment ends where it begins. */
export interface Piece extends Span {
  readonly low: number | null;
  readonly high: number | null;
  readonly quality: Quality;
}

/** Undefined if the stretch has more than `limit` entries. */
export async function entryPieces(
  reads: SeriesReads,
  stretch: Stretch,
  limit: number,
): Promise<Piece[] | undefined> {
  const inside = await reads.allIn(stretch, limit);
  if (!inside) return undefined;
  const [before, after] = [await reads.before(stretch.from), await reads.from(stretch.to)];
  const entries = withGapAhead([...before, ...inside, ...after]);
  const pieces: Piece[] = [];
  entries.forEach((entry, at) => {
    const { time, value, quality } = entry;
    const content = { low: value, high: value, quality };
    if (!lasts(entry, stretch)) {
      if (contains(stretch.whole, time)) pieces.push({ from: time, to: time, ...content });
      return;
    }
    const end = entries[at + 1]?.time ?? endOfLast(entry, stretch, reads);
    const piece = { from: latest(time, stretch.from), to: earliest(end, stretch.to), ...content };
    const isRepeat = stretch.basis === "states" || isBad(quality);
    if (piece.from < piece.to) append(pieces, piece, isRepeat);
  });
  return pieces;
}

export async function intervalPieces(
  reads: SeriesReads,
  stretch: Stretch,
  interval: Ticks,
): Promise<Piece[]> {
  let [holding] = await reads.before(stretch.from);
  const intervals = await reads.intervalsIn(stretch, interval);
  const last = intervals.findLast((each) => each.last)?.last ?? holding;
  const goesOn = (await reads.from(stretch.to)).length > 0;
  const end = goesOn || !last ? stretch.to : endOfLast(last, stretch, reads);
  const pieces: Piece[] = [];
  for (const { from, to, first, last: closing, least, greatest, worst } of intervals) {
    const carried =
      holding && first?.time !== from && lasts(holding, stretch) ? holding : undefined;
    holding = closing ?? holding;
    if (from >= end || (!first && !carried)) continue;
    const values = [least, greatest, carried?.value].filter((value) => typeof value === "number");
    const [low, high] =
      values.length > 0 ? [Math.min(...values), Math.max(...values)] : [null, null];
    // Aggregates mark overlapping timestamps with their own status. Map it to a stored quality.
    const own = worst === Status.subNormal ? Quality.subNormal : worst;
    const quality = worse(carried?.quality ?? Quality.good, own);
    append(pieces, { from, to: earliest(to, end), low, high, quality }, !first || low === null);
  }
  return pieces;
}

function lasts({ quality }: Entry, { basis }: Stretch): boolean {
  return isBad(quality) || isHeld(basis);
}

/**
 * When the series' last entry ends. A gap lasts until now. So does a state or a Bad value, unless
 * recording has failed and may have missed a change.
 */
function endOfLast({ time, quality }: Entry, { basis }: Stretch, reads: SeriesReads): Ticks {
  const isOpen = isGap(quality) || (reads.isRecording && (basis === "states" || isBad(quality)));
  return isOpen ? latest(now(), time + 1n) : time + 1n;
}

/** After the clock was set back, older entries lie in the future. Inserts a gap before them. */
function withGapAhead(entries: Entry[]): Entry[] {
  const present = now();
  const ahead = entries.findIndex(({ time }) => time > present + MOST_LEAD);
  const last = entries[ahead - 1];
  if (!last) return entries;
  const time = latest(present, last.time + 1n);
  return entries.toSpliced(ahead, 0, { time, value: null, quality: Quality.dataLost });
}

/** With `mayJoin`, a piece that has the last one's values and quality only extends that piece. */
function append(pieces: Piece[], piece: Piece, mayJoin: boolean): void {
  const last = pieces.at(-1);
  const isSame = last?.low === piece.low && last.high === piece.high;
  if (mayJoin && isSame && last.to === piece.from && last.quality === piece.quality)
    pieces[pieces.length - 1] = { ...last, to: piece.to };
  else pieces.push(piece);
}

/**
 * Sets the `high` of each piece of `Min` to the greatest `Max` in its time. The pieces may not line
 * up, because one series can be thinned before the other.
 */
export function withHighs(lows: readonly Piece[], highs: readonly Piece[]): Piece[] {
  let start = 0;
  return lows.map((piece) => {
    while ((highs[start]?.to ?? piece.to) <= piece.from) start++;
    let high = -Infinity;
    for (let at = start; (highs[at]?.from ?? piece.to) < piece.to; at++)
      high = Math.max(high, highs[at]?.high ?? high);
    if (piece.low === null) return piece;
    if (high > -Infinity) return { ...piece, high };
    return { ...piece, low: null, high: null, quality: Quality.dataLost };
  });
}
