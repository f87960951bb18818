// The fast path of a read. `pageOf` makes columns of each chunk and then copies them into the page;
// this takes the page's runs first, and makes columns of them once.
import type { Ticks } from "../../common/time.js";
import { columnsOf, timeAt } from "../format/columns.js";
import type { Conversions } from "../format/conversions.js";
import {
  chunkOf,
  lengthOf,
  LONGEST_CHUNK,
  positionIn,
  runsBetween,
  timeIn,
} from "../format/runs.js";
import type { Chunk, Run } from "../format/runs.js";
import type { Page, Range } from "../history.js";
import { MOST_ENTRIES } from "./page.js";
import { compareTimes } from "./slices.js";
import type { Track } from "./track.js";

/**
 * The page that `pageOf` would give. Undefined unless it goes forward through one track alone,
 * meets no damage, and does not end among entries of one time.
 */
export function pageOfRuns(
  tracks: readonly Track[],
  { from, to, limit, newestFirst }: Range,
  conversions: Conversions,
): Page | undefined {
  if (newestFirst || from === undefined || limit < 1 || limit > MOST_ENTRIES) return undefined;
  const [track, next] = tracks
    .filter(({ first, last }) => last >= from && (to === undefined || first < to))
    .sort((a, b) => compareTimes(a.first, b.first));
  // One entry beyond the page tells whether the range goes on.
  const runs = track && runsOf(track, from, to ?? track.last + 1n, limit + 1);
  if (!runs?.length) return undefined;
  const taken = chunkOf(0, runs);
  const hasMore = taken.count > limit;
  if (next && (!hasMore || next.first <= taken.last)) return undefined;
  if (taken.last - taken.first >= LONGEST_CHUNK) return undefined;

  const columns = columnsOf(taken, conversions);
  const { origin, offsets, values, qualities } = columns;
  if (hasMore && offsets[limit] === offsets[limit - 1]) return undefined;
  return {
    origin,
    offsets: offsets.subarray(0, limit),
    values: values.subarray(0, limit),
    qualities: qualities.subarray(0, limit),
    rest: hasMore ? { from: timeAt(columns, limit - 1) + 1n, isContinued: true } : undefined,
  };
}

/** The runs of a range's first entries; undefined if a chunk cannot be read. */
function runsOf(track: Track, from: Ticks, to: Ticks, most: number): Run[] | undefined {
  const runs: Run[] = [];
  let left = most;
  const start = track.find(({ last }) => last >= from);
  for (let ordinal = start; ordinal < track.chunks && left > 0; ordinal++) {
    const chunk = track.chunk(ordinal);
    if (!chunk) return undefined;
    const first = indexAt(chunk, from);
    const count = Math.min(left, Math.max(0, indexAt(chunk, to) - first));
    runs.push(...runsBetween(chunk, first, first + count));
    left -= count;
    if (chunk.last >= to) break;
  }
  return runs;
}

/** The number of a chunk's first entry at or after `time`, or of the entry after its last. */
function indexAt(chunk: Chunk, time: Ticks): number {
  if (time > chunk.last) return chunk.index + chunk.count;
  let index = chunk.index;
  if (time <= chunk.first) return index;
  for (const run of chunk.runs) {
    const length = lengthOf(run);
    if (timeIn(run, length - 1) >= time) return index + positionIn(run, time);
    index += length;
  }
  return index;
}
