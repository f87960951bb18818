// After the catalog was rebuilt, finds the holes in a series: the parts whose files are lost too.
import { TICKS_PER_MS, type Ticks } from "../../common/time.js";
import { holdsEvents, THINNED_INTERVAL_MS, type Tier } from "../budget.js";
import { ExtentTrack } from "../reading/extent-track.js";
import { Head, NO_ENTRIES } from "../writing/head.js";
import type { Archive } from "./archive.js";
import type { Ending } from "./catalog.js";
import type { Extent } from "./extent.js";

const MOST_THINNED_SPACING = BigInt(2 * THINNED_INTERVAL_MS * TICKS_PER_MS);

export interface Hole {
  readonly series: string;
  /** The times of the entries on either side. */
  readonly after: Ticks;
  readonly before: Ticks;
}

/** Gives each hole a gap, unless its series holds records or is in a gap already. */
export function markHoles(archive: Archive, series: string, tier: Tier): Hole[] {
  const holes: Hole[] = [];
  const extents = inRecordingOrder(archive, series);
  extents.forEach((next, at) => {
    const previous = extents[at - 1];
    if (!previous || previous.chunks === 0 || isFollowedBy(archive, previous, next)) return;
    if (next.chunks === 0) return;
    holes.push({ series, after: previous.last, before: next.first });
    if (!holdsEvents(tier) && tier !== "captures") addGap(archive, previous, next);
  });
  return holes;
}

/** How a series ends after an extent. A last chunk that cannot be read counts as a gap. */
export function endingOf(archive: Archive, extent: Extent): Ending {
  const track = new ExtentTrack(archive, extent);
  const head = new Head(NO_ENTRIES);
  const runs = track.chunk(track.chunks - 1)?.runs ?? [];
  for (const run of runs) head.append(run);
  return {
    next: sourceEndOf(archive, extent) ?? extent.index + extent.count,
    last: extent.last,
    due: runs.at(-1)?.kind === "codes" ? head.ending.due : null,
    isGap: runs.length === 0 || head.ending.isGap,
  };
}

function isThinned(archive: Archive, { segment }: Extent): boolean {
  return archive.segments.get(segment)?.tier === "thinned";
}

function sourceEndOf(archive: Archive, extent: Extent): number | undefined {
  if (!isThinned(archive, extent)) return undefined;
  return archive.read(extent.segment, (segment) => segment.sourceEnd(extent.series));
}

/** Thinned extents come first: they are the oldest, but their entry numbers do not show that. */
function inRecordingOrder(archive: Archive, series: string): Extent[] {
  const extents = archive.catalog.extentsOf(series);
  const thinned = extents.filter((extent) => isThinned(archive, extent));
  return [
    ...thinned.toSorted((a, b) => a.segment - b.segment),
    ...extents.filter((extent) => !isThinned(archive, extent)),
  ];
}

function isFollowedBy(archive: Archive, previous: Extent, next: Extent): boolean {
  const end = previous.index + previous.count;
  if (!isThinned(archive, previous)) return next.index <= end;
  if (next.segment === previous.segment) return true;
  const sourceEnd = sourceEndOf(archive, previous);
  // A file of an earlier release does not say what it was thinned from.
  if (sourceEnd === undefined) return next.first - previous.last <= MOST_THINNED_SPACING;
  if (!isThinned(archive, next)) return next.index <= sourceEnd;
  // A new thinned file continues the numbering of the last one. After a restart, it starts from the
  // entry number of the live values that it replaces.
  return next.index === end || next.index === sourceEnd;
}

/** Adds a gap: an extent without chunks, in the file of `previous`, so both expire together. */
function addGap(archive: Archive, previous: Extent, next: Extent): void {
  const { due, isGap } = endingOf(archive, previous);
  if (isGap) return;
  const { catalog } = archive;
  const time = due !== null && due < next.first ? due : previous.last + 1n;
  const index = previous.index + previous.count;
  const lastSlot = catalog
    .extentsIn(previous.segment)
    .reduce((last, { slot }) => Math.max(last, slot), 0);
  catalog.saveExtent({
    ...previous,
    slot: lastSlot + 1,
    first: time,
    last: time,
    index,
    count: isThinned(archive, previous) ? 1 : next.index - index,
    chunks: 0,
  });
}
