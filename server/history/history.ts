// The interface of history for the rest of the server. `openHistory` in open.ts returns one.
// A series is all that is recorded under one point's path, such as `Card0.AI.01.Sample`. An entry
// is one sample, value, gap or event of a series. docs/storage-format.md defines the other terms.
import type { SystemEvent } from "../common/events.js";
import type { Reading } from "../common/reading.js";
import type { CodeBlock, SampleTiming } from "../common/samples.js";
import type { Ticks } from "../common/time.js";
import type { Topic } from "../common/topic.js";
import type { Problem } from "../config/schema/acquisition-rules.js";
import type { HistorySettings } from "../config/schema/history.js";
import type { Conversion } from "../signals/conversion.js";
import type { Answer, Query } from "./aggregates/query.js";
import type { EntryRun, Summary } from "./aggregates/summary.js";
import type { Caption } from "./format/caption.js";

/** What turns codes into values. A `Converter` is a Scaling. Reuse the `conversion` object. */
export interface Scaling {
  readonly conversion: Conversion;
  /** The measured cold junction in °C; NaN where there is none. */
  readonly junction: number;
}

/** How a minute of live values becomes one value when they are old. */
export type Thinning = "mean" | "min" | "max" | "rms";

/** The time with `from <= time < to`. */
export interface Span {
  readonly from: Ticks;
  readonly to: Ticks;
}

export interface UnitChange {
  readonly from: Ticks;
  readonly unit: string;
}

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/**
 * Each has its own files and its own share of `maxSize`, so a flood in one displaces no other.
 * `#events` holds alarms, faults, starts and stops. `#activity` holds what is routine or what a
 * client can repeat at will. `#audit` is the audit trail, and `#batches` the record of batches.
 */
export type EventSeries = "#events" | "#activity" | "#audit" | "#batches";

export interface HistoryEvent {
  readonly time: Ticks;
  /** The browse name of its type, such as `OverrunEventType`. */
  readonly type: string;
  readonly source: string;
  readonly severity: number;
  readonly message: string;
  readonly fields: Readonly<Record<string, Json>>;
}

export interface StoredEvent extends HistoryEvent {
  /** Rises by one with each event recorded in its series. */
  readonly id: number;
}

export interface CaptureInfo {
  readonly triggerTime: Ticks;
  /** Whatever else describes it, such as its mode and the scans before the trigger. */
  readonly details: Readonly<Record<string, Json>>;
}

export interface Capture extends CaptureInfo {
  /** One for each input. */
  readonly waveforms: readonly {
    readonly block: CodeBlock;
    readonly scaling: Scaling;
    /** The tag that the input had. History adds it. */
    readonly tag?: string | undefined;
  }[];
}

export interface StoredCaptureInfo extends CaptureInfo {
  /** Its permanent number. It rises with each of a card's captures, and skips lost ones. */
  readonly id: number;
  readonly inputs: readonly number[];
}

export type CaptureMark = Pick<StoredCaptureInfo, "id" | "triggerTime">;

/** The position of a paged read of captures. A capture that cannot be read has the id 0. */
export type CapturePlace = CaptureMark;

/** From `start` up to, but not including, `end`, by the entries' own times. */
export interface CaptureRange {
  readonly start: Ticks;
  readonly end: Ticks | undefined;
  readonly newestFirst: boolean;
  /** Resumes after this capture. */
  readonly after?: CapturePlace | undefined;
  /** As in `BlockRange`. */
  readonly opensWithBound: boolean;
  /** Ends with the nearest entry at or beyond `end`, if there is one. */
  readonly withBounds: boolean;
  readonly limit: number;
  /** The page ends with the waveform that exceeds this size. */
  readonly bytes: number;
}

/** One input's part in a capture, with the time and the quality that it had live. */
export interface CaptureEntry extends Omit<SampleBlock, "count"> {
  /** Undefined for a bound that was not found. */
  readonly place?: CapturePlace | undefined;
  readonly isClosingBound?: boolean;
}

export interface CapturePage {
  readonly entries: CaptureEntry[];
  readonly isLast: boolean;
}

/** These calls only queue their arguments: they never wait and never throw. */
export interface HistoryRecorder {
  recordSamples(series: string, block: CodeBlock, scaling: Scaling, name?: string): void;
  /** Give `thinning` for live values. Without it, as for digital lines, every change is kept. */
  recordValue(
    series: string,
    reading: Reading<number | boolean>,
    thinning?: Thinning,
    caption?: Caption,
  ): void;
  /** One Bad_DataLost entry. Ignored after another, and at the start of a series. */
  recordGap(series: string, firstMissed: Ticks): void;
  /** Into `#events` unless another series is given. */
  recordEvent(event: HistoryEvent, series?: EventSeries): void;
  /** Returns the capture's permanent number, or undefined if a disk fault makes that uncertain. */
  recordCapture(card: string, capture: Capture): number | undefined;
  /**
   * Which signal has which tag from now on, such as `Card0.AI.01`, `Card0.DI.03` or `Card0.AO`.
   * All that is recorded after the call, whatever its time, is read under `tagSeries` of its tag.
   */
  recordTags(tags: readonly { readonly tag: string; readonly signal: string }[]): void;
}

/** The entries with `from <= time < to`, in either direction. A missing end is open. */
export interface Range {
  readonly from?: Ticks;
  readonly to?: Ticks;
  /** The most entries to return. With 1, this finds a bound, the oldest or the newest cheaply. */
  readonly limit: number;
  readonly newestFirst?: boolean;
  /** Set by a page's `rest`. If retention has since deleted all before `from`, a gap is first. */
  readonly isContinued?: boolean;
}

/**
 * Entries as columns, in the order asked for, so offsets fall when that is newest first. A Bad
 * entry's value is NaN. Entries of equal time are in recording order (or its reverse) and are never
 * split between pages, for which a page may exceed its limit.
 */
export interface Page extends EntryRun {
  /** What is left of the range, if it holds more entries: read `{ ...range, ...rest }` next. */
  readonly rest: Pick<Range, "from" | "to" | "isContinued"> | undefined;
}

/** Consecutive samples of one quality, scale and pace, oldest first; or one entry such as a gap. */
export interface SampleBlock extends Reading<Float32Array> {
  /** The time of the last sample. `time` is that of the first. */
  readonly lastTime: Ticks;
  /** The number of samples, even if the block is Bad and so has no values. */
  readonly count: number;
}

/** Its `limit` counts blocks. */
export interface BlockRange extends Range {
  /** The size limit of a page. A block counts as `bytesPerBlock`, plus 4 for each sample. */
  readonly bytes: number;
  readonly bytesPerBlock: number;
  /**
   * Begin with a bound: the nearest entry outside the start of the range, or `boundNotFound`. There
   * is none if an entry lies exactly at the start.
   */
  readonly opensWithBound?: boolean;
  readonly findsClosingBound?: boolean;
}

/**
 * A page ends after a few milliseconds of work. It exceeds its limits only to keep entries of equal
 * time together.
 */
export interface BlockPage {
  readonly blocks: SampleBlock[];
  /** As in `Page`. */
  readonly rest: Pick<BlockRange, "from" | "to" | "isContinued" | "opensWithBound"> | undefined;
  /** On the last page: the nearest entry beyond the range, if it was asked for and there is one. */
  readonly closing?: SampleBlock | undefined;
}

export interface EventRange extends Range {
  /** Resumes after this event, in the order asked for. */
  readonly after?: Pick<StoredEvent, "time" | "id">;
}

/** Reads include all that was recorded before the call, on disk or not. Overlapping times merge. */
export interface HistoryReader {
  /** A series that was never recorded reads as empty. */
  read(series: string, range: Range): Promise<Page>;
  /** Reads one series (default `#events`) by time, then id. Fewer than `limit` means the end. */
  readEvents(range: EventRange, series?: EventSeries): Promise<StoredEvent[]>;
  /** Selects by trigger time. */
  listCaptures(card: string, range: Range): Promise<StoredCaptureInfo[]>;
  readCapture(card: string, id: number): Promise<Capture | undefined>;
}

/** One series as the aggregates see it, inside the history thread. */
export interface SeriesReader {
  /** Summarises the entries with `from <= time < to`. Raw entries are read only at the edges. */
  summarize(from: Ticks, to: Ticks): Summary | undefined;
  /** The last entry earlier than `time`. */
  before(time: Ticks): Reading<number> | undefined;
  atOrAfter(time: Ticks): Reading<number> | undefined;
  read(range: Range): Page;
}

/** What history knows of a series, whether or not its point still exists. */
export interface SeriesFacts {
  readonly holds: "samples" | "values" | "events";
  readonly card?: string;
  /** The number of an analog input. */
  readonly input?: number;
}

/** Each series numbers its entries from 0, in recording order, for as long as `storeId` lasts. */
export type Recorded = {
  readonly series: string;
  readonly facts: SeriesFacts;
  readonly index: number;
  /** The tag that the signal had when this was recorded. */
  readonly tag?: string | undefined;
  readonly caption?: Caption | undefined;
} & (
  | /** One block as it was recorded, or a part of a long one. Always cut at the same places. */
    (SampleTiming & Scaling & { readonly kind: "samples"; readonly codes: Int16Array })
    /** Values of any quality; gaps too, also those of a series of samples. */
  | (EntryRun & { readonly kind: "values" })
  | { readonly kind: "event"; readonly event: StoredEvent }
  /** `count` entries were deleted by retention, or damaged, before they were read. */
  | { readonly kind: "missed"; readonly count: number }
);

export interface CursorBatch {
  /** In recording order within each series. Empty when the cursor has caught up. */
  readonly items: readonly Recorded[];
  /** For `acknowledge`: the next entry's number in each series that advanced. */
  readonly position: Readonly<Record<string, number>>;
  /** The entries on disk that are left after this batch. */
  readonly backlog: number;
}

/** Reads what is committed to disk, except captures. A new name starts at the oldest entries. */
export interface Cursor {
  /**
   * This id, a series and an entry's number identify an entry permanently. A rebuilt catalog has a
   * new id. `next` then rejects, and a cursor that is opened again starts at the oldest entries.
   */
  readonly storeId: string;
  /** The batch after the last one that this object gave, of about `limit` entries. */
  next(limit: number): Promise<CursorBatch>;
  /** Makes the position durable within a second: a cursor opened later starts there. */
  acknowledge(position: CursorBatch["position"]): void;
}

export interface HistoryStatus {
  readonly bytes: number;
  /** The oldest timestamp of any series. */
  readonly oldest: Ticks | undefined;
  readonly oldestSample: Ticks | undefined;
  /** Why nothing can be written, while that is so. */
  readonly failure: string | undefined;
  /** How many damaged files have been set aside or found since the start. */
  readonly damagedFiles: number;
  /** Which limits are not applied until the user confirms them, and how to do that. */
  readonly unconfirmed?: string | undefined;
}

export interface History extends HistoryRecorder, HistoryReader {
  readonly status: HistoryStatus;
  /** About twice a second. */
  readonly statusChanges: Topic<HistoryStatus>;
  /** Of kind `storage`: a failure, its end, or damage. Not logged here. */
  readonly events: Topic<SystemEvent>;
  /**
   * A line that reports nothing counts as unchanged. `lagMs` says for how much of the recent past
   * that is not yet known, so that the gap after a crash begins early enough.
   */
  allowForLag(lagMs: () => number): void;
  /** The time of a series' oldest entry, as of the last status. */
  oldestOf(series: string): Ticks | undefined;
  /** The entries that `read` gives of a series of samples, in the same order, joined into blocks. */
  readBlocks(series: string, range: BlockRange): Promise<BlockPage>;
  /** An entry for each capture: the input's waveform, or without an input only the trigger's time. */
  readCaptured(card: string, input: number | undefined, range: CaptureRange): Promise<CapturePage>;
  /** The card's last capture before this run, even if it has expired; id 0 if it had none. Undefined if unknown. */
  lastCaptureOf(card: string): CaptureMark | undefined;
  /** Runs `runQuery` of aggregates/query.ts on the series, in the history thread. */
  query(series: string, query: Query): Promise<Answer>;
  /** The series' changes of unit, in time order. Entries from before format 3 have no unit. */
  unitsOf(series: string): Promise<UnitChange[]>;
  /** The periods in which the series has been thinned to one value a minute, in time order. */
  thinnedSpansOf(series: string): Promise<Span[]>;
  /** Which newly lowered limits need `history.confirm`, and how to give it. Changes nothing. */
  problemsWith(settings: HistorySettings): Promise<Problem[]>;
  /** Never rejects. As at a start, a limit that needs a confirmation is held back until it has one. */
  changeLimits(settings: HistorySettings): Promise<void>;
  openCursor(name: string): Promise<Cursor>;
  /** Resolves once all that was recorded is on disk, or `status.failure` says why not. */
  flush(): Promise<void>;
  /** Flushes. Later recordings are ignored, and later reads are rejected. */
  close(): Promise<void>;
}
