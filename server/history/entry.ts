// What is recorded, on its way from the main thread to the disk.
import type { Reading } from "../common/reading.js";
import type { CodeBlock } from "../common/samples.js";
import type { Ticks } from "../common/time.js";
import type { CaptureNumber } from "./capture-numbers.js";
import type { Caption } from "./format/caption.js";
import type {
  Capture,
  CursorBatch,
  EventSeries,
  HistoryEvent,
  Scaling,
  Thinning,
} from "./history.js";
import type { Assignment } from "./tag-series.js";

export interface SamplesEntry extends Scaling {
  readonly kind: "samples";
  readonly series: string;
  readonly block: CodeBlock;
  readonly name?: string | undefined;
}

export interface ValueEntry extends Reading<number> {
  readonly kind: "value";
  readonly series: string;
  readonly thinning: Thinning | undefined;
  readonly caption?: Caption | undefined;
}

export interface CaptureRecord {
  readonly kind: "capture";
  readonly card: string;
  readonly capture: Capture;
  /** Without a number, the capture gets the next free one. */
  readonly number?: Pick<CaptureNumber, "id" | "isTentative">;
}

export interface CursorEntry {
  readonly kind: "cursor";
  readonly name: string;
  readonly storeId: string;
  readonly position: CursorBatch["position"];
}

export interface TagsEntry {
  readonly kind: "tags";
  readonly tags: Assignment;
  readonly time: Ticks;
}

/** One call of a HistoryRecorder, or of a Cursor's `acknowledge`. */
export type Entry =
  | SamplesEntry
  | ValueEntry
  | { readonly kind: "gap"; readonly series: string; readonly time: Ticks }
  | { readonly kind: "event"; readonly series: EventSeries; readonly event: HistoryEvent }
  | CaptureRecord
  | TagsEntry
  | CursorEntry;
