// I/O lists as plants write and save them.
import { describe, expect, test } from "@jest/globals";
import { existsSync, readFileSync } from "node:fs";
import { describeSettings } from "../../../server/cli/check/report.js";
import { packageFile } from "../../../server/common/package.js";
import { loadSettings } from "../../../server/config/load.js";
import { signalsOf } from "../../../server/config/schema/signals.js";
import { hostServer } from "../../support/hosted-server.js";
import { simulatedCard } from "../../support/server.js";
import { complaintOf, readList, readSettings, saved, withCard, withIoList } from "../samples.js";
import { cardOf, LIST, MEANT, refusalOf, warningsOf } from "./plant.js";

const HEADER = "Tag,Type,Channel,Signal,Min,Max,Unit";
const rows = (...lines: string[]) => [HEADER, ...lines].join("\n");
const headed = (header: string) => LIST.replace(/.*/, header);
const below = (row: string) => LIST.replace("\n", `\n${row}\n`);
const european = LIST.replaceAll(",", ";").replaceAll(".", ",");

test.each(
  Object.entries({
    "nothing unusual": LIST,
    "Windows-1252 and CRLF": Buffer.from(
      LIST.replace("–", "\x96").replaceAll("\n", "\r\n"),
      "latin1",
    ),
    "UTF-16 and tabs": Buffer.from(`\ufeff${LIST.replaceAll(",", "\t")}`, "utf16le"),
    "semicolons and decimal commas": european,
    "Excel's sep= line": `sep=;\n${european}`,
    "quoted cells": LIST.replace(/[^,\n]+/g, '"$&"'),
    "padded cells": LIST.replace(/[^,\n]+/g, " $&\u00a0"),
    "titles and notes": `Kiln 2,,\nRev,C,Checked\n,,\n${LIST},,\nChecked on site, in May\nTotal,7\n`,
    "an empty first column": LIST.replace(/^(?=.)/gm, ","),
    "a line break in a heading": LIST.replace("Range Min", '"Range\nMin"'),
    "other headings": headed(
      "TAG NO.,Service,Type,Ch,Signal Type,LRV,URV,UoM,Lo,Hi,HiHi,Cable,Cal due",
    ),
    "a header of two rows": headed(
      "Tag,Description,I/O,Channel,Signal,Range,,Unit,Alarm,,,Cable,Cal due\n,,Type,,,Min,Max,,L,H,HH,,",
    ),
    "a row of units": below("-,-,-,-,-,EU,EU,-,[EU],[EU],[EU],,"),
    "a row that repeats the headings' last words": below(",,,-,,Min,-,,L,H,-,,"),
    "a repeated header": LIST.replace("ZS-3", `${LIST.split("\n")[0]}\nZS-3`),
    "section titles and comments": LIST.replace("ZS-3", "Digital inputs\n#XY-9,Gone,DO,0\nZS-3"),
    "dashes for empty cells": LIST.replace(/,(?=,)/g, ",-"),
    "units in cells": LIST.replace("950", "950 °C").replace("-1.25", "−1.25mbar"),
    "spelled types": LIST.replaceAll(",AI,", ",Analog In,").replace(",DO,", ",digital output,"),
    "German headings and types": european
      .replace(
        /.*/,
        "BMK;Beschreibung;Typ;Kanal;Signal;Messbereich von;Messbereich bis;Einheit;Grenzwert unten;Grenzwert oben;HH;Kabel;Datum",
      )
      .replaceAll(";AI;", ";AE;")
      .replace(";DI;", ";Digitaleingang;")
      .replace(";DO;", ";DA;")
      .replace(";AO;", ";AA;"),
    "the direction apart from the type": LIST.replace("I/O Type", "Type,Direction")
      .replace(/,(A|E?D)I,/g, ",$1,Input,")
      .replace(/,(A|E?D)O,/g, ",$1,Out,")
      .replaceAll(",D,", ",Digital,"),
    "spelled channels": LIST.replace("AI,0", "AI,ai0")
      .replace("AI,1", "AI,CH1")
      .replace("EDO,3", "EDO,3.0"),
  }),
)("a list with %s means the same as the settings, without a warning", (_name, list) => {
  expect(cardOf(list)).toEqual(MEANT);
  expect(warningsOf(list)).toEqual([]);
});

test.each([
  ...["4-20mA", "4…20 mA", "4 to 20 mA DC", "4–20mA HART"].map((text) => [
    text,
    { milliamps: [4, 20] },
  ]),
  ...["0-10V", "0-10VDC", "0..10 V dc", "0V-10V"].map((text) => [text, { volts: [0, 10] }]),
  ...["±5V", "+/-5 VDC", "-5 to +5 V"].map((text) => [text, { volts: [-5, 5] }]),
  ["0-50mV", { volts: [0, 0.05] }],
  ["0-20mA sqrt", { milliamps: [0, 20], squareRoot: true }],
] as [string, object][])("the signal %s gives its scale", (signal, scale) => {
  const { inputs } = cardOf(rows(`PT-1,AI,0,${signal},0,16,bar`));
  expect(inputs).toMatchObject([{ scale: { ...scale, to: [0, 16] } }]);
});

test.each(["TC J", "T/C J", "Type J", "Thermocouple type J", "J"])(
  "%s is a thermocouple",
  (signal) => {
    expect(cardOf(rows(`TT-1,AI,0,${signal}`)).inputs).toMatchObject([
      { thermocouple: { type: "J" } },
    ]);
  },
);

test("a column Type of other things gives way to one that holds the types", () => {
  const { digitalOutputs } = cardOf("Tag,Type,I/O,Channel\nXY-1,Solenoid,DO,0");
  expect(digitalOutputs.lines).toMatchObject([{ line: 0, tag: "XY-1" }]);
});

describe("a list in blocks", () => {
  const analog = rows("PT-1,AI,0,0-10V,0,16,bar");
  const meant = cardOf(rows("PT-1,AI,0,0-10V,0,16,bar", "XY-2,DO,0", "ZS-3,DI,0"));

  test.each(
    Object.entries({
      "a title above the first header": `Digital outputs\nTag,Channel\nXY-2,0\nDigital inputs\nTag,Channel\nZS-3,0\n${analog}`,
      "its widest header last": `Tag,Type,Channel\nXY-2,DO,0\nZS-3,DI,0\n\n${analog}`,
      "the channel in another column": `${analog}\nTag,Type,Terminal,Channel\nXY-2,DO,7,0\nZS-3,DI,8,0`,
      "the range's ends swapped": `${rows("XY-2,DO,0", "ZS-3,DI,0")}\nTag,Type,Channel,Signal,Max,Min,Unit\nPT-1,AI,0,0-10V,16,0,bar`,
      "a title for each header": `${analog}\nDigital outputs\nChannel,Tag\n0,XY-2\nDigital inputs\nTag,Channel\nZS-3,0`,
      "an empty block": `${analog}\nAnalog outputs\nChannel,Tag\nDigital outputs\nTag,Channel\nXY-2,0\nDigital inputs\nZS-3,0`,
      "a legend": `Channel,Description\nAs on the card,In words\n${analog}\nXY-2,DO,0\nZS-3,DI,0`,
    }),
  )("with %s, each block is read under its own header", (_name, list) => {
    expect(cardOf(list)).toEqual(meant);
    expect(warningsOf(list)).toEqual([]);
  });

  test("check shows each header, and a channel is used once in all of them", () => {
    const report = describeSettings(withIoList(`${analog}\nChannel,Tag\ndo0,XY-2`));
    expect(report).toMatch(/header on line 1:[^]*header on line 3:/);
    expect(refusalOf(`${analog}\nChannel,Tag\nai0,PT-2`)).toMatch(/already used on line 2/);
  });

  test.each([
    "Relay outputs\nTag,Channel\nXY-1,0",
    "Tag,Channel\nPT-1,0\nRelay outputs\nXY-1,1",
    "Tag,Channel,AI,DO\nXY-1,0,,x",
    `${analog}\nChannel,Tag\n1,XY-1`,
  ])("%j does not make an analog input of an output", (list) => {
    expect(refusalOf(list)).toMatch(/add a column I\/O Type/);
  });
});

test("E is a thermocouple under Type, and an input under E/A", () => {
  expect(cardOf("Tag,I/O Type,Channel,Type\nTT-1,AI,0,E").inputs).toMatchObject([
    { thermocouple: { type: "E" } },
  ]);
  expect(cardOf("Tag;Typ;E/A;Kanal\nB1;Digital;E;0\nK1;Digital;A;0")).toEqual(
    cardOf(rows("B1,DI,0", "K1,DO,0")),
  );
});

test("ja and nein are switches", () => {
  const { digitalOutputs } = cardOf(
    "Tag;Typ;Kanal;Invertiert\nK1;DA;0;ja\nK2;DA;1;nein\nB1;AE;0;nein",
  );
  expect(digitalOutputs.lines).toMatchObject([{ invert: true }, { invert: false }]);
});

test("a range in one cell shows the decimal mark for the others", () => {
  const list = "Tag;Kanal;Signal;Messbereich\nT1;ai0;0-10V;0...1.200\nP1;ai1;0-10V;0...2,5";
  expect(cardOf(list).inputs).toMatchObject([
    { scale: { to: [0, 1200] } },
    { scale: { to: [0, 2.5] } },
  ]);
});

test("litres in the row of units do not turn a low limit into a low-low one", () => {
  const list = "Tag,Channel,Signal,Min,Max,Low\n,,,L,L,L\nLT-1,ai0,0-10V,0,500,50";
  expect(cardOf(list).inputs).toMatchObject([{ unit: "L", alarms: { low: 50 } }]);
});

test.each([
  [rows("PT-1,AI,0,4-20mA,,,bar"), /line 2 +Min: missing/],
  [rows("PT-1,AI,0,,0,16,bar"), /Signal: missing; a scale needs a signal/],
  [rows("ET-1,AI,0,,0,400,V"), /Signal: missing; a scale needs a signal/],
  [rows("PT-1,AI,0,0-24V,0,16,bar"), /Signal: got "0-24V".*voltsFrom/],
  [rows("TT-1,AI,0,Pt100,0,100,°C"), /Signal: got "Pt100".*transmitter/],
  [rows("TT-1,AI,0,TC K 4-20mA,0,100,°C"), /Signal: got "TC K 4-20mA"/],
  [rows("TT-1,AI,0,TC"), /Signal: got "TC"; add the type's letter/],
  [rows("FV-1,AO,0,4-20mA,0,100,%"), /Signal: got "4-20mA"; the card's output is a voltage/],
  [rows('PT-1,AI,0,4-20mA,0,"1,200",bar'), /Max: got "1,200".*write 1,2000 or 1200/],
  [rows("PT-1,AI,0,4-20mA,0,1,5,bar"), /line 2 +"bar" is in a column without a heading/],
  [`${HEADER},Notes\nPT-1,AI,0,4-20mA,0,1,5,bar`, /Unit: got "5"; expected a unit/],
  [rows("PT-1,AI,0,4-20mA,(5),5,bar"), /Min: got "\(5\)"; expected a number/],
  [rows("PT-1,AI,0,4-20mA,0,500 mbar,bar"), /Max: got "500 mbar".*give the value in bar/],
  [rows("PT-1,AI,0,4-20mA,0,#REF!,bar"), /Max: got "#REF!"; fix the spreadsheet formula/],
  [rows("Mar-01,DI,0"), /Tag: got "Mar-01".*format the column as text/],
  [rows("XY-1,RO,0"), /Type: got "RO"; expected AI, AO/],
  [rows("XY-1,,0"), /Type: missing/],
  [rows("XY-1,DO,"), /Channel: missing/],
  [rows("XY-1,DO,0.1"), /Channel: got "0.1"/],
  [rows("XY-1,DO,di0"), /Channel: got "di0".*the row's type is DO/],
  [rows("XY-1,DO,0,4-20mA"), /Signal: got "4-20mA".*type is digital/],
  [rows("XY-1,DO,0", "XY-2,DO,0"), /line 3 +Channel: DO 0 is already used on line 2/],
  [rows("XY-1,DO,0", "XY-1,DO,1"), /line 3 +Tag: got "XY-1"/],
  [rows("XY-1,DO,1", "XY-2,DO,2"), /seems to count from 1.*firstChannel: 1/],
  [rows("TT-1,AI,1", "TT-2,AI,16"), /seems to count from 1/],
  ["Tag,Channel,Signal\nXY-1,0,Relay", /add a column I\/O Type/],
  ["Tag,Channel\nDigital inputs\nZS-1,0\nRelays\nXY-1,1", /line 5 .*add a column I\/O Type/],
  ["Tag,Type,Slot,Channel\nZS-1,DI,1,0\nZS-2,DI,2,1", /Slot: the rows are on several cards/],
  ["Tag,Channel,High,Alarm H\nTT-1,0,5,6", /Alarm H: this and "High" both give high/],
  ["Tag,Channel,High,Delay (s)\nTT-1,0,5,6", /Delay \(s\): got "6".*give the value in ms/],
  [`${HEADER},Curve\nFT-1,AI,0,4-20mA,0,9,l/s,SQRT`, /Curve: this column names a square root/],
  ["Tag,Kanalnummer\nTT-1,0", /found no header row/],
  ["Tag,Direction,Channel\nXY-1,Output,0", /add a column I\/O Type/],
  ["Tag,Sens,Channel\nXY-1,Output,0", /add a column I\/O Type/],
  ["Tag,Type,In/Out,Channel\nXY-1,DI,Out,0", /In\/Out: got "Out"; expected Input/],
  ["Tag,Type,I/O,Slot,Channel\nZS-1,Digital,I,1,0\nZS-2,Digital,I,2,1", /several cards/],
  [rows("XY-1,Digital,0"), /Type: got "Digital"; this type does not say input or output/],
  [rows("FV-1,D/A,0"), /Type: got "D\/A"/],
  [rows("FV-1,DA,0,0-10V,0,100,%"), /Signal: got "0-10V".*type is digital/],
  [rows("PT-1,AI,0,20-4mA,0,16,bar"), /swap the ends of the range/],
  [`${HEADER},Sensor\nTT-1,AI,0,0-50mV,0,1200,°C,TC K`, /thermocouple is not linear/],
  [`${HEADER},TC Type\nTT-1,AI,0,0-50mV,0,1200,°C,K`, /thermocouple is not linear/],
  [`${HEADER},Max\nPT-1,AI,0,0-10V,0,16,bar,12`, /remove one, or rename one/],
  [HEADER, /no row below the header/],
])("%j is refused, with its cell and the remedy", (list, message) => {
  expect(refusalOf(list)).toMatch(message);
});

test("a list past a limit is refused", () => {
  expect(refusalOf(rows("T1,DI,0\n".repeat(2000)))).toMatch(/more rows than the limit of 2000/);
  expect(refusalOf(rows("\n".repeat(1e6)))).toMatch(/more rows than the limit/);
  expect(refusalOf(rows(`T1,AI,0,${"1".repeat(1e5)}`))).toMatch(/Signal: .*4000 characters/);
});

test.each([
  [`${HEADER},Trip limit\nTT-1,AI,0,,,,,5`, /Trip limit: this column looks like a setting/],
  [`${HEADER},Deadbnad\nTT-1,AI,0,,,,,5`, /"Deadbnad": deadband/],
  [`${HEADER},Fail safe\nXY-1,DO,0,,,,,1`, /Fail safe: .*set safe and initial/],
  [`${HEADER},High\nXY-1,DO,0,,,,,1`, /line 2: High: this cell is ignored/],
  [rows("TT-1,AI,1"), /seems to count from 1/],
  [rows("PUMP,RO,X3", "TT-1,AI,0"), /line 2: this row is skipped/],
  [rows("TT-1,AI,0", "PUMP,,TBD"), /line 3: this row is skipped/],
  ["Loop,Type,Channel\nTT-1,AI,0", /no column gives the tags/],
  ["Tag,Type,Channel,Direction\nFV-1,AO,0,Reverse", /Direction: this column looks like/],
  ["Tag,Channel\nTT-1,0", /read as analog inputs/],
])("%j loads with a warning", (list, message) => {
  expect(warningsOf(list)).toEqual([expect.stringMatching(message)]);
});

describe("the keys of signals", () => {
  test("no shunt or cold junction is assumed", () => {
    expect(refusalOf(LIST, "")).toMatch(
      /line 2 .*coldJunctionInput: 0.*\n.*line 3 .*shuntOhms: 250/,
    );
  });

  test("a row's own cell wins over a default", () => {
    const { inputs } = cardOf(
      `${HEADER},Shunt\nP1,AI,0,4-20mA,0,1,bar,100\nP2,AI,1,4-20mA,0,1,bar`,
    );
    expect(inputs).toMatchObject([{ scale: { shuntOhms: 100 } }, { scale: { shuntOhms: 250 } }]);
  });

  test("columns gives a heading its meaning, and must name one that is there", () => {
    const list = "Tag,Type,Klemme,Channel\nXY-1,DO,0,7";
    const { digitalOutputs } = cardOf(list, "columns: { Klemme: channel, Channel: ignore }");
    expect(digitalOutputs.lines).toMatchObject([{ line: 0 }]);
    expect(refusalOf(list, "columns: { Klemmen: ignore }")).toMatch(/did you mean "Klemme"/);
  });

  test.each([0, 1])("firstChannel: %i settles how a list counts", (first) => {
    const { digitalOutputs } = cardOf(rows("XY-1,DO,1"), `firstChannel: ${first}`);
    expect(digitalOutputs.lines).toMatchObject([{ line: 1 - first }]);
  });

  test("the settings add to a listed signal, but may not repeat its cells", () => {
    const [list, line] = [
      rows("XY-1,DO,0"),
      (keys: string) => `digitalOutputs: { lines: [{ line: 0, ${keys} }] }`,
    ];
    expect(cardOf(list, "", line("invert: true")).digitalOutputs.lines).toMatchObject([
      { tag: "XY-1", invert: true },
    ]);
    expect(refusalOf(list, "", line("tag: XY-2"))).toMatch(/tag is also set in plant.yaml line 1/);
  });

  test("a tag names the input of a cold junction or a trigger", () => {
    const list = rows("TT-1,AI,0,TC K", "TT-9,AI,5,CJC");
    const card = cardOf(list, "defaults: { coldJunctionInput: TT-9 }", "capture: { input: tt-9 }");
    expect(card.inputs[0]).toMatchObject({ thermocouple: { coldJunction: { input: 5 } } });
    expect(card.capture.input).toBe(5);
    expect(refusalOf(list, "defaults: { coldJunctionInput: 0 }")).toMatch(/on input 5; write TT-9/);
    expect(complaintOf(() => withCard("capture: { input: TT-8 }"))).toMatch(
      /"TT-8".*tag of an analog input/,
    );
  });
});

describe("a file under inputs", () => {
  test("Tag heads the name, and Signal beside it is refused by both headings", () => {
    expect(readList("Tag,Channel\nTT-1,0")).toEqual([{ input: 0, name: "TT-1" }]);
    const list = "Tag,Channel,Signal\nTT-1,0,TC K";
    expect(complaintOf(() => readList(list))).toMatch(/as "Tag" and "Signal".*signals:/);
    expect(cardOf(list).inputs).toMatchObject([{ tag: "TT-1", thermocouple: { type: "K" } }]);
  });

  test.each(["I/O Type", "#Type"])("a column %s cannot make an output an input", (heading) => {
    const list = `name,input,${heading}\nOven,0,AI\nFan,1,DO`;
    expect(complaintOf(() => readList(list))).toMatch(/gives each row's type.*under signals:/);
  });
});

test("check says how it read each column and row", () => {
  const report = describeSettings(withIoList(`${LIST}Checked in May\n`));
  expect(report).toMatch(/lists 7 signals, under the header on line 1/);
  expect(report).toMatch(/Range Min +valueFrom\n[^]*Cable +\(ignored\)\n/);
  expect(report).toMatch(/Spare: line 4\n +Skipped \(not a signal\): line 10\n/);
});

test("check warns of two inputs with one name", () => {
  const settings = withCard("inputs: [{ input: 1, name: Oven }, { input: 4, name: oven }]");
  expect(describeSettings(settings)).toMatch(/Warning: Card0 inputs 1 and 4 are both named/);
});

test.each(["```yaml", "```", "~~~"])("settings pasted with the fence %s are told so", (fence) => {
  const text = `${fence}\ncards:\n  - { model: HR, backend: simulator }\n${fence.slice(0, 3)}\n`;
  expect(complaintOf(() => readSettings(text))).toMatch(/line 1 +this is a Markdown code fence/);
});

test("a list's warnings reach the log at start", async () => {
  const signals = saved("Tag,Type,Channel,Trip limit\nTT-1,AI,0,5", "logged.csv");
  const server = await hostServer({ cards: [simulatedCard({ signals })] });
  await server.stop();
  expect(server.output.stderr).toMatch(/logged.csv line 1: Trip limit: this column looks like/);
});

test("the furnace example keeps its released signals where they were", () => {
  const [card] = loadSettings(packageFile("config/furnace.yaml")).cards;
  expect(Object.fromEntries(signalsOf(card).map(({ path, name }) => [path, name]))).toEqual({
    "Furnace.AI.00": "Terminals",
    "Furnace.AI.01": "Upper zone",
    "Furnace.AI.02": "Lower zone",
    "Furnace.AI.03": "Workpiece",
    "Furnace.AI.04": "Purge flow",
    "Furnace.AO": "Heater power",
    "Furnace.DI.00": "Door",
    "Furnace.DI.01": "Cooling water",
    "Furnace.DO.00": "Main contactor",
    "Furnace.DO.01": "Purge valve",
    "Furnace.DO.02": "Fan",
  });
});

const SAMPLE = packageFile("../shared/samples/io-list.csv");

(existsSync(SAMPLE) ? test : test.skip)("../shared/samples/io-list.csv loads unedited", () => {
  const list = [readFileSync(SAMPLE), "defaults: { shuntOhms: 50, coldJunctionInput: 0 }"] as const;
  const card = cardOf(...list);
  expect(signalsOf(card).filter(({ tag }) => tag)).toHaveLength(15);
  expect(card.inputs[8]).toMatchObject({ tag: "PT-111", scale: { shuntOhms: 50, to: [-5, 5] } });
  expect(warningsOf(...list)).toEqual([]);
});
