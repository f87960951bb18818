import { stringify, type Input, type Options } from "csv-stringify/sync";

/** CSV that a spreadsheet opens as it was meant. */
export function spreadsheetCsv(rows: Input, options: Options = {}): string {
  return stringify(rows, {
    // Without the byte-order mark, Excel reads °C as two characters.
    bom: true,
    record_delimiter: "windows",
    // The library quotes only that pair, but every reader ends a row at either half of it.
    quoted_match: /[\r\n]/,
    // A spreadsheet would run a name that starts like a formula. A negative number is no formula.
    escape_formulas: true,
    ...options,
    cast: {
      number: (value) => ({ value: String(value), escape_formulas: false }),
      ...options.cast,
    },
  });
}

export function spreadsheetCell(text: string, delimiter: string): string {
  return spreadsheetCsv([[text]], { delimiter, bom: false, eof: false });
}
