// The sheets of an xlsx workbook. The libraries that read whole workbooks are asynchronous, or do
// not tell which rows are hidden or struck through.
import { FileError } from "../../problem.js";
import { MAX_COLUMNS, MAX_ROWS, type Cell, type Sheet, type SheetRow } from "../sheet.js";
import { Archive, attribute, elementsAt, isSet, type Element } from "./archive.js";
import { CellReader } from "./cells.js";

const ZIP = "504b0304";
/** The container of xls files, and of xlsx files that have a password. */
const COMPOUND_FILE = "d0cf11e0";
const MAX_SHEETS = 100;
const MAX_MERGED_RANGES = 5000;
const EMPTY: Cell = { text: "" };

export interface WorkbookSheet {
  readonly name: string;
  readonly isHidden: boolean;
  readonly read: () => Sheet;
}

export function isWorkbook(bytes: Buffer): boolean {
  return [ZIP, COMPOUND_FILE].includes(bytes.toString("hex", 0, 4));
}

/** `C7` is column 2 of line 7. */
function positionOf(reference = ""): { column: number; line: number } | undefined {
  const [, letters, digits] = /^([A-Z]{1,3})(\d+)$/.exec(reference) ?? [];
  if (!letters) return undefined;
  const column = Buffer.from(letters).reduce((sum, code) => sum * 26 + code - 64, 0) - 1;
  return { column, line: Number(digits) };
}

function rangeOf(element: Element) {
  const [first, last] = (attribute(element, "ref") ?? "").split(":").map(positionOf);
  return first && last ? [{ column: first.column, from: first.line, to: last.line }] : [];
}

function cellsOf(row: Element, reader: CellReader): Cell[] {
  const cells: (Cell | undefined)[] = [];
  let column = -1;
  for (const element of elementsAt(row, "c")) {
    column = positionOf(attribute(element, "r"))?.column ?? column + 1;
    const cell = reader.read(element);
    if (column < MAX_COLUMNS && cell.text !== "") cells[column] = cell;
  }
  return Array.from(cells, (cell) => cell ?? EMPTY);
}

/** A cell that is merged down several rows counts for each of them. */
function fillMerged(rows: readonly { line: number; cells: Cell[] }[], ranges: Element[]): void {
  for (const { column, from, to } of ranges
    .flatMap(rangeOf)
    .filter((each) => each.to > each.from)) {
    const [top, ...below] = rows.filter(({ line }) => line >= from && line <= to);
    const cell = top?.line === from ? top.cells[column] : undefined;
    if (!cell) continue;
    for (const { cells } of below) {
      while (cells.length < column) cells.push(EMPTY);
      cells[column] = cell;
    }
  }
}

function rowsOf(part: Element, reader: CellReader, filters: Element[]): SheetRow[] {
  const filtered = filters
    .filter((filter) => elementsAt(filter, "filterColumn").length > 0)
    .flatMap(rangeOf);
  let line = 0;
  const rows: (SheetRow & { cells: Cell[] })[] = [];
  for (const row of elementsAt(part, "sheetData", "row")) {
    if (rows.length > MAX_ROWS) break;
    line = Number(attribute(row, "r") ?? line + 1);
    const cells = cellsOf(row, reader);
    const hider = filtered.some(({ from, to }) => line > from && line <= to) ? "filter" : "user";
    const hiddenBy = isSet(attribute(row, "hidden")) ? hider : undefined;
    if (cells.length > 0) rows.push({ line, cells, hiddenBy });
  }
  fillMerged(rows, elementsAt(part, "mergeCells", "mergeCell").slice(0, MAX_MERGED_RANGES));
  return rows;
}

function readSheet(archive: Archive, target: string, reader: CellReader): SheetRow[] {
  const part = archive.part(target);
  if (!part) throw archive.damaged();
  const tables = archive.linksOf(target).filter(({ type }) => type === "table");
  const holders = [part, ...tables.map((table) => archive.part(table.target))];
  return rowsOf(
    part,
    reader,
    holders.flatMap((holder) => elementsAt(holder, "autoFilter")),
  );
}

/** Throws a FileError, and so may the reading of a sheet. */
export function openWorkbook(bytes: Buffer, file: string): WorkbookSheet[] {
  if (bytes.toString("hex", 0, 4) === COMPOUND_FILE) {
    const message =
      "this is an xls workbook, or one with a password; save it as xlsx without a password, or as CSV";
    throw new FileError({ file, message });
  }
  const archive = new Archive(bytes, file);
  const main = archive.linksOf("").find(({ type }) => type === "officeDocument")?.target;
  const workbook = main?.endsWith(".xml") ? archive.part(main) : undefined;
  const sheets = elementsAt(workbook, "sheets", "sheet");
  if (!main || sheets.length === 0) {
    const message =
      "this is an ods file or another archive, not an xlsx workbook; save it as xlsx or CSV";
    throw new FileError({ file, message });
  }
  if (sheets.length > MAX_SHEETS) {
    const message = `there are ${sheets.length} sheets, and the limit is ${MAX_SHEETS}; save the list's sheet by itself`;
    throw new FileError({ file, message });
  }
  const links = archive.linksOf(main);
  const partOf = (type: string) => archive.part(links.find((link) => link.type === type)?.target);
  const isUncalculated = isSet(attribute(elementsAt(workbook, "calcPr")[0], "fullCalcOnLoad"));
  const reader = new CellReader(partOf("sharedStrings"), partOf("styles"), isUncalculated);
  return sheets.map((sheet) => {
    const name = attribute(sheet, "name") ?? "";
    const target = links.find(({ id }) => id === attribute(sheet, "id"))?.target ?? "";
    return {
      name,
      isHidden: (attribute(sheet, "state") ?? "visible") !== "visible",
      read: () => ({ place: { file, sheet: name }, rows: readSheet(archive, target, reader) }),
    };
  });
}
