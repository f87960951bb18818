// One signal from the CSV file of an oscilloscope, a logger or a spreadsheet.
import { readTextFile } from "../files/text.js";
import { FileError, quoted } from "../problem.js";
import { chooseColumn, columnsOf, type Column } from "./columns.js";
import { isData, layoutOf, type Layout } from "./layout.js";
import { rateOf } from "./rate.js";
import { voltsIn } from "./units.js";

const MAX_FILE_BYTES = 20e6;

export interface Choice {
  /** Its heading, or its number from 1. */
  readonly column?: string | number | undefined;
  /** In place of the file's own. */
  readonly rateHz?: number | undefined;
}

export interface Recording {
  /** Never empty. */
  readonly volts: Float64Array;
  readonly rateHz: number;
  readonly column: Column;
  /** The headings of all columns. */
  readonly headings: readonly string[];
}

/** Keysight's files may begin and end with rows that have a time and no value. */
function withoutEmptyEnds(layout: Layout): Layout {
  const { rows, units } = layout;
  if (!units || units.cells.length < 2) return layout;
  const [first, last] = [rows.findIndex(hasValue), rows.findLastIndex(hasValue)];
  return first < 0 ? layout : { ...layout, rows: rows.slice(first, last + 1) };
}

function hasValue({ cells }: Layout["rows"][number]): boolean {
  return cells.length > 1 || !isData(cells[0]);
}

function voltsOf({ file, rows, readNumber }: Layout, { index, unit }: Column, width: number) {
  const isTimed = index > 0 && isData(rows[rows.length >> 1]?.cells[0]);
  // Dividing by 1000 is exact where multiplying by 0.001 is not.
  const perVolt = 1 / (voltsIn(unit) ?? 1);
  return Float64Array.from(rows, ({ line, cells }) => {
    if (isTimed && !isData(cells[0])) {
      const message = `got ${quoted(cells[0] ?? "")} in column 1, where other rows have a number or a time; remove this row if it is not a sample`;
      throw new FileError({ file, line, message });
    }
    if (cells.length > width) {
      const message = `this row has more cells than the first; a decimal comma needs semicolons between the columns`;
      throw new FileError({ file, line, message });
    }
    const cell = cells[index] ?? "";
    const value = readNumber(cell);
    if (typeof value !== "number") throw new FileError({ file, line, message: value.ambiguity });
    if (Number.isFinite(value)) return value / perVolt;
    const message = `got ${quoted(cell)} in column ${index + 1}; expected a number`;
    throw new FileError({ file, line, message });
  });
}

export function parseRecording(text: string, file: string, choice: Choice): Recording {
  const layout = withoutEmptyEnds(layoutOf(text, file));
  const columns = columnsOf(layout);
  const column = chooseColumn(layout, columns, choice.column);
  const headed = layout.header?.cells.length ?? 0;
  const width = headed > 1 ? Math.min(headed, columns.length) : columns.length;
  return {
    volts: voltsOf(layout, column, width),
    rateHz: choice.rateHz ?? rateOf(layout, columns),
    column,
    headings: columns.map(({ heading }) => heading),
  };
}

/** Throws a FileError. */
export function readRecording(file: string, choice: Choice): Recording {
  return parseRecording(readTextFile(file, MAX_FILE_BYTES), file, choice);
}
