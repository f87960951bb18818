import type { Ticks } from "../../common/time.js";
import { emptyColumns, positionOf, timeAt, type Columns } from "../format/columns.js";
import type { Track } from "./track.js";

/** The entries of `columns` from position `start` up to, but not including, `end`. Never empty. */
export interface Slice {
  readonly columns: Columns;
  readonly start: number;
  readonly end: number;
}

export function compareTimes(a: Ticks, b: Ticks): number {
  return a < b ? -1 : Number(a > b);
}

/** Steps through one track's entries in a range. */
class Walk {
  slice: Slice | undefined;
  private ordinal: number;

  constructor(
    private readonly track: Track,
    /** The track's place in recording order, which decides between equal times. */
    readonly rank: number,
    private readonly from: Ticks,
    private readonly to: Ticks,
    private readonly isBackward: boolean,
  ) {
    this.ordinal = isBackward
      ? track.find(({ last }) => last >= to)
      : track.find(({ last }) => last >= from);
    if (isBackward) this.ordinal = Math.min(this.ordinal, track.chunks - 1);
  }

  /** Loads chunks until there is a slice. Returns false if the track has no more. */
  fill(): boolean {
    while (!this.slice && this.ordinal >= 0 && this.ordinal < this.track.chunks) {
      const columns = this.track.columns(this.ordinal);
      const [start, end] = [positionOf(columns, this.from), positionOf(columns, this.to)];
      if (start < end) this.slice = { columns, start, end };
      const isLast = this.isBackward ? start > 0 : end < columns.offsets.length;
      this.ordinal = isLast ? -1 : this.ordinal + (this.isBackward ? -1 : 1);
    }
    return this.slice !== undefined;
  }

  /** The time of the last entry that the slice will give. */
  get horizon(): Ticks {
    if (!this.slice) return 0n;
    return timeAt(this.slice.columns, this.isBackward ? this.slice.start : this.slice.end - 1);
  }

  /** Takes the entries before `edge`, or from `edge` on when going backward. */
  take(edge: Ticks): Slice[] {
    if (!this.slice) return [];
    const { columns, start, end } = this.slice;
    const cut = Math.max(start, Math.min(end, positionOf(columns, edge)));
    const earlier = start < cut ? { columns, start, end: cut } : undefined;
    const later = cut < end ? { columns, start: cut, end } : undefined;
    const taken = this.isBackward ? later : earlier;
    this.slice = this.isBackward ? earlier : later;
    return taken ? [taken] : [];
  }
}

/**
 * The entries of a range as slices, each in time order. Going backward, later slices come first.
 * `tracks` are in recording order; where they overlap, they are merged.
 */
export function* slicesOf(
  tracks: readonly Track[],
  from: Ticks,
  to: Ticks,
  isBackward: boolean,
): Generator<Slice> {
  const sign = isBackward ? -1 : 1;
  const waiting = tracks
    .map((track, rank) => ({ track, rank, entry: isBackward ? track.last : track.first }))
    .filter(({ track }) => track.last >= from && track.first < to)
    .sort((a, b) => sign * compareTimes(b.entry, a.entry));
  let walks: Walk[] = [];
  for (;;) {
    walks = walks.filter((walk) => walk.fill());
    // Yield only up to the end of the slice that ends first: its track may continue from there.
    const [leader] = walks.toSorted(
      (a, b) => sign * (compareTimes(a.horizon, b.horizon) || a.rank - b.rank),
    );
    const next = waiting.at(-1);
    if (next && (!leader || sign * compareTimes(next.entry, leader.horizon) <= 0)) {
      waiting.pop();
      walks.push(new Walk(next.track, next.rank, from, to, isBackward));
      walks.sort((a, b) => a.rank - b.rank);
      continue;
    }
    if (!leader) return;
    const { horizon, rank } = leader;
    const parts = walks.flatMap((walk) => {
      const isTieEarlier = isBackward ? walk.rank < rank : walk.rank <= rank;
      return walk.take(isTieEarlier ? horizon + 1n : horizon);
    });
    yield parts.reduce(interleave);
  }
}

/** Merges two slices by time. Where times are equal, the entries of `a` come first. */
function interleave(a: Slice, b: Slice): Slice {
  const length = a.end - a.start + (b.end - b.start);
  const merged = emptyColumns(a.columns.origin, length);
  const shift = Number(b.columns.origin - a.columns.origin);
  const hasRecords = a.columns.records.length + b.columns.records.length > 0;
  let [inA, inB] = [a.start, b.start];
  for (let at = 0; at < length; at++) {
    const offsetA = inA < a.end ? (a.columns.offsets[inA] ?? 0) : Infinity;
    const offsetB = inB < b.end ? (b.columns.offsets[inB] ?? 0) + shift : Infinity;
    const source = offsetA <= offsetB ? a.columns : b.columns;
    const position = offsetA <= offsetB ? inA++ : inB++;
    merged.offsets[at] = Math.min(offsetA, offsetB);
    merged.values[at] = source.values[position] ?? 0;
    merged.qualities[at] = source.qualities[position] ?? 0;
    if (hasRecords) merged.records[at] = source.records[position];
  }
  return { columns: merged, start: 0, end: length };
}
