import type { Ticks } from "../../common/time.js";
import type { Conversions } from "../format/conversions.js";
import { chunkOf, lengthOf, sliceRun, timeIn, type CodeRun, type Run } from "../format/runs.js";
import type { Capture } from "../history.js";
import type { Queries } from "../reading/queries.js";
import { SeriesView } from "../reading/series-view.js";
import { compareTimes } from "../reading/slices.js";
import { memoryTrack, type Track } from "../reading/track.js";

/** One column of a CSV file, or one channel of a WAV file. */
export interface Channel {
  readonly label: string;
  readonly view: SeriesView;
  /** Present if its entries are the samples of an analog input. */
  readonly sampled?: SampledInput | undefined;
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

/** The input whose samples a series holds, if it holds any. */
export function sampledInputOf(series: string): SampledInput | undefined {
  const [, card, input] = /^(.+)\.AI\.(\d+)\.Sample$/.exec(series) ?? [];
  return card === undefined ? undefined : { card, input: Number(input) };
}

export function seriesChannel(label: string, series: string, queries: Queries): Channel {
  return { label, view: queries.series(series), sampled: sampledInputOf(series) };
}

/** Lets a captured waveform be read like a series. */
export function waveformChannel(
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
