// A trend as the console's page receives it. This file imports nothing, so the browser can use it.
// Offsets are milliseconds from the start of the range.

/**
 * The kind of data that a part of a trend is drawn from. Once samples have expired, history has the
 * extremes of each live interval, and after thinning, those of each minute. Other live values are
 * thinned to one a minute.
 */
export type Basis =
  "samples" | "values" | "states" | "liveExtremes" | "minuteExtremes" | "minuteValues";

export interface TrendRow {
  readonly offset: number;
  /** The time that the row stands for, cut at the ends of the range; 0 for a single moment. */
  readonly width: number;
  /** Both are null if it has no value. */
  readonly low: number | null;
  readonly high: number | null;
  /** The worst quality within the row's time, so a row with values may be Bad. */
  readonly quality: number;
}

/** A stretch with one unit and one basis. */
export interface TrendPart {
  readonly unit: string;
  readonly basis: Basis;
  /** The width of the intervals that its entries were summed up in; 0 if each is a row. */
  readonly intervalMs: number;
  /**
   * In time order. Rows of single moments include one beyond each end of the range, so that the
   * chart's line reaches its edges.
   */
  readonly rows: readonly TrendRow[];
}

/** One signal's history, in the order of time. No part is empty. */
export type Trend = readonly TrendPart[];

/** The statistics of a period in which a signal had one unit. Bad values are left out. */
export interface Figures {
  readonly unit: string;
  readonly offset: number;
  readonly least: number | null;
  readonly greatest: number | null;
  readonly average: number | null;
  /** From 0 to 1. */
  readonly goodShare: number;
  /** Whether some of it is stored only by the minute. */
  readonly isThinned: boolean;
  readonly line?: { readonly onMs: number; readonly changes: number };
  /** `resets` is null if the audit trail, which records them, no longer reaches back so far. */
  readonly total?: { readonly gained: number | null; readonly resets: number | null };
}
