// A workbook's cells, as what its user sees in them.
import { cellOf, type Cell } from "../sheet.js";
import { attribute, elementsAt, isSet, type Element } from "./archive.js";

interface Style {
  readonly isStruck: boolean;
  readonly shows: "number" | "date" | "percent";
}

const STRUCK = "this is struck through; delete it, or remove the strike-through";
const DATE =
  "the spreadsheet has turned this cell into a date; format the cell as text, and type it again";
const NOT_CALCULATED =
  "this formula has no result yet; recalculate the workbook in a spreadsheet, and save it";

/** The built-in formats of ECMA-376, part 1, 18.8.30. */
function builtInFormat(id: number): Style["shows"] {
  if (id === 9 || id === 10) return "percent";
  const dates = [
    [14, 22],
    [27, 36],
    [45, 47],
    [50, 58],
  ] as const;
  return dates.some(([first, last]) => id >= first && id <= last) ? "date" : "number";
}

function customFormat(code: string): Style["shows"] {
  const symbols = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, "");
  if (/[dmyhs]/i.test(symbols)) return "date";
  return symbols.includes("%") ? "percent" : "number";
}

function isStruck(font: Element | undefined): boolean {
  return elementsAt(font, "strike").some((strike) => isSet(attribute(strike, "val") ?? "1"));
}

function stylesIn(part: Element | undefined): Style[] {
  const fonts = elementsAt(part, "fonts", "font");
  const codes = new Map(
    elementsAt(part, "numFmts", "numFmt").map((format) => [
      attribute(format, "numFmtId"),
      attribute(format, "formatCode"),
    ]),
  );
  return elementsAt(part, "cellXfs", "xf").map((style) => {
    const id = attribute(style, "numFmtId");
    const code = codes.get(id);
    return {
      isStruck: isStruck(fonts[Number(attribute(style, "fontId"))]),
      shows: code === undefined ? builtInFormat(Number(id)) : customFormat(code),
    };
  });
}

function textCell(written: string): Cell {
  const text = written
    .replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/[\ufeff\u200b]/g, "");
  return cellOf(text.normalize("NFC"));
}

/** Text, which may be in runs that each have a font. */
function richCell(item: Element | undefined): Cell {
  const parts = [...elementsAt(item, "t"), ...elementsAt(item, "r", "t")];
  const cell = textCell(parts.map(({ text }) => text).join(""));
  return elementsAt(item, "r", "rPr").some(isStruck) ? { ...cell, flaw: STRUCK } : cell;
}

function numberCell(value: string, shows: Style["shows"] = "number"): Cell {
  // A spreadsheet shows 15 digits, and what lies beyond them is the noise of its arithmetic.
  const number = Number((Number(value) * (shows === "percent" ? 100 : 1)).toPrecision(15));
  if (!Number.isFinite(number)) return textCell(value);
  if (shows === "date") return { text: String(number), flaw: DATE };
  return { text: shows === "percent" ? `${number}%` : String(number), number };
}

export class CellReader {
  private readonly strings: Cell[];
  private readonly styles: Style[];

  /** `isUncalculated` is for a workbook whose writer left its formulas to the next program. */
  constructor(
    strings: Element | undefined,
    styles: Element | undefined,
    private readonly isUncalculated: boolean,
  ) {
    this.strings = elementsAt(strings, "si").map(richCell);
    this.styles = stylesIn(styles);
  }

  read(element: Element): Cell {
    const style = this.styles[Number(attribute(element, "s") ?? 0)];
    const cell = this.content(element, style);
    return style?.isStruck && cell.text !== "" ? { ...cell, flaw: STRUCK } : cell;
  }

  private content(element: Element, style: Style | undefined): Cell {
    const type = attribute(element, "t");
    const value = elementsAt(element, "v")[0]?.text ?? "";
    const [formula] = elementsAt(element, "f");
    // XlsxWriter stores 0 in place of a result.
    const hasNoResult = value === "" ? type !== "str" : value === "0" && this.isUncalculated;
    if (formula && hasNoResult) return { ...cellOf(`=${formula.text}`), flaw: NOT_CALCULATED };
    if (type === "inlineStr") return richCell(elementsAt(element, "is")[0]);
    if (value === "") return { text: "" };
    if (type === "s") return this.strings[Number(value)] ?? { text: "#REF!" };
    if (type === "b") return { text: isSet(value) ? "TRUE" : "FALSE" };
    if (type === "d") return { text: value, flaw: DATE };
    return type === "str" || type === "e" ? textCell(value) : numberCell(value, style?.shows);
  }
}
