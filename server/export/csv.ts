// A table as CSV that a spreadsheet opens as it was meant.
import type { Ticks } from "../common/time.js";
import type { Output } from "./output.js";
import { spreadsheetCell, spreadsheetCsv } from "./spreadsheet.js";
import type { Cell, Column, TableWriter } from "./table.js";
import { timeWriter } from "./time-zone.js";

const CHARACTERS_PER_WRITE = 256 * 1024;
const SPREADSHEET_ROWS = 1_048_575;

export interface CsvStyle {
  /** Writes `1,5` between semicolons. */
  readonly decimalComma?: boolean | undefined;
  /** UTC by default. */
  readonly timeZone?: string | undefined;
}

export function csvWriter(
  columns: readonly Column[],
  output: Pick<Output, "append" | "warn">,
  style: CsvStyle = {},
): TableWriter {
  const delimiter = style.decimalComma ? ";" : ",";
  const written = columns.flatMap((column, place) =>
    column.isImplied ? [] : [{ column, place, textOf: cellWriter(column, delimiter, style) }],
  );
  const headings = written.map(({ column }) => headingOf(column, style));
  let lines = spreadsheetCsv([headings], { delimiter });
  let count = 0;
  function flush(): void {
    output.append(Buffer.from(lines));
    lines = "";
  }
  flush();
  return {
    add(cells) {
      let separator = "";
      for (const { place, textOf } of written) {
        const cell = cells[place] ?? null;
        lines += cell === null ? separator : separator + textOf(cell);
        separator = delimiter;
      }
      lines += "\r\n";
      count++;
      if (lines.length >= CHARACTERS_PER_WRITE) flush();
    },
    finish() {
      flush();
      if (count <= SPREADSHEET_ROWS) return;
      output.warn(
        "A spreadsheet shows only the first 1,048,576 rows; to open the file in one, export a shorter range.",
      );
    },
  };
}

function headingOf({ name, heading, type }: Column, { timeZone = "UTC" }: CsvStyle): string {
  return heading ?? (type === "time" ? `${name} (${timeZone})` : name);
}

function cellWriter({ type }: Column, delimiter: string, style: CsvStyle): (cell: Cell) => string {
  const decimal = (text: string) => (style.decimalComma ? text.replace(".", ",") : text);
  const quoted = (cell: Cell) => (cell === "" ? "" : spreadsheetCell(String(cell), delimiter));
  switch (type) {
    case "time": {
      const timeText = timeWriter(style.timeZone);
      return (cell) => timeText(cell as Ticks);
    }
    case "seconds":
      return (cell) => decimal((cell as number).toFixed(7));
    case "number":
    case "integer":
      return (cell) => decimal(String(cell));
    case "word":
      return remembering(quoted);
    case "text":
      return quoted;
  }
}

function remembering(textOf: (cell: Cell) => string): (cell: Cell) => string {
  const known = new Map<Cell, string>();
  return (cell) => {
    let text = known.get(cell);
    if (text === undefined) known.set(cell, (text = textOf(cell)));
    return text;
  };
}
