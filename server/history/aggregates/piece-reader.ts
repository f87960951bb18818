import type { Reading } from "../../common/reading.js";
import type { Ticks } from "../../common/time.js";
import { joinPieces, UNKNOWN, type Cuts, type Piece } from "./pieces.js";
import type { Reach, SummaryReader } from "./signal.js";
import type { Summary } from "./summary.js";

/** Answers as `series` would, but from the precomputed pieces wherever they are enough. */
export class PieceReader implements SummaryReader {
  private times: BigInt64Array = new BigInt64Array(0);
  private pieces: readonly Piece[] = [];
  /** The cut that was last asked about. The next is seldom far from it. */
  private place = 0;

  constructor(private readonly series: SummaryReader) {}

  get start(): Ticks | undefined {
    return this.series.start;
  }

  cutAt(cuts: Cuts): void {
    const pieces = this.series.summarizePieces?.(cuts);
    if (pieces) [this.times, this.pieces, this.place] = [cuts.times, pieces, 0];
  }

  summarize(from: Ticks, to: Ticks): Summary | undefined {
    const [start, end] = [this.placeOf(from), this.placeOf(to)];
    if (start === undefined || end === undefined) return this.series.summarize(from, to);
    let total: Piece;
    for (let at = start; at < end; at++) total = joinPieces(total, this.pieces[at]);
    return total === UNKNOWN ? this.series.summarize(from, to) : total;
  }

  before(time: Ticks): Reading<number> | undefined {
    const place = this.placeOf(time);
    const piece = place === undefined ? undefined : this.nearest(place - 1, -1);
    return piece ? piece.last : this.series.before(time);
  }

  atOrAfter(time: Ticks): Reading<number> | undefined {
    const place = this.placeOf(time);
    const piece = place === undefined ? undefined : this.nearest(place, 1);
    return piece ? piece.first : this.series.atOrAfter(time);
  }

  isPassedTwice(from: Ticks, to: Ticks): boolean {
    return this.series.isPassedTwice?.(from, to) ?? false;
  }

  mixesUnits(from: Ticks, to: Ticks, reach: Reach): boolean {
    return this.series.mixesUnits?.(from, to, reach) ?? false;
  }

  /** The first piece in a direction that has entries, if that is known. */
  private nearest(start: number, step: 1 | -1): Summary | undefined {
    for (let at = start; at >= 0 && at < this.pieces.length; at += step) {
      const piece = this.pieces[at];
      if (piece) return piece === UNKNOWN ? undefined : piece;
    }
    return undefined;
  }

  private placeOf(time: Ticks): number | undefined {
    const { times } = this;
    let { place } = this;
    while (place > 0 && (times[place] ?? time) > time) place--;
    while (place < times.length - 1 && (times[place] ?? time) < time) place++;
    this.place = place;
    return times[place] === time ? place : undefined;
  }
}
