// What history holds of a range, and what to tell the user where it holds less than was asked for.
import { UserError } from "../common/errors.js";
import { Quality } from "../common/quality.js";
import { now, TICKS_PER_MS, TICKS_PER_SECOND, type Ticks } from "../common/time.js";
import { THINNED_INTERVAL_MS } from "../history/budget.js";
import type { Archive } from "../history/files/archive.js";
import { chunkOf, valueRun } from "../history/format/runs.js";
import { Queries } from "../history/reading/queries.js";
import { memoryTrack } from "../history/reading/track.js";
import { signalOf, tagPartOf } from "../history/tag-series.js";
import type { Output } from "./output.js";
import {
  ALL_TIME,
  extremesOf,
  viewOf,
  type StoredChannel,
  type StoredSelection,
  type TimeRange,
} from "./selection.js";

export const THINNED_INTERVAL = BigInt(THINNED_INTERVAL_MS * TICKS_PER_MS);
/** The first timestamps of live values and samples that began together may be this far apart. */
const SAME_START = BigInt(TICKS_PER_SECOND);
const MOST_NAMED = 4;

/** Adds an entry at the start of the range wherever an earlier state or gap still applies. */
export function withOpenings(selection: StoredSelection): StoredSelection {
  const { from, heldUntil, conversions } = selection;
  const channels = selection.channels.map((channel) => {
    const { view, isStepped } = channel;
    const [held, next] = [view.before(from), view.atOrAfter(from)];
    const isGap = held?.quality === Quality.dataLost;
    if (!held || !(isGap || isStepped) || next?.time === from) return channel;
    if (!next && from > (isGap ? now() : heldUntil)) return channel;
    const source = view.tracks.findLast(
      ({ first, last }) => first <= held.time && held.time <= last,
    );
    const chunk = chunkOf(0, [valueRun(from, held.value ?? NaN, held.quality)]);
    const opening = memoryTrack({ ...chunk, caption: source?.caption }, conversions);
    return { ...channel, view: viewOf([...view.tracks, opening]) };
  });
  return { ...selection, channels };
}

export class Coverage {
  constructor(
    private readonly archive: Archive,
    private readonly output: Output,
  ) {}

  /** Refuses a range with nothing in it, and warns of each part that is missing. */
  check(selection: StoredSelection, hasData: (channel: StoredChannel) => boolean): void {
    const { channels, from, to } = selection;
    const expiries = new Map(channels.map((each) => [each, this.expiryOf(each, selection)]));
    const isGone = (channel: StoredChannel) => (expiries.get(channel) ?? from) >= to;
    const empty = channels.filter((channel) => isGone(channel) || !hasData(channel));
    // With no start time given, warn only if all of a channel's samples have expired.
    const expired = channels.filter((channel) =>
      from === ALL_TIME.from ? isGone(channel) : expiries.get(channel) !== undefined,
    );
    const expiry = expired[0] && this.expiryMessage(expired, expiries.get(expired[0]));
    if (empty.length === channels.length) throw new UserError(expiry ?? this.nothingIn(selection));
    if (expiry) this.output.warn(expiry);
    const lacking = empty.filter((channel) => !expired.includes(channel));
    if (lacking.length > 0)
      this.output.warn(`History holds no values of ${labelsOf(lacking)} in that range.`);
  }

  warnOfThinning({ channels, from, to }: StoredSelection, advice: string): void {
    const thinned = channels.flatMap((channel) => {
      const end = this.thinnedParts(channel, { from, to }).at(-1)?.to;
      return end === undefined ? [] : [{ ...channel, end }];
    });
    if (thinned.length === 0) return;
    const end = thinned.reduce((latest, each) => (each.end > latest ? each.end : latest), from);
    const when = end < to ? `Before ${this.output.timeText(end)}` : "In that range";
    this.output.warn(
      `${when}, history has thinned ${labelsOf(thinned)} to one value a minute. ${advice}`,
    );
  }

  /** The parts of the range in which one entry stands for a minute, oldest first. */
  thinnedParts({ series, view }: StoredChannel, { from, to }: TimeRange): TimeRange[] {
    const { catalog, segments } = this.archive;
    const tagPart = tagPartOf(series);
    const extents = tagPart
      ? catalog.extentsTagged(tagPart.tag).filter((e) => signalOf(e.series)?.part === tagPart.part)
      : catalog.extentsOf(series);
    return extents
      .filter(({ segment }) => segments.get(segment)?.tier === "thinned")
      .filter(({ first, last }) => first < to && last + THINNED_INTERVAL > from)
      .map(({ first, last }) => {
        const next = view.tracks.find((track) => track.first > last)?.first;
        const end = last + THINNED_INTERVAL;
        return { from: first, to: next !== undefined && next < end ? next : end };
      })
      .filter((part) => part.to > from)
      .sort((a, b) => Number(a.to - b.to));
  }

  /** If samples in the range have expired: the time of the oldest one left, or `ALL_TIME.to`. */
  expiryOf({ series, view }: StoredChannel, { from, to }: TimeRange): Ticks | undefined {
    if (!series.endsWith("Sample")) return undefined;
    let oldest = view.atOrAfter(ALL_TIME.from);
    // The gap that marks a stop of the server may be kept longer than the samples before it.
    while (oldest?.quality === Quality.dataLost) oldest = view.atOrAfter(oldest.time + 1n);
    const kept = oldest?.time ?? ALL_TIME.to;
    if (kept <= from) return undefined;
    const { start } = new Queries(this.archive).series(siblingOf(series, "Value"));
    return start !== undefined && start < to && start + SAME_START < kept ? kept : undefined;
  }

  private expiryMessage(channels: readonly StoredChannel[], kept = ALL_TIME.to): string {
    const series = channels[0]?.series ?? "";
    const signal = tagPartOf(series)?.tag ?? signalOf(series)?.path ?? series;
    const when = kept < ALL_TIME.to ? ` before ${this.output.timeText(kept)}` : "";
    return `The samples of ${labelsOf(channels)}${when} have expired. In their place, export the live values, such as ${signal}.Value, .Min and .Max, or the console's trend.`;
  }

  private nothingIn(selection: StoredSelection): string {
    const { channels, from } = selection;
    if (channels.some((channel) => this.thinnedParts(channel, selection).length > 0)) {
      return "History has only one value a minute for that time (it was thinned), and none is in the range. Choose at least a whole minute.";
    }
    const held = extremesOf(channels, ALL_TIME);
    if (!held) return "There is no history in that range, or at any other time.";
    const [first, last] = [held.first, held.last].map(this.output.timeText);
    if (held.first < from && from < held.last)
      return "That range lies between two stored values. Choose a longer one.";
    return `There is no history in that range; the stored values are from ${first ?? ""} to ${last ?? ""}.`;
  }
}

/** Another part of the signal whose samples a series holds. */
export function siblingOf(series: string, part: string): string {
  return series.replace(/Sample$/, part);
}

export function labelsOf(channels: readonly { readonly label: string }[]): string {
  const named = channels.slice(0, MOST_NAMED).map(({ label }) => label);
  const more = channels.length > MOST_NAMED ? [`${channels.length - MOST_NAMED} more`] : [];
  return new Intl.ListFormat("en-GB").format([...named, ...more]);
}
