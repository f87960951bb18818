// I/O lists in workbooks. The files beside this one are `LIST`, as the program of each name saves it.
import { expect, test } from "@jest/globals";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { readFileSync } from "node:fs";
import { packageFile } from "../../../server/common/package.js";
import { cardOf, MEANT, refusalOf, warningsOf } from "./plant.js";

const savedBy = (program: string) =>
  readFileSync(packageFile(`test/config/io-list/${program}.xlsx`));

const [SHEET, BOOK, STYLES] = ["worksheets/sheet1", "workbook", "styles"].map(
  (name) => `xl/${name}.xml`,
);
type Edit = [part: string, from: string | RegExp, to: string];

/** XlsxWriter's file, which is laid out as Excel's are, with changes to its XML. */
function edited(...edits: Edit[]): Buffer {
  const parts = unzipSync(savedBy("xlsxwriter"));
  for (const [part, from, to] of edits) {
    expect(strFromU8(parts[part])).toMatch(from);
    parts[part] = strToU8(strFromU8(parts[part]).replace(from, to));
  }
  return Buffer.from(zipSync(parts, { level: 1 }));
}

const cell = (at: string, rest: string): Edit => [
  SHEET,
  new RegExp(`<c r="${at}".*?</c>`),
  `<c r="${at}" ${rest}</c>`,
];
/** Style 1 is that of the dates, which are in a column that is ignored. */
const format = (code: string): Edit => [STYLES, /formatCode="[^"]*"/, `formatCode="${code}"`];
const hidden: Edit = [SHEET, '<row r="3"', '<row hidden="1" r="3"'];
const sheets = (count: number, state = "visible"): Edit => [
  BOOK,
  "</sheets>",
  `${`<sheet name="Old" state="${state}" r:id="rId1"/>`.repeat(count)}</sheets>`,
];

test.each(["openpyxl", "xlsxwriter", "libreoffice"])("a workbook from %s loads", (program) => {
  expect(cardOf(savedBy(program))).toEqual(MEANT);
  expect(warningsOf(savedBy(program))).toEqual([]);
});

/** A workbook with one sheet of text for each name. */
function workbook(lists: Record<string, string>): Buffer {
  const parts = unzipSync(savedBy("xlsxwriter"));
  const cells = (line: string) => line.replace(/([^,]+),?/g, '<c t="str"><v>$1</v></c>');
  const [entries, links] = [[], []] as string[][];
  for (const [index, [name, list]] of Object.entries(lists).entries()) {
    const rows = list.split("\n").map((line) => `<row>${cells(line)}</row>`);
    const sheet = `<worksheet><sheetData>${rows.join("")}</sheetData></worksheet>`;
    parts[`xl/list${index}.xml`] = strToU8(sheet);
    entries.push(`<sheet name="${name}" r:id="list${index}"/>`);
    links.push(`<Relationship Id="list${index}" Type="worksheet" Target="list${index}.xml"/>`);
  }
  const edit = (part: string, from: RegExp, to: string) =>
    (parts[part] = strToU8(strFromU8(parts[part]).replace(from, to)));
  edit(BOOK, /<sheet .*?>/, entries.join(""));
  edit("xl/_rels/workbook.xml.rels", /<\/Relationships>/, `${links.join("")}$&`);
  return Buffer.from(zipSync(parts, { level: 1 }));
}

test("sheets that are named after their types are one list", () => {
  const book = workbook({
    Cover: "Kiln 2",
    AI: "Tag,Channel\nPT-1,0",
    "Digital outputs": "Channel,Tag\n0,XY-2",
    DI: "Tag,Channel",
  });
  expect(cardOf(book)).toEqual(cardOf("Tag,Type,Channel\nPT-1,AI,0\nXY-2,DO,0"));
  expect(cardOf(book, "sheet: Digital outputs")).toEqual(cardOf("Tag,Type,Channel\nXY-2,DO,0"));
  expect(warningsOf(book)).toEqual([]);
});

test("a sheet of unknown type is not read as analog inputs", () => {
  const list = "Tag,Channel\nXY-1,0";
  expect(refusalOf(workbook({ Relays: list }))).toMatch(/add a column I\/O Type/);
  expect(refusalOf(workbook({ DO: list, "DO (old)": list }))).toMatch(/several sheets/);
  expect(refusalOf(workbook({ AI: list, DO: "Tag,Relay\nXY-2,0" }))).toMatch(/"DO".*no header/);
});

test.each<[string, Edit[]]>([
  ["a formula's result", [cell("G2", "><f>1000+200</f><v>1199.9999999999998</v>")]],
  ["a thousands separator", [format("#,##0"), cell("G2", 's="1"><v>1200</v>')]],
  ["a percentage", [format("0%"), cell("G7", 's="1"><v>1</v>')]],
  ["a number as text", [cell("G2", 't="inlineStr"><is><t>1200</t></is>')]],
  ["text in two fonts", [cell("A2", 't="inlineStr"><is><r><t>TT</t></r><r><t>-1</t></r></is>')]],
  ["a hidden second list", [sheets(1, "hidden")]],
  [
    "a type merged down two rows",
    [
      cell("C3", ">"),
      [SHEET, "</sheetData>", '$&<mergeCells><mergeCell ref="C2:C3"/></mergeCells>'],
    ],
  ],
])("a workbook with %s reads as its user sees it", (_name, edits) => {
  expect(cardOf(edited(...edits))).toEqual(MEANT);
});

test.each<[string, Edit[], RegExp]>([
  [
    "a date for a number",
    [cell("G2", 's="1"><v>46000</v>')],
    /row 2 +Range Max: .*turned this cell into a date/,
  ],
  ["a formula without a result", [cell("G2", "><f>F2+9</f><v>0</v>")], /Range Max: .*no result/],
  ["an error", [cell("G2", 't="e"><v>#DIV/0!</v>')], /Range Max: .*fix the spreadsheet formula/],
  ["a percentage of °C", [format("0%"), cell("J2", 's="1"><v>0.8</v>')], /Alarm H: got "80%"/],
  [
    "a struck tag",
    [cell("A2", 't="inlineStr"><is><r><rPr><strike/></rPr><t>TT-1</t></r></is>')],
    /row 2 +Tag: .*struck through/,
  ],
  ["a hidden row", [hidden], /sheet "Sheet1" row 3 +this row is hidden/],
  ["two lists", [sheets(1)], /add sheet: "Sheet1" or "Old"/],
  ["too many sheets", [sheets(100)], /101 sheets/],
  [
    "too many rows",
    [[SHEET, "</sheetData>", `${"<row><c><v>1</v></c></row>".repeat(3000)}$&`]],
    /limit of 2000/,
  ],
  [
    "a part that unpacks to too much",
    [[SHEET, "<sheetData>", `$&${" ".repeat(11e6)}`]],
    /limit of 10 MB/,
  ],
  ["broken XML", [[SHEET, "</sheetData>", ""]], /damaged/],
  [
    "an entity of its own",
    [[SHEET, /<worksheet([^]*?)<v>/, '<!DOCTYPE w [<!ENTITY a "1">]><worksheet$1<v>&a;']],
    /damaged/,
  ],
])("a workbook with %s is refused", (_name, edits, message) => {
  expect(refusalOf(edited(...edits))).toMatch(message);
});

test("a part that understates its size is not unpacked beyond it", () => {
  const bytes = edited([SHEET, "<sheetData>", `$&${" ".repeat(11e6)}`]);
  // In the archive's directory, an entry's size is 22 bytes before its name.
  bytes.writeUInt32LE(100_000, bytes.lastIndexOf(SHEET) - 22);
  expect(refusalOf(bytes)).toMatch(/damaged/);
});

test("rows that a filter hides are read, with a warning", () => {
  const filter = '$&<autoFilter ref="A1:M9"><filterColumn colId="2"/></autoFilter>';
  const bytes = edited(hidden, [SHEET, "</sheetData>", filter]);
  expect(cardOf(bytes)).toEqual(MEANT);
  expect(warningsOf(bytes)).toEqual([expect.stringMatching(/row 3: a filter hides this row/)]);
});

test("sheet picks one of several lists", () => {
  const defaults = "defaults: { shuntOhms: 250, coldJunction: 25 }";
  expect(cardOf(edited(sheets(1)), `sheet: old, ${defaults}`)).toEqual(MEANT);
  expect(refusalOf(edited(), "sheet: Sheet2")).toMatch(/did you mean "Sheet1"/);
});

test("other files are told how to be saved", () => {
  expect(refusalOf(Buffer.from("d0cf11e0a1b11ae1", "hex"))).toMatch(
    /xls workbook.*save it as xlsx/,
  );
  expect(refusalOf(Buffer.from(zipSync({ "content.xml": strToU8("<a/>") })))).toMatch(/ods file/);
  expect(refusalOf(savedBy("openpyxl").subarray(0, 2000))).toMatch(/damaged/);
});
