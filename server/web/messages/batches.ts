// Batches and their reports. Times are milliseconds since 1970.
import type { Figures, Trend } from "../../history/trend-rows.js";

export interface BatchRow {
  readonly number: number;
  readonly name: string;
  readonly note: string;
  /** Who began it. */
  readonly user: string;
  readonly from: number;
  /** Absent while it runs. */
  readonly to?: number | undefined;
}

/** Newest first. */
export interface BatchList {
  readonly batches: readonly BatchRow[];
  /** If there are older ones: the `before` that asks for them. */
  readonly next?: string | undefined;
}

export interface SignalReport {
  readonly trend: Trend;
  /** One for each stretch with a unit of its own. */
  readonly figures: readonly Figures[];
}

/** One time that an alarm was raised or got worse. What followed may lie after the span. */
export interface ReportedAlarm {
  readonly time: number;
  readonly source: string;
  readonly message: string;
  readonly severity: number;
  readonly cleared?: number | undefined;
  readonly acknowledged?:
    { readonly time: number; readonly user: string; readonly comment: string } | undefined;
}

export interface AlarmReport {
  /** The first of those that were active at some time in the span, oldest first. */
  readonly alarms: readonly ReportedAlarm[];
  readonly count: number;
  /** False if the oldest alarms of the span may have expired. */
  readonly isComplete: boolean;
}
