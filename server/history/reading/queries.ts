import type { Ticks } from "../../common/time.js";
import { packRows, type PackedRows } from "../aggregates/packed-rows.js";
import { runQuery, type Answer, type Query } from "../aggregates/query.js";
import type { Archive } from "../files/archive.js";
import type { SeriesRow } from "../files/catalog.js";
import {
  captureInfoOf,
  captureOf,
  captureSeries,
  cardCapturedIn,
  eventOf,
} from "../format/records.js";
import type {
  BlockPage,
  BlockRange,
  Capture,
  CaptureMark,
  CapturePage,
  CaptureRange,
  CursorBatch,
  EventRange,
  EventSeries,
  Page,
  Range,
  Span,
  StoredCaptureInfo,
  StoredEvent,
  UnitChange,
} from "../history.js";
import { isSameTag, tagPartOf, type Assignment, type TagPart } from "../tag-series.js";
import { Head } from "../writing/head.js";
import type { Recorder } from "../writing/recorder.js";
import { blocksOf } from "./blocks.js";
import { capturePage, firstCapturedTime, type CaptureViews } from "./captures.js";
import { follow } from "./follow.js";
import { pageOfRuns } from "./run-page.js";
import { SeriesView } from "./series-view.js";
import { viewOf } from "./stored-view.js";
import { tagTracks, type NamedHead, type TagTrack } from "./tag-tracks.js";
import { thinnedSpans } from "./thinned.js";
import { gapTrack, isLostAt, type Track } from "./track.js";
import { unitChanges } from "./units.js";

/** The reads of a HistoryReader and a Cursor, done synchronously. */
export class Queries {
  /** Without a recorder, what is not sealed yet is read from the catalog. */
  constructor(
    private readonly archive: Archive,
    private readonly recorder?: Recorder,
    private readonly yieldToRecording: () => void = () => undefined,
    private readonly assignment?: Assignment,
  ) {}

  series(name: string): SeriesView {
    const { archive, recorder } = this;
    const tagPart = tagPartOf(name);
    if (tagPart) {
      const tracks = this.tracksOfTag(tagPart).map(({ track }) => track);
      return new SeriesView(tracks, this.yieldToRecording);
    }
    // Another process may be moving tails into chunks.
    return archive.catalog.database.snapshot(() => {
      if (!recorder) archive.refresh();
      return viewOf(archive, name, this.headOf(name)?.chunks ?? [], this.yieldToRecording);
    });
  }

  tracksOfTag(tagPart: TagPart): TagTrack[] {
    const { archive, recorder } = this;
    return archive.catalog.database.snapshot(() => {
      if (!recorder) archive.refresh();
      return tagTracks(archive, this.headsFor(tagPart.tag), tagPart, this.assignment);
    });
  }

  unitsOf(series: string): UnitChange[] {
    return unitChanges(this.series(series).tracks);
  }

  thinnedSpansOf(series: string): Span[] {
    return thinnedSpans(this.series(series).tracks);
  }

  read(series: string, range: Range): Page {
    const view = this.viewForPage(series, range);
    return pageOfRuns(view.tracks, range, this.archive.conversions) ?? view.read(range);
  }

  readBlocks(series: string, range: BlockRange): BlockPage {
    return blocksOf(this.viewForPage(series, range), range, this.archive.conversions);
  }

  aggregate(series: string, asked: Query): Answer {
    // While nothing is recorded, a line may have changed since its last entry.
    const query = this.recorder ? asked : { ...asked, heldUntil: undefined };
    return runQuery(this.known(series, this.series(series), query.heldUntil), query);
  }

  /** The view for aggregates. If older entries lie ahead of the newest, a gap follows it. */
  known(series: string, view: SeriesView, heldUntil?: Ticks): SeriesView {
    const end = this.endOfKnown(series, view, heldUntil);
    if (end === undefined || !view.tracks.some(({ last }) => last > end)) return view;
    // The clock was set back. Nothing has been measured between now and the entries ahead.
    return new SeriesView([...view.tracks, this.gapAt(end)], this.yieldToRecording);
  }

  packedAggregate(series: string, query: Query): PackedRows {
    return packRows(this.aggregate(series, query).rows);
  }

  readEvents(range: EventRange, series: EventSeries = "#events"): StoredEvent[] {
    const { after, newestFirst } = range;
    let { from, to } = range;
    if (after && newestFirst && (to === undefined || after.time < to)) to = after.time + 1n;
    if (after && !newestFirst && (from === undefined || after.time > from)) from = after.time;
    const events: StoredEvent[] = [];
    for (const record of this.series(series).records({ from, to, newestFirst })) {
      if (events.length >= range.limit) break;
      const isSeen =
        record.time === after?.time &&
        (newestFirst ? record.index >= after.id : record.index <= after.id);
      if (!isSeen) events.push(eventOf(record));
    }
    return events;
  }

  listCaptures(card: string, range: Range): StoredCaptureInfo[] {
    const captures: StoredCaptureInfo[] = [];
    for (const record of this.series(captureSeries(card).info).records(range)) {
      if (captures.length >= range.limit) break;
      captures.push(captureInfoOf(record));
    }
    return captures;
  }

  readCapture(card: string, id: number): Capture | undefined {
    const views = this.captureViews(card);
    const [info, codes] = [views.info.recordAt(id - 1), views.codes.recordAt(id - 1)];
    return info && codes && captureOf(info, codes);
  }

  readCaptured(card: string, input: number | undefined, range: CaptureRange): CapturePage {
    return capturePage(this.captureViews(card), input, range);
  }

  firstCapturedTime(card: string): Ticks | undefined {
    return firstCapturedTime(this.captureViews(card));
  }

  /** The last capture of each card that ever had one, even if retention has deleted it. */
  lastCaptures(): Map<string, CaptureMark> {
    const marks = new Map<string, CaptureMark>();
    for (const { name, next: id, last: triggerTime } of this.archive.catalog.series()) {
      const card = cardCapturedIn(name, "info") ?? cardCapturedIn(name, "codes");
      if (card !== undefined && triggerTime !== null && id > (marks.get(card)?.id ?? 0))
        marks.set(card, { id, triggerTime });
    }
    return marks;
  }

  cursorStart(name: string): { storeId: string; position: CursorBatch["position"] } {
    const storeId = this.archive.catalog.fact("id");
    if (!storeId) throw new Error("History has not been written yet");
    return { storeId, position: this.archive.catalog.cursor(name) };
  }

  follow(storeId: string, position: CursorBatch["position"], limit: number): CursorBatch {
    if (storeId !== this.archive.catalog.fact("id")) {
      throw new Error("The history catalog was rebuilt; open the cursor again");
    }
    return follow(this.archive, this.recorder?.series.values() ?? [], position, limit);
  }

  private captureViews(card: string): CaptureViews {
    const { info, codes } = captureSeries(card);
    return { info: this.series(info), codes: this.series(codes) };
  }

  /** If a paged read's next entries were deleted or damaged, the page starts with a gap. */
  private viewForPage(series: string, { from, isContinued }: Range): SeriesView {
    const view = this.series(series);
    if (!isContinued || from === undefined || !isOvertaken(view, from)) return view;
    return new SeriesView([this.gapAt(from), ...view.tracks], this.yieldToRecording);
  }

  private gapAt(time: Ticks): Track {
    return gapTrack(time, this.archive.conversions);
  }

  /** The first time that the newest entry no longer covers. Undefined if that entry is a gap. */
  private endOfKnown(name: string, view: SeriesView, heldUntil?: Ticks): Ticks | undefined {
    // A tag is assumed not to end in a gap, because a second gap after its last does no harm.
    const ending = tagPartOf(name)
      ? { last: view.tracks.at(-1)?.last, isGap: false }
      : this.headOf(name)?.ending;
    const { last = null, isGap } = ending ?? {};
    if (last === null || isGap) return undefined;
    return (heldUntil !== undefined && heldUntil > last ? heldUntil : last) + 1n;
  }

  private headOf(name: string): Head | undefined {
    if (this.recorder) return this.recorder.series.get(name)?.head;
    const row = this.archive.catalog.series().find((series) => series.name === name);
    return row && this.restoredHead(row);
  }

  /** The heads of the series that have entries of the tag, and possibly others. */
  private headsFor(tag: string): NamedHead[] {
    if (this.recorder) return [...this.recorder.series.values()];
    const rows = this.archive.catalog.series().filter(({ tenure }) => isSameTag(tenure?.tag, tag));
    return rows.map((row) => ({ name: row.name, head: this.restoredHead(row) }));
  }

  private restoredHead(row: SeriesRow): Head {
    const head = new Head(row, row.tenure, row.caption);
    const { catalog, conversions } = this.archive;
    for (const tail of catalog.tails(row.name)) head.restore(tail, conversions);
    return head;
  }
}

/** Whether entries have been lost since a page ended with the one just before `from`. */
function isOvertaken(view: SeriesView, from: Ticks): boolean {
  if (!view.tracks.some(({ first }) => first < from)) return true;
  // A chunk that cannot be read is one gap at its start, and the read may already be past that.
  return (
    view.tracks.some((track) => isLostAt(track, from)) && view.before(from)?.time !== from - 1n
  );
}
