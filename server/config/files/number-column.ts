import { FileError, quoted, suggestion } from "../problem.js";
import { cellsOf, DELIMITERS, looseName, parseTable, type Row, type Table } from "./csv.js";
import { readTextFile } from "./text.js";

export const MAX_NUMBER_FILE_BYTES = 20e6;

/** Numbers, dates and times, as against the words of a title or a header. */
function isData(cells: readonly string[]): boolean {
  return (
    /\d/.test(cells.join("")) &&
    cells.every((cell) => /^([-+−–.,\d][-+\d\s.,:/'’etzapm]*)?$/i.test(cell))
  );
}

interface Layout extends Table {
  readonly header: Row | undefined;
}

function layoutOf(text: string, file: string): Layout {
  const lines = text.split("\n", 1000);
  const sample = lines.findLast((line) => /^[\s"]*[-+−–.,]?\d/.test(line)) ?? "";
  const split = (delimiter: string): Layout => {
    const { rows, readNumber } = parseTable(text, file, delimiter);
    const first = rows.findIndex((row) => isData(row.cells));
    if (first < 0) throw new FileError({ file, message: "found no row of numbers" });
    const above = rows.slice(0, first).filter((row) => !/^sep=/i.test(row.cells[0] ?? ""));
    return { header: above.at(-1), rows: rows.slice(first), readNumber };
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
    const named = names.findIndex((name) => /^(volts?|voltage|value)\b/i.test(name));
    if (named >= 0 && names.length === width) return named;
    if (width <= 2) return width - 1;
    throw new FileError({
      file,
      line: header?.line,
      message: `there are ${width} columns; say which to use with column`,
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
  return Float64Array.from(layout.rows, ({ line, cells }) => {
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
