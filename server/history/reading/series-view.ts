import type { Reading } from "../../common/reading.js";
import { TICKS_PER_SECOND, type Ticks } from "../../common/time.js";
import { joinPieces, UNKNOWN, type Cuts, type Piece } from "../aggregates/pieces.js";
import type { Reach } from "../aggregates/signal.js";
import { mergeSummaries, summarize, type Summary } from "../aggregates/summary.js";
import { readingAt, timeAt, type StoredRecord } from "../format/columns.js";
import type { Page, Range, SeriesReader } from "../history.js";
import { pageOf } from "./page.js";
import { compareTimes, slicesOf, type Slice } from "./slices.js";
import { endsInGap, type Track } from "./track.js";
import { crosses, unitSeams, type UnitSeam } from "./units.js";

export const EARLIEST: Ticks = -(2n ** 63n);
export const LATEST: Ticks = 2n ** 63n;
const LONGEST_HANDOVER: Ticks = BigInt(TICKS_PER_SECOND);

/**
 * A period that the same tracks cover. Tracks overlap after the clock was set back, and briefly
 * where a tag moves.
 */
interface Zone {
  readonly from: Ticks;
  readonly to: Ticks;
  readonly tracks: readonly Track[];
}

/** An entry of a series of records. One that cannot be read has only a time. */
export interface RecordSlot {
  readonly time: Ticks;
  readonly record: StoredRecord | undefined;
}

/** One series as it was when the view was made. A view is used for one request. */
export class SeriesView implements SeriesReader {
  private knownZones: Zone[] | undefined;
  /** The zones with several tracks. */
  private shared: Zone[] | undefined;
  private seams: UnitSeam[] | undefined;

  /** `tracks` are in recording order. `yieldToRecording` lets recording go on during a long read. */
  constructor(
    readonly tracks: readonly Track[],
    private readonly yieldToRecording: () => void,
  ) {}

  get start(): Ticks | undefined {
    return this.zones[0]?.from;
  }

  read(range: Range): Page {
    return pageOf(this.slices(range), range);
  }

  before(time: Ticks): Reading<number> | undefined {
    const [slice] = this.slices({ to: time, newestFirst: true });
    return slice && readingAt(slice.columns, slice.end - 1);
  }

  atOrAfter(time: Ticks): Reading<number> | undefined {
    const [slice] = this.slices({ from: time });
    return slice && readingAt(slice.columns, slice.start);
  }

  *records(range: Omit<Range, "limit">): Generator<StoredRecord> {
    for (const { columns, start, end } of this.slices(range)) {
      const records = columns.records.slice(start, end).filter((record) => record !== undefined);
      yield* range.newestFirst ? records.reverse() : records;
    }
  }

  *slots(range: Omit<Range, "limit">): Generator<RecordSlot> {
    for (const { columns, start, end } of this.slices(range)) {
      for (let step = 0; step < end - start; step++) {
        const at = range.newestFirst ? end - 1 - step : start + step;
        yield { time: timeAt(columns, at), record: columns.records[at] };
      }
    }
  }

  recordAt(index: number): StoredRecord | undefined {
    const track = this.tracks.find(
      (track) => track.index <= index && index < track.index + track.count,
    );
    const ordinal = track?.find((stretch) => stretch.index + stretch.count > index);
    if (!track || ordinal === undefined || ordinal === track.chunks) return undefined;
    return track.columns(ordinal).records.find((record) => record?.index === index);
  }

  summarize(from: Ticks, to: Ticks): Summary | undefined {
    let total: Summary | undefined;
    for (const zone of this.zones) {
      if (zone.from >= to) break;
      if (zone.to <= from) continue;
      const [start, end] = [zone.from > from ? zone.from : from, zone.to < to ? zone.to : to];
      total = mergeSummaries(total, this.summarizeZone(zone.tracks, start, end));
    }
    return total;
  }

  summarizePieces({ times, withAreas }: Cuts): Piece[] {
    const pieces = new Array<Piece>(times.length - 1).fill(undefined);
    for (const zone of this.zones) {
      const { start, within } = cutsWithin(times, zone);
      if (!within) continue;
      this.yieldToRecording();
      const track = zone.tracks.length === 1 ? zone.tracks[0] : undefined;
      const parts = track?.summarizePieces?.({ times: within, withAreas });
      for (let at = 0; at < within.length - 1; at++) {
        pieces[start + at] = joinPieces(pieces[start + at], parts ? parts[at] : UNKNOWN);
      }
    }
    return pieces;
  }

  isPassedTwice(from: Ticks, to: Ticks): boolean {
    this.shared ??= this.zones.filter(
      (zone) => zone.tracks.length > 1 && !isHandover(zone, this.tracks),
    );
    if (this.shared.length === 0) return false;
    const [before, after] = [this.before(from + 1n), this.atOrAfter(to)];
    const first = before && before.value !== null ? before.time : from;
    const last = after && after.value !== null ? after.time : to - 1n;
    return this.shared.some((zone) => {
      const [start, end] = [
        zone.from > first ? zone.from : first,
        zone.to > last ? last + 1n : zone.to,
      ];
      // Count only tracks with values: a gap may span years, as after a boot with a clock far
      // behind.
      return (
        start < end && zone.tracks.filter((track) => this.hasValue(track, start, end)).length > 1
      );
    });
  }

  mixesUnits(from: Ticks, to: Ticks, reach: Reach): boolean {
    this.seams ??= unitSeams(this.tracks);
    return this.seams.length > 0 && this.seams.some((seam) => crosses(seam, from, to, reach));
  }

  private get zones(): Zone[] {
    return (this.knownZones ??= zonesOf(this.tracks));
  }

  private hasValue(track: Track, from: Ticks, to: Ticks): boolean {
    const holding = new SeriesView([track], this.yieldToRecording).before(from + 1n);
    return (holding?.value ?? null) !== null || track.summarize(from, to)?.usable !== undefined;
  }

  private summarizeZone(tracks: readonly Track[], from: Ticks, to: Ticks): Summary | undefined {
    this.yieldToRecording();
    const parts = tracks.flatMap((track) => track.summarize(from, to) ?? []);
    if (parts.length <= 1) return parts[0];
    // Entries that interleave have neighbours in other tracks, which no stored summary knows.
    let total: Summary | undefined;
    for (const { columns, start, end } of slicesOf(tracks, from, to, false)) {
      total = mergeSummaries(total, summarize(columns, start, end));
      this.yieldToRecording();
    }
    return total;
  }

  private slices({
    from = EARLIEST,
    to = LATEST,
    newestFirst = false,
  }: Omit<Range, "limit">): Generator<Slice> {
    return slicesOf(this.tracks, from, to, newestFirst);
  }
}

/** The cuts of the pieces that overlap a zone, clamped to it. `start` is the first such piece. */
function cutsWithin(times: BigInt64Array, { from, to }: Zone) {
  const [first = to, last = from] = [times[0], times.at(-1)];
  if (to <= first || from >= last) return { start: 0 };
  const start = from > first ? times.findIndex((time) => time > from) - 1 : 0;
  const end = to < last ? times.findIndex((time) => time >= to) : times.length - 1;
  const within = times.slice(start, end + 1);
  if (from > first) within[0] = from;
  if (to < last) within[end - start] = to;
  return { start, within };
}

/**
 * Whether tracks overlap only because a tag moved to another input. Two inputs are never sampled at
 * the same instant, so their timestamps may cross there.
 */
function isHandover({ from, to, tracks }: Zone, all: readonly Track[]): boolean {
  const tenures = new Set(tracks.map(({ tenure }) => tenure?.number));
  const chains = new Set(tracks.map(({ tenure }) => tenure?.chain));
  if (tenures.size < tracks.length || chains.size > 1 || to - from > LONGEST_HANDOVER) return false;
  // A jump of the clock ends a track with a gap. Tracks on either side are two recording periods.
  const ranks = tracks.map((track) => all.indexOf(track));
  return !all.slice(Math.min(...ranks), Math.max(...ranks)).some(endsInGap);
}

function zonesOf(tracks: readonly Track[]): Zone[] {
  const edges = tracks
    .flatMap((track, rank) => [
      { time: track.first, rank },
      { time: track.last + 1n, rank },
    ])
    .sort((a, b) => compareTimes(a.time, b.time));
  const running = new Set<number>();
  const zones: Zone[] = [];
  edges.forEach(({ time, rank }, position) => {
    if (!running.delete(rank)) running.add(rank);
    const to = edges[position + 1]?.time ?? time;
    if (to === time || running.size === 0) return;
    const ranks = [...running].sort((a, b) => a - b);
    zones.push({ from: time, to, tracks: ranks.flatMap((rank) => tracks[rank] ?? []) });
  });
  return zones;
}
