import { FileError, quoted, suggestion } from "../problem.js";
import {
  cellsOf,
  DELIMITERS,
  isComment,
  looseName,
  parseTable,
  type Row,
  type Table,
} from "./csv.js";
import { readTextFile } from "./text.js";

export const MAX_NUMBER_FILE_BYTES = 20e6;

/** Numbers, dates and times, as against the words of a title or a header. */
function isData(cell = ""): boolean {
  return /^[-+−–(.,]*\p{Nd}[-+\p{Nd}\s.,:/'’)etzapm]*$/iu.test(cell);
}

/** How programs write a number that they do not have. */
const NO_NUMBER = /^(#|(nan|n\/?a|null|[-+]?inf(inity)?|-+)$)/i;
const VOLTS_HEADING = /^(volts?|voltage|value)\b/i;
const TIME_HEADING = /^(t|time|timestamp|date|seconds)\b/i;

/** Instruments put a row such as `(s),(V)` below the header. */
function isUnits(row: Row | undefined): boolean {
  const cells = row?.cells ?? [];
  return !cells.some(isData) && cells.some((cell) => /^[([]?(v|volts?)[)\]]?$/i.test(cell));
}

interface Layout extends Table {
  readonly header: Row | undefined;
}

/** The index of the first row of data. A faulty first row must not be passed over as a header. */
function startOfData(rows: readonly Row[]): number {
  const hasData = ({ cells }: Row) => cells.some(isData);
  const startsAsData = ({ cells: [first = ""] }: Row) => isData(first) || NO_NUMBER.test(first);
  const sure = rows.findIndex(startsAsData);
  // Without such a row, the first column is text and the numbers stand further right.
  const above = rows.slice(0, sure < 0 ? rows.findLastIndex(hasData) + 1 : sure);
  const headers = above.filter((row) => !hasData(row));
  const header =
    headers.findLast(({ cells }) => cells.some((cell) => /^(volts?|value)$/i.test(cell))) ??
    headers.at(-1);
  if (!rows.some(hasData)) return -1;
  return header ? above.indexOf(header) + 1 : Math.max(sure, 0);
}

function layoutOf(text: string, file: string): Layout {
  const lines = text.split("\n", 1000);
  const sample =
    lines.findLast((line) => /^[\s"]*[-+−–.,]?\d/.test(line)) ??
    lines.findLast((line) => /^[^#].*\d/.test(line)) ??
    "";
  const split = (delimiter: string): Layout => {
    const { rows: all, readNumber } = parseTable(text, file, delimiter);
    const rows = all.filter((row) => !isComment(row) && !/^sep=/i.test(row.cells[0] ?? ""));
    const first = startOfData(rows);
    if (first < 0) throw new FileError({ file, message: "found no row of numbers" });
    const dataFrom = first > 0 && isUnits(rows[first]) ? first + 1 : first;
    return { header: rows[first - 1], rows: rows.slice(dataFrom), readNumber };
  };
  const delimiter =
    DELIMITERS.find((candidate) => cellsOf(`${sample}x`, candidate).length > 1) ?? ",";
  const layout = split(delimiter);
  // "1,5" is two columns, or one with a decimal comma. Only a header can tell.
  const isPair = ({ cells }: Row) => /^[-+−–]?\d+(,\d+(e[-+]?\d+)?)?$/i.test(cells.join());
  const mayBeDecimals =
    delimiter === "," &&
    layout.rows.every(isPair) &&
    layout.rows.some(({ cells }) => cells.length > 1);
  if (!mayBeDecimals || (layout.header?.cells.length ?? 0) > 1) return layout;
  if (layout.header) return split(";");
  const message = "the commas may be decimal marks or may part columns; add a header row";
  throw new FileError({ file, line: layout.rows[0]?.line, message });
}

function columnIndex(
  { header, rows }: Layout,
  column: string | number | undefined,
  file: string,
): number {
  const names = header?.cells ?? [];
  if (typeof column === "number") return column - 1;
  if (column === undefined) {
    const width = Math.max(names.length > 1 ? names.length : 0, rows[0]?.cells.length ?? 0);
    const named = names.findIndex((name) => VOLTS_HEADING.test(name));
    if (named >= 0 && names.length === width) return named;
    if (width <= 2 && !TIME_HEADING.test(names[width - 1] ?? "")) return width - 1;
    throw new FileError({
      file,
      line: header?.line,
      message: "cannot tell which column holds the volts; head it volts, or name it with column",
    });
  }
  const index = names.map(looseName).indexOf(looseName(column));
  if (index >= 0) return index;
  const remedy = header ? suggestion(column, names) : "without a header, give its number";
  throw new FileError({
    file,
    line: header?.line,
    message: `there is no column ${quoted(column)}; ${remedy}`,
  });
}

export function parseNumberColumn(
  text: string,
  file: string,
  column?: string | number,
): Float64Array {
  const layout = layoutOf(text, file);
  const index = columnIndex(layout, column, file);
  const width = Math.max(layout.header?.cells.length ?? 0, layout.rows[0]?.cells.length ?? 0);
  const headerWidth = layout.header?.cells.length ?? 0;
  const heading = layout.header?.cells[index] ?? "";
  if (/(^|[\s_([])[mµμuk]V\b/.test(heading)) {
    const message = `the column is headed ${quoted(heading)}; expected its values in volts`;
    throw new FileError({ file, line: layout.header?.line, message });
  }
  const isTimed = index > 0 && isData(layout.rows[layout.rows.length >> 1]?.cells[0]);
  return Float64Array.from(layout.rows, ({ line, cells }) => {
    if (isTimed && !isData(cells[0])) {
      const message = `got ${quoted(cells[0] ?? "")} in column 1, where other rows have a number or a time; remove a row that is no sample`;
      throw new FileError({ file, line, message });
    }
    if (cells.length > (headerWidth > 1 ? headerWidth : width)) {
      throw new FileError({
        file,
        line,
        message: `this row has more cells than the first; a decimal comma needs semicolons between the columns`,
      });
    }
    const cell = cells[index] ?? "";
    const value = layout.readNumber(cell);
    if (typeof value !== "number") throw new FileError({ file, line, message: value.ambiguity });
    if (Number.isFinite(value)) return value;
    throw new FileError({
      file,
      line,
      message: `got ${quoted(cell)} in column ${index + 1}; expected a number`,
    });
  });
}

/**
 * One column of a CSV file of numbers, by its name or its number from 1. By default it is the one
 * headed volts or value, or else the last of one or two. Never empty; throws a FileError.
 */
export function readNumberColumn(file: string, column?: string | number): Float64Array {
  return parseNumberColumn(readTextFile(file, MAX_NUMBER_FILE_BYTES), file, column);
}
