// The messages between the main thread and the history thread.
import type { Ticks } from "../common/time.js";
import type { HistorySettings } from "../config/schema/history.js";
import type { Batch } from "./batch.js";
import type { CaptureMark, HistoryStatus } from "./history.js";
import type { Queries } from "./reading/queries.js";

export interface WorkerOptions {
  readonly folder: string;
  readonly settings: HistorySettings;
  readonly isSuccessor?: boolean;
  readonly now: Ticks;
}

export type Method = Exclude<keyof Queries, "series" | "tracksOfTag">;

/** The history thread never reads the system clock: each request brings the time. */
export type Request =
  | { readonly kind: "record"; readonly batch: Batch; readonly now: Ticks }
  | { readonly kind: "limits"; readonly settings: HistorySettings; readonly now: Ticks }
  | {
      readonly kind: "checkLimits";
      readonly id: number;
      readonly settings: HistorySettings;
      readonly now: Ticks;
    }
  | {
      readonly kind: "commit" | "close";
      readonly id: number;
      readonly now: Ticks;
      /** No line or output has changed up to this time, other than as recorded. */
      readonly knownUntil: Ticks;
    }
  | {
      readonly kind: "query";
      readonly id: number;
      readonly now: Ticks;
      readonly method: Method;
      readonly parameters: unknown[];
    };

export interface Notice {
  readonly isRoutine?: boolean;
  readonly severity: number;
  readonly message: string;
}

export interface Report {
  readonly status: HistoryStatus;
  /** The oldest timestamp of every series and tag, by `seriesKey`; absent if unchanged. */
  readonly oldest: ReadonlyMap<string, Ticks> | undefined;
  /** By card. It comes once, as soon as the catalog can be read. */
  readonly lastCaptures?: ReadonlyMap<string, CaptureMark> | undefined;
  readonly notices: readonly Notice[];
}

/** The answer to the start has this id. */
export const OPENING = 0;

export type Reply =
  | { readonly id: number; readonly result: unknown }
  | { readonly id: number; readonly error: string; readonly isUserError: boolean };
