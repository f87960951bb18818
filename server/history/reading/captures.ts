// A card's captures as a series: of one input's waveforms, or of the captures' numbers.
import { isBad, Quality } from "../../common/quality.js";
import { sampleTime } from "../../common/samples.js";
import type { Ticks } from "../../common/time.js";
import { converterFor } from "../../signals/conversion.js";
import { LiveSummariser } from "../../signals/live.js";
import { captureOf, type CaptureSeries } from "../format/records.js";
import type { Capture, CaptureEntry, CapturePage, CapturePlace, CaptureRange } from "../history.js";
import type { RecordSlot, SeriesView } from "./series-view.js";

type Waveform = Capture["waveforms"][number];
export type CaptureViews = CaptureSeries<SeriesView>;

/** An entry whose samples have not been scaled yet. */
interface Found {
  readonly place?: CapturePlace | undefined;
  readonly time: Ticks;
  readonly quality: Quality;
  readonly waveform?: Waveform;
  readonly isClosingBound?: boolean;
}

/** A page ends after about this many samples have been unpacked, so that other reads get a turn. */
const MOST_UNPACKED = 2_000_000;

/** Without an input, an entry has its trigger's time and no samples. */
export function capturePage(
  views: CaptureViews,
  input: number | undefined,
  range: CaptureRange,
): CapturePage {
  const walk = new CaptureWalk(views, input);
  const entries: CaptureEntry[] = [];
  let bytes = 0;
  for (const found of walk.within(range)) {
    const isFull = entries.length >= range.limit || bytes > range.bytes;
    if (isFull || (entries.length > 0 && walk.unpacked > MOST_UNPACKED))
      return { entries, isLast: false };
    const entry = entryOf(found);
    entries.push(entry);
    bytes += entry.value?.byteLength ?? 0;
  }
  return { entries, isLast: true };
}

/** Where the history of the waveforms begins, which is before the oldest trigger. */
export function firstCapturedTime(views: CaptureViews): Ticks | undefined {
  const [oldest] = views.info.slots({});
  if (!oldest) return undefined;
  const times = (captureIn(views, oldest)?.waveforms ?? []).map(({ block }) =>
    sampleTime(block, 0),
  );
  return times.reduce((least, time) => (time < least ? time : least), oldest.time);
}

function captureIn({ codes }: CaptureViews, { record }: RecordSlot): Capture | undefined {
  const waveforms = record && codes.recordAt(record.index);
  return record && waveforms && captureOf(record, waveforms);
}

/** A waveform is summed up as it was live, so its quality is that of its worst sample. */
function entryOf({ waveform, ...found }: Found): CaptureEntry {
  if (!waveform) return { ...found, lastTime: found.time, value: null };
  const { block, scaling } = waveform;
  const converter = converterFor(scaling.conversion, scaling.junction);
  const [summary] = new LiveSummariser(block.codes.length).add(block, converter);
  const quality = summary?.quality ?? Quality.dataLost;
  const value = summary && !isBad(quality) ? summary.block : null;
  return { ...found, lastTime: sampleTime(block, block.codes.length - 1), quality, value };
}

/**
 * Captures are indexed by their trigger's time, but a waveform has the time of its first sample.
 * Captures do not overlap, so both times have the same order.
 */
class CaptureWalk {
  unpacked = 0;

  constructor(
    private readonly views: CaptureViews,
    private readonly input: number | undefined,
  ) {}

  *within(range: CaptureRange): Generator<Found> {
    const { start, end, newestFirst, withBounds } = range;
    const isAhead = (time: Ticks, of: Ticks) => (newestFirst ? time < of : time > of);
    const before = range.after ? undefined : this.lastBefore(start, newestFirst);
    const after = range.after ?? before?.place;
    let opening: Found | undefined;
    if (range.opensWithBound) opening = before ?? { time: start, quality: Quality.boundNotFound };
    if (range.after && !newestFirst) yield* this.overtaken(range.after);
    for (const found of this.from(after, newestFirst)) {
      // An entry at the very start is its own bound.
      if (opening && found.time !== start) yield opening;
      opening = undefined;
      if (end !== undefined && !isAhead(end, found.time)) {
        if (withBounds) yield { ...found, isClosingBound: true };
        return;
      }
      yield found;
    }
    if (opening) yield opening;
  }

  /** The last entry before `start`, in the direction of the read. */
  private lastBefore(start: Ticks, newestFirst: boolean): Found | undefined {
    const isBefore = ({ time }: Found) => (newestFirst ? time > start : time < start);
    const here = { triggerTime: start, id: newestFirst ? Infinity : -1 };
    let before: Found | undefined;
    for (const found of this.from(here, !newestFirst)) {
      if (!isBefore(found)) continue;
      before = found;
      break;
    }
    for (const found of this.from(before?.place, newestFirst)) {
      if (!isBefore(found)) break;
      before = found;
    }
    return before;
  }

  /** Yields a gap if retention has deleted the captures with which a paged read would continue. */
  private *overtaken({ triggerTime, id }: CapturePlace): Generator<Found> {
    const [oldest] = this.views.info.slots({});
    if (id === 0 || !oldest?.record || oldest.time <= triggerTime || oldest.record.index <= id)
      return;
    const place = { triggerTime, id: oldest.record.index };
    yield { place, time: triggerTime + 1n, quality: Quality.dataLost };
  }

  private *from(after: CapturePlace | undefined, newestFirst: boolean): Generator<Found> {
    for (const slot of slotsAfter(this.views.info, after, newestFirst)) yield this.open(slot);
  }

  private open(slot: RecordSlot): Found {
    const [place, { time }] = [placeOf(slot), slot];
    if (!slot.record) return { place, time, quality: Quality.dataLost };
    if (this.input === undefined) return { place, time, quality: Quality.good };
    const capture = captureIn(this.views, slot);
    if (!capture) return { place, time, quality: Quality.dataLost };
    for (const { block } of capture.waveforms) this.unpacked += block.codes.length;
    const waveform = capture.waveforms.find(({ block }) => block.input === this.input);
    if (!waveform) return { place, time, quality: Quality.outOfService };
    return { place, time: sampleTime(waveform.block, 0), quality: Quality.good, waveform };
  }
}

function placeOf({ time, record }: RecordSlot): CapturePlace {
  return { triggerTime: time, id: record ? record.index + 1 : 0 };
}

function* slotsAfter(
  info: SeriesView,
  after: CapturePlace | undefined,
  newestFirst: boolean,
): Generator<RecordSlot> {
  const range =
    after && (newestFirst ? { to: after.triggerTime + 1n } : { from: after.triggerTime });
  for (const slot of info.slots({ ...range, newestFirst })) {
    const { triggerTime, id } = placeOf(slot);
    const isSeen =
      triggerTime === after?.triggerTime && (newestFirst ? id >= after.id : id <= after.id);
    if (!isSeen) yield slot;
  }
}
