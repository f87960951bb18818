// A trend as the console's page receives it. This file imports nothing, so the browser can use it.
// Offsets are milliseconds from the start of the range.

/**
 * What history still has of a time. Once samples have expired it has the extremes of each live
 * interval, and once those are thinned, of each minute. Other live values become one a minute.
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
  /** The worst within its time, so a row with values may be Bad. */
  readonly quality: number;
}

/** A stretch with one unit and one basis. */
export interface TrendPart {
  readonly unit: string;
  readonly basis: Basis;
  /** The width of the intervals that its entries were summed up in; 0 if each is a row. */
  readonly intervalMs: number;
  /** In the order of time. Single moments come with one beyond each end of the range, for the line. */
  readonly rows: readonly TrendRow[];
}

/** One signal's history, in the order of time. No part is empty. */
export type Trend = readonly TrendPart[];

/** Of the time in which a signal had one unit. What is Bad is left out of each figure. */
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
  /** `resets` is null if the audit trail, which tells of them, no longer reaches back so far. */
  readonly total?: { readonly gained: number | null; readonly resets: number | null };
}
