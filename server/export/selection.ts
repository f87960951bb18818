import type { Ticks } from "../common/time.js";
import type { Archive } from "../history/files/archive.js";
import type { Conversions } from "../history/format/conversions.js";
import {
  chunkOf,
  lengthOf,
  sliceRun,
  timeIn,
  type CodeRun,
  type Run,
} from "../history/format/runs.js";
import { factsOf } from "../history/format/series-facts.js";
import type { Capture } from "../history/history.js";
import { Queries } from "../history/reading/queries.js";
import { SeriesView } from "../history/reading/series-view.js";
import { compareTimes } from "../history/reading/slices.js";
import type { TagTrack } from "../history/reading/tag-tracks.js";
import { memoryTrack, type Track } from "../history/reading/track.js";
import { isSameTag, tagPartOf } from "../history/tag-series.js";

/** One column of a CSV file, or one channel of a WAV file. */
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

/** What to export: the entries with `from <= time < to`. */
export interface Selection {
  readonly channels: readonly Channel[];
  readonly conversions: Conversions;
  readonly from: Ticks;
  readonly to: Ticks;
  /** The time that is second 0, such as a capture's trigger. By default that of the first entry. */
  readonly zero?: Ticks;
}

/** Where an export goes, and whom it tells how it is going. */
export interface Output {
  append(bytes: Uint8Array): void;
  overwriteStart(bytes: Uint8Array): void;
  /** The time that it has got to. */
  progress(time: Ticks): void;
  warn(message: string): void;
}

export interface Exported {
  /** Rows or frames. */
  readonly count: number;
  readonly gaps: number;
}

export const ALL_TIME = { from: -(2n ** 62n), to: 2n ** 62n };

/** A series, and what the file calls it. */
export interface SeriesChoice extends Omit<Channel, "view" | "isTag" | "moves"> {
  readonly series: string;
}

export function selectSeries(
  archive: Archive,
  choices: readonly SeriesChoice[],
  range: { from: Ticks; to: Ticks },
): Selection {
  const queries = new Queries(archive);
  // All inputs end with the same scan only if they are looked up at one moment.
  const channels = archive.catalog.database.snapshot(() =>
    choices.map(({ series, label, sampled }) => {
      const tagPart = tagPartOf(series);
      const isTag = tagPart !== undefined;
      if (tagPart?.part !== "Sample")
        return { label, sampled, isTag, view: queries.series(series) };
      return { label, isTag, ...samplesOfTag(queries.tracksOfTag(tagPart), range.from) };
    }),
  );
  return { channels, conversions: archive.conversions, ...range };
}

function samplesOfTag(found: readonly TagTrack[], start: Ticks): Omit<Channel, "label"> {
  const moves = found
    .map(({ series, track }) => {
      const { card = "", input = 0 } = factsOf({ name: series, tier: "samples" });
      return { card, input, from: track.first };
    })
    .sort((a, b) => compareTimes(a.from, b.from));
  const tracks = found.map(({ track }) => track);
  const sampled = moves.findLast(({ from }) => from <= start) ?? moves[0];
  return { view: new SeriesView(tracks, () => undefined), sampled, moves };
}

/** The user's names for a card's inputs, as the settings give them. */
export type InputNames = readonly {
  readonly input: number;
  readonly name?: string | undefined;
  readonly tag?: string | undefined;
}[];

/** The tag that an input had, and its name if that is known. */
interface Naming {
  readonly tag?: string | undefined;
  readonly name?: string | undefined;
}

/**
 * Heads an input with what it was called in all that is `recorded`. Once tags are involved, today's
 * name may be that of another sensor, which has moved there.
 */
export function inputLabel(names: InputNames, input: number, recorded: readonly Naming[]): string {
  const today = names.find((each) => each.input === input);
  const tags = recorded.map(({ tag }) => tag);
  const tag = tags.every((each) => isSameTag(each, tags[0])) ? tags.at(-1) : undefined;
  const hasKeptTag = tags.every((each) => isSameTag(each, today?.tag));
  const isOneName = recorded.every(({ name }) => name === recorded[0]?.name);
  const nameThen = isOneName ? recorded[0]?.name : undefined;
  const name = hasKeptTag ? today?.name : nameThen;
  const words = [tag, isSameTag(name, tag) ? undefined : name].filter(Boolean);
  return words.length > 0 ? words.join(" ") : `Input ${input}`;
}

export function namingsOf(view: SeriesView, { from, to }: { from: Ticks; to: Ticks }): Naming[] {
  const tracks = tracksBetween(view, from, to);
  return tracks.map(({ tenure, caption }) => ({ tag: tenure?.tag, name: caption?.name }));
}

export function selectCapture(
  { conversions }: Archive,
  card: string,
  { waveforms, triggerTime }: Capture,
  names: InputNames,
): Selection {
  const channels = waveforms.map((waveform) =>
    waveformChannel(
      inputLabel(names, waveform.block.input, [{ tag: waveform.tag }]),
      card,
      waveform,
      conversions,
    ),
  );
  return { channels, conversions, zero: triggerTime, ...ALL_TIME };
}

/** Lets a captured waveform be read like a series. */
function waveformChannel(
  label: string,
  card: string,
  { block, scaling }: Capture["waveforms"][number],
  conversions: Conversions,
): Channel {
  const conversionId = conversions.idOf(scaling.conversion);
  const run: CodeRun = { ...block, kind: "codes", conversionId, junction: scaling.junction };
  const view = new SeriesView([memoryTrack(chunkOf(0, [run]), conversions)], () => undefined);
  return { label, view, sampled: { card, input: block.input } };
}

/** Those that reach into the range, earliest first. */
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
