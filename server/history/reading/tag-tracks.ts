// A tag has no entries of its own. Its history is put together from the signals that have had it.
import { Quality } from "../../common/quality.js";
import type { Ticks } from "../../common/time.js";
import type { Archive } from "../files/archive.js";
import type { Tenure } from "../format/tenure.js";
import {
  isSameTag,
  seriesKey,
  signalOf,
  tagSeries,
  type Assignment,
  type SignalKind,
  type TagPart,
} from "../tag-series.js";
import type { Head } from "../writing/head.js";
import { ExtentTrack } from "./extent-track.js";
import { endsInGap, gapTrack, memoryTrack, type Track } from "./track.js";

/** A series and its newest entries. */
export interface NamedHead {
  readonly name: string;
  readonly head: Head;
}

/** A series, and one tenure in which it had a tag. */
interface Borne {
  readonly series: string;
  readonly tenure: Tenure;
}

export interface TagTrack extends Borne {
  readonly track: Track;
}

/** The tracks of a part of a tag in recording order, with a gap wherever no signal had the tag. */
export function tagTracks(
  archive: Archive,
  heads: readonly NamedHead[],
  { tag, part }: TagPart,
  assignment: Assignment | undefined,
): TagTrack[] {
  const isWanted = ({ series, tenure }: Borne) =>
    isSameTag(tenure.tag, tag) && signalOf(series)?.part === part;
  const sealed = archive.catalog.extentsTagged(tag).flatMap((extent) => {
    const { series, tenure } = extent;
    return tenure ? [{ series, tenure, track: new ExtentTrack(archive, extent) }] : [];
  });
  const unsealed = unsealedOf(heads).map(({ series, tenure, chunk }) => ({
    series,
    tenure,
    track: memoryTrack(chunk, archive.conversions),
  }));
  const all = [...sealed, ...unsealed].filter(isWanted).sort(byTenure);
  const open = bearersOf(heads).find(isWanted);
  const tracks = ofOneKind(all, assignedKind(assignment, { tag, part }));
  return tracks.flatMap((each, at) => {
    const next = tracks[at + 1];
    const isContinued = (next ?? open)?.tenure.chain === each.tenure.chain;
    const end = isContinued && !hidesGap(each, next) ? undefined : endOf(each);
    return end === undefined
      ? [each]
      : [each, { ...each, track: gapTrack(end, archive.conversions) }];
  });
}

/** The time of the oldest entry of each part of each tag, by `seriesKey`. */
export function oldestOfTags(
  archive: Archive,
  heads: readonly NamedHead[],
  assignment: Assignment | undefined,
): Map<string, Ticks> {
  const unsealed = unsealedOf(heads).map((each) => ({ ...each, first: each.chunk.first }));
  const groups = new Map<string, TagPart & { starts: (Borne & { first: Ticks })[] }>();
  for (const start of [...archive.catalog.tagStarts(), ...unsealed].sort(byTenure)) {
    const [{ tag }, part = ""] = [start.tenure, signalOf(start.series)?.part];
    const key = seriesKey(tagSeries(tag, part));
    const group = groups.get(key) ?? { tag, part, starts: [] };
    group.starts.push(start);
    groups.set(key, group);
  }
  const oldest = new Map<string, Ticks>();
  for (const [key, group] of groups) {
    for (const { first } of ofOneKind(group.starts, assignedKind(assignment, group)))
      if (first <= (oldest.get(key) ?? first)) oldest.set(key, first);
  }
  return oldest;
}

function byTenure(a: Borne, b: Borne): number {
  return a.tenure.number - b.tenure.number;
}

function unsealedOf(heads: readonly NamedHead[]) {
  return heads.flatMap(({ name: series, head }) =>
    head.chunks.flatMap((chunk) => (chunk.tenure ? [{ series, tenure: chunk.tenure, chunk }] : [])),
  );
}

function bearersOf(heads: readonly NamedHead[]): Borne[] {
  return heads.flatMap(({ name: series, head: { tenure } }) =>
    tenure ? [{ series, tenure }] : [],
  );
}

/** Only a Value can be of several kinds. */
function assignedKind(assignment: Assignment | undefined, { tag, part }: TagPart) {
  if (part !== "Value") return undefined;
  const [signal = ""] = [...(assignment ?? [])].find(([, each]) => isSameTag(each, tag)) ?? [];
  return signalOf(signal)?.kind;
}

/** Keeps the items of the given kind of signal, or else of the kind that had the tag last. */
function ofOneKind<Each extends Borne>(all: Each[], given: SignalKind | undefined): Each[] {
  const kind = given ?? signalOf(all.at(-1)?.series ?? "")?.kind;
  return all.filter(({ series }) => signalOf(series)?.kind === kind);
}

/**
 * Whether the old input's last entry hides a gap that begins the new input's tenure. The inputs of
 * a scan have successive timestamps, so that gap can have the earlier timestamp.
 */
function hidesGap({ tenure, track }: TagTrack, next: TagTrack | undefined): boolean {
  if (!next || next.tenure.number === tenure.number || next.track.first > track.last) return false;
  return next.track.columns(0).qualities[0] === Quality.dataLost;
}

/** When the gap after a track begins, unless the track ends in one. */
function endOf({ series, track }: TagTrack): Ticks | undefined {
  if (endsInGap(track)) return undefined;
  // A line's or an output's last entry was recorded at the moment when the tag was taken away.
  return signalOf(series)?.kind === "input" ? track.last + 1n : track.last;
}
