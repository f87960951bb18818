import { Quality } from "../../common/quality.js";
import type { Ticks } from "../../common/time.js";
import type { Cuts, Piece } from "../aggregates/pieces.js";
import { summarize, type EntryRun, type Summary } from "../aggregates/summary.js";
import type { Caption } from "../format/caption.js";
import { columnsOf, positionOf, type Columns } from "../format/columns.js";
import type { Conversions } from "../format/conversions.js";
import { chunkOf, gapRun, type Chunk, type RunForm, type Stretch } from "../format/runs.js";
import type { Tenure } from "../format/tenure.js";

/** Chunks of one series that follow each other in time, on disk or in memory. */
export interface Track extends Stretch {
  readonly chunks: number;
  readonly tenure: Tenure | undefined;
  readonly caption: Caption | undefined;
  /** Whether its live values have become one a minute. */
  readonly isThinned?: boolean;
  /**
   * The ordinal of the first chunk for which `isReached` is true, or `chunks` if there is none.
   * `isReached` must be true for all later chunks too.
   */
  find(isReached: (stretch: Stretch) => boolean): number;
  /** Undefined if it cannot be read. Its runs may be joined, unless `form` says otherwise. */
  chunk(ordinal: number, form?: RunForm): Chunk | undefined;
  /** A chunk that cannot be read is one Bad_DataLost entry. */
  columns(ordinal: number): Columns;
  summarize(from: Ticks, to: Ticks): Summary | undefined;
  /** The same as `summarize` from each cut to the next, but faster. Undefined if that fails. */
  summarizePieces?(cuts: Cuts): Piece[] | undefined;
  /** Frees the track's caches, for a reader that lives long. */
  forget?(): void;
}

export function summarizeBetween(columns: EntryRun, from: Ticks, to: Ticks): Summary | undefined {
  return summarize(columns, positionOf(columns, from), positionOf(columns, to));
}

export function endsInGap(track: Track): boolean {
  return track.columns(track.chunks - 1).qualities.at(-1) === Quality.dataLost;
}

/** Whether the track runs through a time, but its chunk there cannot be read. */
export function isLostAt(track: Track, time: Ticks): boolean {
  if (track.first >= time || track.last < time) return false;
  const reached = track.find(({ last }) => last >= time);
  return track.chunk(Math.min(reached, track.chunks - 1)) === undefined;
}

export function gapTrack(time: Ticks, conversions: Conversions): Track {
  return memoryTrack(chunkOf(0, [gapRun(time)]), conversions);
}

/** The track of a chunk that is not sealed yet. */
export function memoryTrack(chunk: Chunk, conversions: Conversions): Track {
  const { first, last, index, count, tenure, caption } = chunk;
  let decoded: Columns | undefined;
  const columns = () => (decoded ??= columnsOf(chunk, conversions));
  return {
    first,
    last,
    index,
    count,
    tenure,
    caption,
    chunks: 1,
    find: (isReached) => (isReached(chunk) ? 0 : 1),
    chunk: () => chunk,
    columns,
    summarize: (from, to) => summarizeBetween(columns(), from, to),
  };
}
