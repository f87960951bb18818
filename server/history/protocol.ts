// What passes between the main thread and the store's thread.
import type { Reading } from "../common/reading.js";
import type { CodeBlock } from "../common/samples.js";
import type { Ticks } from "../common/time.js";
import type { HistorySettings } from "../config/schema/history.js";
import type {
  Capture,
  CursorBatch,
  EventSeries,
  HistoryEvent,
  HistoryStatus,
  Scaling,
  Thinning,
} from "./history.js";
import type { Queries } from "./reading/queries.js";

export interface SamplesEntry extends Scaling {
  readonly kind: "samples";
  readonly series: string;
  readonly block: CodeBlock;
}

export interface ValueEntry extends Reading<number> {
  readonly kind: "value";
  readonly series: string;
  readonly thinning: Thinning | undefined;
}

/** One call of a HistoryRecorder, or of a Cursor's `acknowledge`. */
export type Entry =
  | SamplesEntry
  | ValueEntry
  | { readonly kind: "gap"; readonly series: string; readonly time: Ticks }
  | { readonly kind: "event"; readonly series: EventSeries; readonly event: HistoryEvent }
  | { readonly kind: "capture"; readonly card: string; readonly capture: Capture }
  | { readonly kind: "cursor"; readonly name: string; readonly position: CursorBatch["position"] };

export interface WorkerOptions {
  readonly folder: string;
  readonly settings: HistorySettings;
  readonly now: Ticks;
}

export type Method = Exclude<keyof Queries, "series">;

/** The store's thread never reads the date: it is told the time with each commit. */
export type Request =
  | { readonly kind: "record"; readonly entries: readonly Entry[] }
  | { readonly kind: "commit" | "close"; readonly id: number; readonly now: Ticks }
  | {
      readonly kind: "query";
      readonly id: number;
      readonly method: Method;
      readonly parameters: unknown[];
    };

export interface Notice {
  readonly severity: number;
  readonly message: string;
}

export interface Report {
  readonly status: HistoryStatus;
  /** Of every series; absent if unchanged. */
  readonly oldest: ReadonlyMap<string, Ticks> | undefined;
  readonly notices: readonly Notice[];
}

/** The answer to the start has this id. */
export const OPENING = 0;

export type Reply =
  | { readonly id: number; readonly result: unknown }
  | { readonly id: number; readonly error: string; readonly isUserError: boolean };
