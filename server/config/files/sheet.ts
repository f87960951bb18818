// The rows of a CSV file or of a workbook's sheet, in one form.
import type { Place } from "../problem.js";

/** A reader may stop after `MAX_ROWS` + 1 rows, and after `MAX_COLUMNS` columns. */
export const MAX_ROWS = 2000;
export const MAX_COLUMNS = 256;
const LONGEST_CELL = 4000;

export interface Cell {
  /** On one line, and trimmed. */
  readonly text: string;
  /** What a workbook holds as a number, so that no decimal mark needs guessing. */
  readonly number?: number;
  /** Why the cell cannot be trusted, and what to do. */
  readonly flaw?: string;
}

export interface SheetRow {
  readonly line: number;
  /** Without trailing empty cells. */
  readonly cells: readonly Cell[];
  /** `filter` if the sheet has a filter that may have hidden it. */
  readonly hiddenBy?: "filter" | "user";
}

export interface Sheet {
  readonly place: Place;
  /** The non-empty rows. */
  readonly rows: readonly SheetRow[];
  /** Of a CSV file. */
  readonly delimiter?: string;
}

/** Headings and descriptions often have line breaks in them, which become spaces. */
export function cellOf(written: string): Cell {
  const text = written.replace(/\s+/g, " ").trim();
  if (text.length <= LONGEST_CELL) return { text };
  return { text: text.slice(0, 100), flaw: `a cell may have ${LONGEST_CELL} characters at most` };
}
