import { CsvError, parse } from "csv-parse/sync";
import { FileError } from "../problem.js";
import { numberReader, type NumberReader } from "../../common/numbers.js";

/** In the order tried: a comma may be a decimal mark, and the others cannot. */
export const DELIMITERS = ["\t", ";", "|", ","] as const;

export interface Row {
  readonly line: number;
  /** Trimmed, and without trailing empty cells. There is at least one. */
  readonly cells: readonly string[];
}

export interface Table {
  readonly rows: readonly Row[];
  readonly readNumber: NumberReader;
}

function tidy(record: readonly string[]): string[] {
  const cells = record.map((cell) => cell.trim());
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}

/** The non-empty rows. `firstLine` is the line number at which `text` starts. */
export function parseTable(text: string, file: string, delimiter: string, firstLine = 1): Table {
  const rows: Row[] = [];
  let nextLine = firstLine;
  try {
    parse(text, {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== "\t",
      on_record: (record: string[], { lines }) => {
        // With relaxed quotes, a quoted cell that spaces follow comes back with its quotes.
        const cells = tidy(record.map((cell) => cell.replace(/^"(.*)" +$/s, "$1")));
        if (cells.length > 0) rows.push({ line: nextLine, cells });
        nextLine = firstLine + lines;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const message =
      'a quotation mark in this row is not closed; inside quotes, write a quotation mark as ""';
    throw new FileError({ file, line: nextLine, message });
  }
  const usualMark = delimiter === "," ? "." : delimiter === ";" ? "," : undefined;
  return { rows, readNumber: numberReader(() => rows.flatMap((row) => row.cells), usualMark) };
}

/** A row that starts with #, unless that is a spreadsheet's error such as #N/A or #DIV/0!. */
export function isComment({ cells: [first = ""] }: Row): boolean {
  return first.startsWith("#") && !/^#(N\/?[ADV]|[\p{Lu}¡¿/0]+[!?])$/u.test(first);
}

/** The cells of one line, or none if it is not a whole row. */
export function cellsOf(line: string, delimiter: string): readonly string[] {
  try {
    return parseTable(line, "", delimiter).rows[0]?.cells ?? [];
  } catch {
    return [];
  }
}

/** A name as it is compared: without letter case, spaces or punctuation between its words. */
export function looseName(text: string): string {
  return text.toLowerCase().replace(/[\s_.-]/g, "");
}
