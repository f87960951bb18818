// Separates a recording's preamble, headings and row of units from its samples.
import type { NumberReader } from "../../common/numbers.js";
import { cellsOf, DELIMITERS, isComment, parseTable, type Row } from "../files/csv.js";
import { FileError } from "../problem.js";
import { secondsIn, voltsIn, withoutBrackets } from "./units.js";

interface Parts {
  /** The instrument's metadata: a name in the first cell, then its values. */
  readonly preamble: readonly (readonly string[])[];
  readonly header: Row | undefined;
  readonly units: Row | undefined;
  readonly rows: readonly Row[];
}

export interface Layout extends Parts {
  readonly file: string;
  readonly readNumber: NumberReader;
}

/** How programs write a number that they do not have. */
const NO_NUMBER = /^(#|(nan|n\/?a|null|[-+]?inf(inity)?|-+)$)/i;
const TIME_HEADING =
  /^(t|time|timestamp|date|datetime|seconds?|x-axis|elapsed|zeit)(?![\p{L}\d])/iu;
const COUNT_HEADING = /^(x|n[or]?\.?|index|sample|scan|sequence)$/i;
const LONGEST_PREAMBLE = 500;

/** Numbers, dates and times, as against the words of a title or a header. */
export function isData(cell = ""): boolean {
  return /^[-+−–(.,]*\p{Nd}[-+\p{Nd}\s.,:/'’)etzapm]*$/iu.test(cell);
}

/** `T (°C)` and `T top` are temperatures. */
export function isTimeHeading(cell = ""): boolean {
  const [, afterT] = /^t[\s_/]*([^\p{L}\d].*|(?<=[\s_/]).+)$/iu.exec(cell) ?? [];
  return afterT ? secondsIn(withoutBrackets(afterT)) !== undefined : TIME_HEADING.test(cell);
}

export function isCountHeading(cell = ""): boolean {
  return COUNT_HEADING.test(cell);
}

function startsAsData(row: Row | undefined): boolean {
  const [first = ""] = row?.cells ?? [];
  return isData(first) || NO_NUMBER.test(first);
}

/** Such as `(s),(V)` or `second,Volt`. Rigol's starts with `Sequence` and ends with numbers. */
function isUnits(row: Row | undefined): boolean {
  const cells = row?.cells.map(withoutBrackets) ?? [];
  if (/^sequence$/i.test(cells[0] ?? "")) return true;
  const isUnit = (cell: string) => (voltsIn(cell) ?? secondsIn(cell)) !== undefined;
  // In `time,volts`, they are the headings themselves.
  return !cells.some(isData) && cells.some(isUnit) && !/^(t|time|date)\b/i.test(cells[0] ?? "");
}

/** The index of the first sample below a header that starts with a time or a count, or -1. */
function startBelowAxis(rows: readonly Row[]): number {
  for (const [at, { cells }] of rows.slice(0, LONGEST_PREAMBLE).entries()) {
    if (startsAsData(rows[at]) && startsAsData(rows[at + 1])) break;
    if (cells.length < 2 || !(isTimeHeading(cells[0]) || isCountHeading(cells[0]))) continue;
    const first = isUnits(rows[at + 1]) ? at + 2 : at + 1;
    if (startsAsData(rows[first])) return first;
  }
  return -1;
}

/** The index of the first sample. A faulty first row must not be passed over as a header. */
function startOfData(rows: readonly Row[]): number {
  const hasData = ({ cells }: Row) => cells.some(isData);
  if (!rows.some(hasData)) return -1;
  const belowAxis = startBelowAxis(rows);
  if (belowAxis >= 0) return belowAxis;
  const sure = rows.findIndex(startsAsData);
  // Without such a row, the first column is text and the numbers stand further right.
  const above = rows.slice(0, sure < 0 ? rows.findLastIndex(hasData) + 1 : sure);
  const headers = above.filter((row) => !hasData(row));
  const header =
    headers.findLast(({ cells }) => cells.some((cell) => /^(volts?|value)$/i.test(cell))) ??
    headers.at(-1);
  if (!header) return Math.max(sure, 0);
  const first = above.indexOf(header) + 1;
  return isUnits(rows[first]) ? first + 1 : first;
}

function stackedParts(rows: readonly Row[], file: string): Parts {
  const first = startOfData(rows);
  if (first < 0 || first >= rows.length) {
    throw new FileError({ file, message: "found no row of numbers" });
  }
  const [upper, lower] = [rows[first - 2], rows[first - 1]];
  const width = rows[first]?.cells.length ?? 0;
  const hasUnits = upper !== undefined && upper.cells.length >= width && isUnits(lower);
  return {
    preamble: rows.slice(0, Math.max(first - 1, 0)).map(({ cells }) => cells),
    header: hasUnits ? upper : lower,
    units: hasUnits ? lower : undefined,
    rows: rows.slice(first),
  };
}

/** Tektronix's TDS and TBS put the preamble in three columns beside each time and value. */
function sideBySideParts(rows: readonly Row[]): Parts | undefined {
  const [{ line, cells: top } = { line: 1, cells: [] }] = rows;
  const startsBlock = (at: number) => /^record length$/i.test(top[at] ?? "");
  if (!startsBlock(0) || !isData(top[3]) || !isData(top[4])) return undefined;
  const notes = rows.slice(0, LONGEST_PREAMBLE).map(({ cells }) => cells);
  const noted = (at: number, name: string) =>
    notes.find((cells) => cells[at]?.toLowerCase() === name)?.[at + 1];
  const rowOf = (ofTime: string, name: string, otherwise: string): Row => ({
    line,
    cells: top.map((_, at) => {
      if (startsBlock(at - 3)) return ofTime;
      return startsBlock(at - 4) ? (noted(at - 4, name) ?? otherwise) : "";
    }),
  });
  return {
    preamble: notes.map((cells) => cells.slice(0, 3)),
    header: rowOf("Time", "source", "Value"),
    units: rowOf("s", "vertical units", ""),
    rows,
  };
}

export function layoutOf(text: string, file: string): Layout {
  const lines = text.split("\n", 1000);
  const sample =
    lines.findLast((line) => /^[\s"]*[-+−–.,]?\d/.test(line)) ??
    lines.findLast((line) => /^[^#].*\d/.test(line)) ??
    "";
  const split = (delimiter: string): Layout => {
    const { rows: all, readNumber } = parseTable(text, file, delimiter);
    const rows = all.filter((row) => !isComment(row) && !/^sep=/i.test(row.cells[0] ?? ""));
    return { file, readNumber, ...(sideBySideParts(rows) ?? stackedParts(rows, file)) };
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
  const message = "the commas may be decimal marks or column separators; add a header row";
  throw new FileError({ file, line: layout.rows[0]?.line, message });
}
