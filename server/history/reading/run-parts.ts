// The entries of a range as they are stored, in the order of `slicesOf`, without making columns.
import type { Ticks } from "../../common/time.js";
import { timeAt } from "../format/columns.js";
import { chunkOf, gapRun, lengthOf, positionIn, timeIn, type Run } from "../format/runs.js";
import { compareTimes } from "./slices.js";
import type { Track } from "./track.js";

/** The entries of a run from position `start` up to, but not including, `end`. Never empty. */
export interface Part<Kind extends Run = Run> {
  readonly run: Kind;
  readonly start: number;
  readonly end: number;
}

/** The times with `from <= time < to`, and the direction in which they are read. */
export interface Course {
  readonly from: Ticks;
  readonly to: Ticks;
  readonly isBackward: boolean;
}

/** Steps through one track's entries in a range. */
class TrackWalk {
  /** What is left of the present chunk. The next part is the last in the list. */
  private parts: Part[] = [];
  /** The time at which that chunk ends, in the direction of the read. */
  private horizon: Ticks = 0n;
  private ordinal: number;

  constructor(
    private readonly track: Track,
    /** The track's place in recording order, which decides between equal times. */
    readonly rank: number,
    private readonly course: Course,
  ) {
    const { from, to, isBackward } = course;
    const reached = track.find(({ last }) => last >= (isBackward ? to : from));
    this.ordinal = isBackward ? Math.min(reached, track.chunks - 1) : reached;
  }

  /** The time of the next entry. */
  get time(): Ticks {
    const part = this.parts.at(-1);
    if (!part) return this.horizon;
    return timeIn(part.run, this.course.isBackward ? part.end - 1 : part.start);
  }

  /** Loads chunks until there is a next entry. Returns false if the track has no more. */
  fill(): boolean {
    while (this.parts.length === 0 && this.ordinal >= 0 && this.ordinal < this.track.chunks) {
      this.loadChunk();
    }
    return this.parts.length > 0;
  }

  /** Takes the next entry, and some or all of those before `rival`, another track's next time. */
  take(rival: Ticks | undefined): Part[] {
    const { isBackward } = this.course;
    if (rival === undefined || (isBackward ? rival < this.horizon : rival > this.horizon)) {
      return this.parts.splice(0).reverse();
    }
    const part = this.parts.pop();
    if (!part) return [];
    const { run, start, end } = part;
    const cut = isBackward
      ? Math.max(start, Math.min(end - 1, positionIn(run, rival + 1n)))
      : Math.min(end, Math.max(start + 1, positionIn(run, rival)));
    const earlier = { run, start, end: cut };
    const later = { run, start: cut, end };
    const left = isBackward ? earlier : later;
    if (left.start < left.end) this.parts.push(left);
    return [isBackward ? later : earlier];
  }

  private loadChunk(): void {
    const { track, ordinal } = this;
    const { from, to, isBackward } = this.course;
    const { runs, first, last } =
      track.chunk(ordinal) ?? chunkOf(0, [gapRun(timeAt(track.columns(ordinal), 0))]);
    const parts = runs.map((run) => ({
      run,
      start: first >= from ? 0 : positionIn(run, from),
      end: last < to ? lengthOf(run) : positionIn(run, to),
    }));
    this.parts = parts.filter(({ start, end }) => start < end);
    if (!isBackward) this.parts.reverse();
    this.horizon = isBackward ? first : last;
    const isLast = isBackward ? first < from : last >= to;
    this.ordinal = isLast ? -1 : ordinal + (isBackward ? -1 : 1);
  }
}

/**
 * Going backward, later parts come first. `tracks` are in recording order; where they overlap,
 * they are merged by time, so their parts may be single entries.
 */
export function* partsOf(tracks: readonly Track[], course: Course): Generator<Part> {
  const { from, to, isBackward } = course;
  const sign = isBackward ? -1 : 1;
  const order = (a: Ticks, b: Ticks) => sign * compareTimes(a, b);
  const waiting = tracks
    .map((track, rank) => ({ track, rank, time: isBackward ? track.last : track.first }))
    .filter(({ track }) => track.last >= from && track.first < to)
    .sort((a, b) => order(b.time, a.time));
  let walks: TrackWalk[] = [];
  for (;;) {
    walks = walks.filter((walk) => walk.fill());
    walks.sort((a, b) => order(a.time, b.time) || sign * (a.rank - b.rank));
    const [leader, second] = walks;
    const next = waiting.at(-1);
    if (next && (!leader || order(next.time, leader.time) <= 0)) {
      waiting.pop();
      walks.push(new TrackWalk(next.track, next.rank, course));
      continue;
    }
    if (!leader) return;
    const rival = second && (!next || order(second.time, next.time) < 0) ? second : next;
    yield* leader.take(rival?.time);
  }
}
