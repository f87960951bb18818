// What CSV and Parquet have in common. Each kind of export fills a table, and knows neither format.
import type { Ticks } from "../common/time.js";

export interface Column {
  readonly name: string;
  /** `seconds` are exact to 100 ns. `word` is text with few different values. */
  readonly type: "time" | "seconds" | "number" | "integer" | "word" | "text";
  /** In CSV, if it differs from the name. */
  readonly heading?: string;
  /** CSV leaves it out, since another column's heading says the same. */
  readonly isImplied?: boolean;
}

/** Null is an empty cell. */
export type Cell = Ticks | number | string | null;

export interface TableWriter {
  /** The caller may change the cells as soon as this returns. */
  add(cells: readonly Cell[]): void;
  finish(): void;
}

export type OpenTable = (columns: readonly Column[]) => TableWriter;

export const TIME: Column = { name: "Time", type: "time" };
export const SECONDS: Column = { name: "Seconds", type: "seconds" };
