// Opens a list's file, and finds the sheets and the headers in it.
import { cellsOf, DELIMITERS, parseTable } from "../files/csv.js";
import { cellOf, MAX_COLUMNS, MAX_ROWS, type Sheet } from "../files/sheet.js";
import { decodeText, readUserFile } from "../files/text.js";
import { isWorkbook, openWorkbook } from "../files/workbook/workbook.js";
import { FileError, oneOf, quoted, suggestion } from "../problem.js";
import { findHeaders, headerScore, MAX_TITLE_ROWS, type Choices, type Header } from "./header.js";
import { kindInTitle } from "./spellings.js";

const MAX_BYTES = 10e6;
const MAX_HEADERS = 50;
/** Including empty lines, which a spreadsheet may leave below a list. */
const MAX_CSV_LINES = 70_000;
const TOO_LONG = `there are more rows than the limit of ${MAX_ROWS}; delete the rows that are not signals of this card`;
const NO_HEADER =
  'found no header row; it needs a column headed Channel, or columns: { "Your heading": channel }';

/** A block of signals under one header. */
export interface Source {
  readonly sheet: Sheet;
  readonly header: Header;
}

function csvSheet(text: string, file: string, choices: Choices): Sheet {
  const all = text.split("\n", MAX_CSV_LINES + 1);
  if (all.length > MAX_CSV_LINES) throw new FileError({ file, message: TOO_LONG });
  const lines = all.slice(0, MAX_TITLE_ROWS).map((line) => line.slice(0, 10_000));
  // A heading with a line break spreads the header over lines, so quotes do not count here.
  const scoreOf = (delimiter: string) =>
    Math.max(
      ...lines.map((line) => headerScore(cellsOf(line.replaceAll('"', ""), delimiter), choices)),
    );
  const delimiter = DELIMITERS.toReversed().toSorted((a, b) => scoreOf(b) - scoreOf(a))[0] ?? ",";
  const rows = parseTable(text, file, delimiter).rows.map(({ line, cells }) => ({
    line,
    cells: cells.slice(0, MAX_COLUMNS).map(cellOf),
  }));
  return { place: { file }, rows, delimiter };
}

function sheetsToTry(bytes: Buffer, file: string, name: string | undefined): Sheet[] {
  const sheets = openWorkbook(bytes, file);
  if (name === undefined)
    return sheets.filter(({ isHidden }) => !isHidden).map(({ read }) => read());
  const named = sheets.find((sheet) => sheet.name.trim().toLowerCase() === name.toLowerCase());
  if (named) return [named.read()];
  const names = sheets.map((sheet) => sheet.name);
  throw new FileError({
    file,
    message: `there is no sheet ${quoted(name)}; ${suggestion(name, names)}`,
  });
}

/** Sheets named `AI`, `DO` and so on are parts of one list. Others may be revisions of it. */
function checkSheets(sheets: readonly Sheet[], file: string): void {
  const names = sheets.map(({ place }) => place.sheet ?? "");
  const kinds = new Set(names.flatMap((name) => kindInTitle(name) ?? []));
  if (sheets.length > 1 && kinds.size < sheets.length) {
    const remedy = "or, to read them all, name each after its type, such as AI and DO";
    const message = `several sheets hold a list; add sheet: ${oneOf(names.map((name) => quoted(name)))}; ${remedy}`;
    throw new FileError({ file, message });
  }
  const long = sheets.find(({ rows }) => rows.length > MAX_ROWS);
  if (long) throw new FileError({ ...long.place, message: TOO_LONG });
}

/** Throws a FileError. */
export function openList(file: string, sheetName: string | undefined, choices: Choices): Source[] {
  const bytes = readUserFile(file, MAX_BYTES);
  const sheets = isWorkbook(bytes)
    ? sheetsToTry(bytes, file, sheetName)
    : [csvSheet(decodeText(bytes, file), file, choices)];
  const sources = sheets.flatMap((sheet) =>
    findHeaders({ ...sheet, rows: sheet.rows.slice(0, MAX_ROWS) }, choices).map((header) => ({
      sheet,
      header,
    })),
  );
  const [first] = sources;
  if (!first) throw new FileError({ file, message: NO_HEADER });
  checkSheets([...new Set(sources.map(({ sheet }) => sheet))], file);
  const unread = sheets.find(
    (sheet) =>
      kindInTitle(sheet.place.sheet ?? "") &&
      sheet.rows.length > 1 &&
      !sources.some((source) => source.sheet === sheet),
  );
  if (unread) throw new FileError({ ...unread.place, message: NO_HEADER });
  if (sources.length > MAX_HEADERS) {
    const message = `there are more headers than the limit of ${MAX_HEADERS}; put the rows under one header`;
    throw new FileError({ file, message });
  }
  const filled = sources.filter(({ header }) => header.body.length > 0);
  if (filled.length > 0) return filled;
  const message = "there is no row below the header";
  throw new FileError({ ...first.sheet.place, line: first.header.line, message });
}
