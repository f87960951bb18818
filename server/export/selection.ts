// The series that an export reads, as they were when it began.
import type { Ticks } from "../common/time.js";
import type { Archive } from "../history/files/archive.js";
import type { Conversions } from "../history/format/conversions.js";
import { lengthOf, sliceRun, timeIn, type Run } from "../history/format/runs.js";
import { factsOf } from "../history/format/series-facts.js";
import { Queries } from "../history/reading/queries.js";
import { SeriesView } from "../history/reading/series-view.js";
import { compareTimes } from "../history/reading/slices.js";
import type { TagTrack } from "../history/reading/tag-tracks.js";
import type { Track } from "../history/reading/track.js";
import { signalOf, tagPartOf, type SignalKind } from "../history/tag-series.js";
import { partOf, type Output } from "./output.js";

/** The times with `from <= time < to`. */
export interface TimeRange {
  readonly from: Ticks;
  readonly to: Ticks;
}

export const ALL_TIME: TimeRange = { from: -(2n ** 62n), to: 2n ** 62n };

/** One signal of a table, or one channel of a WAV file. */
export interface Channel {
  readonly label: string;
  readonly view: SeriesView;
  /** Present if its entries are the samples of an analog input. */
  readonly sampled?: SampledInput | undefined;
  readonly isTag?: boolean;
  /** For the samples of a tag, in the order of time: which input they come from, from when on. */
  readonly moves?: readonly (SampledInput & { readonly from: Ticks })[];
}

export interface SampledInput {
  readonly card: string;
  readonly input: number;
}

/** A series, and what the file calls it. */
export interface SeriesChoice extends Pick<Channel, "label" | "sampled"> {
  readonly series: string;
}

export interface StoredChannel extends Channel, SeriesChoice {
  /** Undefined for a word of lines. */
  readonly kind: SignalKind | undefined;
  /** Only its changes are stored, so each value holds until the next. */
  readonly isStepped: boolean;
}

export interface Selection<Each extends Channel = Channel> extends TimeRange {
  readonly channels: readonly Each[];
  readonly conversions: Conversions;
  /** The time that is second 0, such as a capture's trigger. By default that of the first entry. */
  readonly zero?: Ticks;
}

export interface StoredSelection extends Selection<StoredChannel> {
  /** Up to this time, a line that reports no change has had none. */
  readonly heldUntil: Ticks;
}

/** By default, states hold until the server's last commit. */
export function selectSeries(
  archive: Archive,
  choices: readonly SeriesChoice[],
  range: TimeRange,
  heldUntil?: Ticks,
): StoredSelection {
  const { catalog, conversions } = archive;
  const queries = new Queries(archive);
  // All inputs end with the same scan only if they are looked up at one moment.
  return catalog.database.snapshot(() => {
    const states = catalog.series().flatMap(({ name, tier }) => (tier === "states" ? [name] : []));
    const channels = choices.map((choice): StoredChannel => {
      const tagPart = tagPartOf(choice.series);
      const found = tagPart && queries.tracksOfTag(tagPart);
      const source = found?.at(-1)?.series ?? choice.series;
      return {
        ...choice,
        ...(found && tagPart.part === "Sample" && inputsOfTag(found, range.from)),
        isTag: tagPart !== undefined,
        kind: signalOf(source)?.kind,
        isStepped: states.includes(source),
        view: found ? viewOf(found.map(({ track }) => track)) : queries.series(choice.series),
      };
    });
    heldUntil ??= BigInt(catalog.fact("alive") ?? 0);
    return { channels, conversions, heldUntil, from: range.from, to: range.to };
  });
}

function inputsOfTag(found: readonly TagTrack[], start: Ticks): Pick<Channel, "sampled" | "moves"> {
  const moves = found
    .map(({ series, track }) => {
      const { card = "", input = 0 } = factsOf({ name: series, tier: "samples" });
      return { card, input, from: track.first };
    })
    .sort((a, b) => compareTimes(a.from, b.from));
  return { sampled: moves.findLast(({ from }) => from <= start) ?? moves[0], moves };
}

export function byScanOrder(
  { sampled: a }: Pick<Channel, "sampled">,
  { sampled: b }: Pick<Channel, "sampled">,
): number {
  return (a?.card ?? "").localeCompare(b?.card ?? "") || (a?.input ?? 0) - (b?.input ?? 0);
}

export function viewOf(tracks: readonly Track[]): SeriesView {
  return new SeriesView(tracks, () => undefined);
}

/** The times of the first and the last entry of any channel; undefined if the range has none. */
export function extremesOf(
  channels: readonly Channel[],
  { from, to }: TimeRange,
): { first: Ticks; last: Ticks } | undefined {
  const times = channels
    .flatMap(({ view }) => [view.atOrAfter(from)?.time ?? to, view.before(to)?.time ?? to])
    .filter((time) => from <= time && time < to)
    .sort(compareTimes);
  const [first, last] = [times[0], times.at(-1)];
  return first === undefined || last === undefined ? undefined : { first, last };
}

/**
 * Returns the function to call with the time that an export has reached. That function reports the
 * progress, and frees the caches of the tracks that are done.
 */
export function progressThrough(
  selection: Selection,
  output: Output,
  { first, last } = extremesOf(selection.channels, selection) ?? { first: 0n, last: 0n },
): (time: Ticks) => void {
  const ahead = selection.channels.flatMap(({ view }) => view.tracks);
  ahead.sort((a, b) => compareTimes(b.last, a.last));
  return (time) => {
    while ((ahead.at(-1)?.last ?? time) < time) ahead.pop()?.forget?.();
    output.progress(partOf(time, first, last));
  };
}

/** The tracks that overlap the range, earliest first. */
export function tracksBetween(view: SeriesView, from: Ticks, to: Ticks): Track[] {
  const inside = view.tracks.filter(({ first, last }) => last >= from && first < to);
  return inside.sort((a, b) => compareTimes(a.first, b.first));
}

/** A track's runs, cut to the range. Chunks that cannot be read are passed over. */
export function* runsOf(track: Track, from: Ticks, to: Ticks): Generator<Run> {
  for (let ordinal = track.find(({ last }) => last >= from); ordinal < track.chunks; ordinal++) {
    for (const run of track.chunk(ordinal)?.runs ?? []) {
      const [start, end] = [countBefore(run, from), countBefore(run, to)];
      if (start < end) yield sliceRun(run, start, end);
      if (end < lengthOf(run)) return;
    }
  }
}

function countBefore(run: Run, time: Ticks): number {
  let [low, high] = [0, lengthOf(run)];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (timeIn(run, middle) < time) low = middle + 1;
    else high = middle;
  }
  return low;
}
