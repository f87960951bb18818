// What each column of a recording holds, and which one is meant.
import { looseName } from "../files/csv.js";
import { FileError, oneOf, quoted, suggestion } from "../problem.js";
import { isCountHeading, isData, isTimeHeading, type Layout } from "./layout.js";
import { secondsIn, unitInHeading, voltsIn, withoutBrackets } from "./units.js";

export interface Column {
  /** From 0. */
  readonly index: number;
  /** Empty if the file gives none, as is the unit. */
  readonly heading: string;
  readonly unit: string;
  readonly holds: "time" | "count" | "signal" | "notes";
}

const VOLTS_HEADING = /^(volts?|voltage|value)\b/i;

/** Tektronix has a cell for each channel, and Siglent writes `CH1:V`. */
function unitInPreamble({ preamble }: Layout, index: number, isTime: boolean): string {
  const name = isTime ? /^horizontal units?$/i : /^vertical units?$/i;
  const [, ...cells] = preamble.find(([first = ""]) => name.test(first)) ?? [];
  const units = cells.filter(Boolean).map((cell) => cell.replace(/^\w+:/, ""));
  return (units.length === 1 ? units[0] : units[isTime ? 0 : index - 1]) ?? "";
}

function columnAt(layout: Layout, index: number, width: number): Column {
  const heading = layout.header?.cells[index] ?? "";
  const below = withoutBrackets(layout.units?.cells[index] ?? "");
  const isTime = isTimeHeading(heading) || secondsIn(below) !== undefined;
  const own = (isTimeHeading(below) && secondsIn(below) === undefined) || /^value$/i.test(below);
  const unit =
    (own ? "" : below) || unitInHeading(heading) || unitInPreamble(layout, index, isTime);
  const column = { index, heading, unit };
  if (isTime) return { ...column, holds: "time" };
  if (index === 0 && width > 1 && isCountHeading(heading) && voltsIn(unit) === undefined) {
    return { ...column, holds: "count" };
  }
  const isBlank = heading === "" && layout.units !== undefined && below === "";
  return { ...column, holds: isBlank ? "notes" : "signal" };
}

export function columnsOf(layout: Layout): Column[] {
  const { header, rows } = layout;
  // Rigol's header goes on with notes on the time base, which head no column.
  const notesFrom = header?.cells.findIndex((cell) => /^(start$|t0\s*=)/i.test(cell)) ?? -1;
  const filled = rows[0]?.cells.length ?? 0;
  const width = notesFrom >= filled ? notesFrom : Math.max(header?.cells.length ?? 0, filled);
  return Array.from({ length: width }, (_, index) => columnAt(layout, index, width));
}

function defaultColumn({ file, header, units, rows }: Layout, columns: Column[]): Column {
  const signals = columns.filter(({ holds }) => holds === "signal");
  const isHeadedVolts = ({ index }: Column) =>
    [header, units].some((row) => VOLTS_HEADING.test(row?.cells[index] ?? ""));
  const named = (header?.cells.length ?? 0) >= columns.length && signals.find(isHeadedVolts);
  if (named) return named;
  const last = signals.at(-1);
  if (last && (signals.length === 1 || columns.length === 2)) {
    // Of `U,time`, U is the signal only if it holds numbers.
    if (last.index === columns.length - 1 || isData(rows[0]?.cells[last.index])) return last;
  }
  const headings = signals.flatMap(({ heading }) => (heading ? [quoted(heading)] : []));
  const choices = headings.length > 1 ? `: ${oneOf(headings)}` : "";
  const message = `cannot tell which column holds the volts; give it the heading volts, or select it with column${choices}`;
  throw new FileError({ file, line: header?.line, message });
}

/** By its whole heading, by that without its unit, or by the word below it. */
function headedColumn({ file, header, units }: Layout, columns: Column[], wanted: string) {
  const namings = [
    ({ heading }: Column) => heading,
    ({ heading }: Column) => heading.replace(/\s*[([].*|(?<=\d)m?V$/, ""),
    ({ index }: Column) => units?.cells[index] ?? "",
  ];
  const [[found, other] = []] = namings
    .map((nameOf) => columns.filter((column) => looseName(nameOf(column)) === looseName(wanted)))
    .filter((matches) => matches.length > 0);
  if (!found || !other) return found;
  const message = `columns ${found.index + 1} and ${other.index + 1} both match ${quoted(wanted)}; give the number of one`;
  throw new FileError({ file, line: header?.line, message });
}

function askedColumn(layout: Layout, columns: Column[], wanted: string | number): Column {
  const { file, header } = layout;
  const placed = /^\d+$/.test(String(wanted)) ? columns[Number(wanted) - 1] : undefined;
  // A bare number is a position, unless no signal is there.
  if (typeof wanted === "number" && placed?.holds === "signal") return placed;
  const column = headedColumn(layout, columns, String(wanted)) ?? placed;
  if (column) return column;
  const headings = columns.map(({ heading }) => heading).filter(Boolean);
  const remedy =
    typeof wanted === "string" && headings.length > 0
      ? suggestion(wanted, headings)
      : `give its number, from 1 to ${columns.length}`;
  const message = `there is no column ${quoted(String(wanted))}; ${remedy}`;
  throw new FileError({ file, line: header?.line, message });
}

export function chooseColumn(layout: Layout, columns: Column[], wanted?: string | number): Column {
  if (wanted === undefined) return defaultColumn(layout, columns);
  const column = askedColumn(layout, columns, wanted);
  // A column selected by its heading is accepted, since T may also be a temperature.
  const isAskedByHeading = looseName(column.heading) === looseName(String(wanted));
  if (column.holds !== "time" || isAskedByHeading) return column;
  const message = `column ${column.index + 1}, headed ${quoted(column.heading)}, is the time; name a column of volts`;
  throw new FileError({ file: layout.file, line: layout.header?.line, message });
}
