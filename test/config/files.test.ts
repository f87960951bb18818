// Files as Notepad and Excel save them, and as people type them.
import { describe, expect, test } from "@jest/globals";
import { complaintOf, readList, readReplay, readSettings, withCard } from "./samples.js";

const SETTINGS = `cards:
  - model: HR
    backend: simulator
    acquisition:
      autoStart: false
    inputs:
      - { input: 1, name: Kühler – Süd, unit: °C, scale: { volts: [0.5, 4.5], to: [-20.5, 1500] } }
`;
const LIST = `input,name,unit,voltsFrom,voltsTo,valueFrom,valueTo
1,Kühler – Süd,°C,0.5,4.5,-20.5,1500
`;
const INPUT = {
  input: 1,
  name: "Kühler – Süd",
  unit: "°C",
  scale: { kind: "linear", volts: [0.5, 4.5], to: [-20.5, 1500] },
};
const REPLAY = "time (µs),volts\n0,0.125\n1,-1.5\n2,3\n";
const VOLTS = [0.125, -1.5, 3];

type Form = (text: string) => string | Buffer;

const SAVED_AS: Record<string, Form> = {
  "plain UTF-8": (text) => text,
  "UTF-8 with a mark": (text) => `\ufeff${text}`,
  "UTF-16 LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16 BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  "Windows-1252": (text) => Buffer.from(text.replace("–", "\x96"), "latin1"),
  "decomposed accents": (text) => text.normalize("NFD"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "no last line end": (text) => text.trimEnd(),
  "stray spaces and empty lines": (text) => `\n${text.replaceAll("\n", "  \n\n")}`,
};
const everyCell = (text: string, change: (cell: string) => string) =>
  text.replace(/[^,\n]+/g, change);
const european = (text: string) => text.replaceAll(",", ";").replaceAll(".", ",");
const TABLE_FORMS: Record<string, Form> = {
  "semicolons and decimal commas": european,
  "Excel's sep= line": (text) => `sep=;\n${european(text)}`,
  tabs: (text) => text.replaceAll(",", "\t"),
  "tabs and decimal commas": (text) => european(text).replaceAll(";", "\t"),
  "quoted cells": (text) => everyCell(text, (cell) => `"${cell}"`),
  "padded cells": (text) => everyCell(text, (cell) => ` ${cell}\u00a0`),
  "a header in capitals": (text) => text.replace(/.*/, (header) => header.toUpperCase()),
  "a title": (text) => `Line 2 of hall B,,\n,,\n${text}`,
  "empty rows and columns": (text) => text.replaceAll("\n", ",,\n,,,\n"),
  "a comment": (text) => `${text}# checked, 3 times\n`,
};

describe.each(Object.entries(SAVED_AS))("saved with %s", (_name, form) => {
  test("settings, a signal list and a replay read as a clean file does", () => {
    expect(readSettings(form(SETTINGS)).cards[0].inputs).toEqual([INPUT]);
    expect(readList(form(LIST))).toEqual([INPUT]);
    expect(readReplay(form(REPLAY))).toEqual(VOLTS);
  });
});

test.each(Object.entries(TABLE_FORMS))("a table with %s reads the same", (_name, form) => {
  expect(readList(form(LIST))).toEqual([INPUT]);
  expect(readReplay(form(REPLAY))).toEqual(VOLTS);
});

test("the settings' keys and choices take any letter case", () => {
  const shouted = SETTINGS.replace(/\w+:|simulator|false/g, (word) => word.toUpperCase());
  expect(readSettings(shouted.replace("HR", "hr"))).toEqual(readSettings(SETTINGS));
});

test("a signal list can say all that the settings can", () => {
  const list = `Channel;Name;Shunt;Value from;Value to;Square root;Polynomial;Table;Thermocouple;Cold junction input;Offset volts;Low;High;Every sample;Notes
AI 0;"Flow; north";250;0;12.000;yes;;;;;;1,5;;x;new
1;;;;;no;1 0,5 2;;;;-0,01;;;no;
2;;;;;;;0=0 1,5 = 10;;;;;;;
3;;;;;;;;k;4;;;900;;
`;
  const { inputs } = withCard(`inputs: [
    { input: 0, name: Flow; north, scale: { shuntOhms: 250, to: [0, 12000], squareRoot: true },
      alarms: { low: 1.5, everySample: true } },
    { input: 1, scale: { polynomial: [1, 0.5, 2] }, trim: { offsetVolts: -0.01 } },
    { input: 2, scale: { table: [[0, 0], [1.5, 10]] } },
    { input: 3, thermocouple: { type: K, coldJunction: { input: 4 } }, alarms: { high: 900 } } ]`)
    .cards[0];
  expect(readList(list)).toEqual(inputs);
});

test.each<[string, string, (string | number)?]>([
  ["one bare column", "0.125\n-1.5\n3"],
  ["one column with decimal commas", "U\n0,125\n-1,5\n3"],
  ["an instrument's preamble", "Model,X1\nRate,1000\nTIME,CH1\n0,0.125\n1,-1.5\n2,3"],
  ["a row of units", "time,volts\n(s),(V)\n0,0.125\n1,-1.5\n2,3"],
  ["text in the first column", "note;volts\nstart;0,125\nok;-1,5\nend;3"],
  ["dates in words", "date,U\n1 March 2024,0.125\n2 March 2024,-1.5\n3 March 2024,3"],
  ["a column by its name", "t,Drive end,b\n0,0.125,7\n1,-1.5,7\n2,3,7", "drive_end"],
  ["channel numbers as headings", "time,1,2\n0,0.125,7\n1,-1.5,7\n2,3,7", 2],
])("a replay with %s", (_name, text, ...column) => {
  expect(readReplay(text, ...column)).toEqual(VOLTS);
});

describe("what could be misread is refused, with its line and cause", () => {
  const cyrillic = Buffer.from("input,name\n1,\xcf\xe5\xf7\xfc\n", "latin1");
  const mixed = Buffer.concat([Buffer.from("input,name\n1,ü\n2,"), Buffer.from([0xfc])]);

  test.each<[string | Buffer, RegExp]>([
    ["input\thigh\n1\t1,250", /line 2.*"1,250" may have a decimal mark or a thousands separator/],
    ["input,high\n1,2,5", /line 2.*"5" is in a column without a heading/],
    ["input,hihg\n1,2", /line 1.*unknown column "hihg"; did you mean "high"/],
    ["input,high,High\n1,2,3", /line 1.*high appears twice/],
    ["input,high\n1,#DIV/0!", /line 2.*high: got "#DIV\/0!"/],
    ["input,high\n#N/A,3", /line 2.*input: got "#N\/A"/],
    ["input,voltsFrom,voltsTo,valueFrom,valueTo\n1,0,,0,5", /line 2.*voltsTo/],
    ["input,name\n1,a\n1,b", /line 3.*already used.*line 2/],
    ['input,name\n1,"Tank\n2,b', /line 2.*quotation mark/],
    ["input,name\n", /line 1.*no row below the header/],
    ["name,unit\na,V", /no header row/],
    [Buffer.from("PK\x03\x04rest"), /workbook/],
    [cyrillic, /line 2.*code page.*UTF-8/],
    [mixed, /line 3.*mixes UTF-8/],
  ])("in the signal list %j", (content, expected) => {
    expect(complaintOf(() => readList(content))).toMatch(expected);
  });

  test.each([
    ["1,5\n2,5", /line 1.*decimal marks or column separators/],
    ["volts\nabout 1\n2\n3", /line 2.*"about 1"/],
    ["U\nn/a\n2\n3", /line 2.*"n\/a"/],
    ["U\n１.５\n2\n3", /line 2/],
    ["time,U\nat 0,1\n1,2\n2,3", /line 2.*"at 0"/],
    ["time,U\n0,1\n1,2\nTotal,3", /line 4.*"Total"/],
    ["time,U\n0,1\n1,\n2,3", /line 3/],
    ["time,U\n0,1\n1,2,5", /line 3.*more cells/],
    ["time\n0\n1", /which column/],
    ["a,b,c\n0,1,2", /which column/],
    ["volts\n", /no row of numbers/],
  ])("in the replay %j", (content, expected) => {
    expect(complaintOf(() => readReplay(content))).toMatch(expected);
  });

  test.each([
    ["cards:\n\t- model: HR", /line 2.*a tab indents/],
    ["cards: [{ model: HR, backend: pci, analogOutput: { safe: 1,5 } }]", /decimal comma/],
    ["cards: [{ model: HR, backend: pci, digitalOutputs: { safe: 0101 } }]", /0b0101 for bits/],
    ["cards:\n  - model: HR\n    Model: DG\n    backend: pci", /line 3.*already given on line 2/],
    ["", /empty|cards/],
  ])("in the settings %j", (content, expected) => {
    expect(complaintOf(() => readSettings(content))).toMatch(expected);
  });
});

describe("past a stated limit, a file is refused", () => {
  const level = (n: number) => `k${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(9)}]`;
  const bomb = ["k0: &a0 [x]", ...Array.from({ length: 12 }, (_, n) => level(n))].join("\n");

  test.each<[string, () => unknown, RegExp]>([
    ["large settings", () => readSettings("#".repeat(1e6 + 1)), /limit of 1 MB/],
    ["a large signal list", () => readList("#".repeat(1e6 + 1)), /limit of 1 MB/],
    ["a large replay", () => readReplay(Buffer.alloc(20e6 + 1, "1\n")), /limit of 20 MB/],
    ["a long signal list", () => readList(`input\n${"1\n".repeat(257)}`), /at most 256/],
    ["deep brackets", () => readSettings("[".repeat(500_000)), /limit of 32 levels/],
    ["deep lists", () => readSettings("- ".repeat(400_000)), /limit of 32 levels/],
    ["an alias of itself", () => readSettings("cards: &a [*a]"), /limit of 32 levels/],
    ["an alias bomb", () => readSettings(bomb), /limit of 50000 values/],
  ])("%s", (_name, read, expected) => {
    expect(complaintOf(read)).toMatch(expected);
  });

  test("settings of just the limit are read", () => {
    const text = "cards: [{ model: DG, backend: pci }]\n".padEnd(1e6, "#");
    expect(readSettings(text).cards[0].model).toBe("DG");
  });
});
