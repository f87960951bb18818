import { describe, expect, jest, test } from "@jest/globals";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { describeSettings } from "../../../server/cli/check/report.js";
import { parseSettings } from "../../../server/config/load.js";
import { filesOfSettings } from "../../../server/config/named-files.js";
import { platform } from "../../../server/platform/platform.js";
import { scratchFolder } from "../../support/scratch.js";

const parse = (text: string) => parseSettings(text, "/plant/settings.yaml");
const cards = (...each: string[]) =>
  `cards:\n${each.map((keys, at) => `- { name: C${at}, model: HR, ${keys} }\n`).join("")}`;
const check = (keys: string, rest = "") =>
  describeSettings(parse(cards(`backend: dask, ${keys}`) + rest));

describe("the keys", () => {
  test("a library is relative to the settings file, and is no part of a backup", () => {
    const file = path.join(scratchFolder(), "settings.yaml");
    const text = cards("backend: dask, library: lib/dask.so");
    writeFileSync(file, text);
    expect(parse(text).cards[0].library).toBe("/plant/lib/dask.so");
    expect(filesOfSettings(file)).toEqual([file]);
  });

  test.each([
    [
      ["backend: dask", "backend: dask, index: 0"],
      /line 3 +cards\[1\].index.*already used on line 2/,
    ],
    [["backend: dask", "backend: dask"], /line 3 +cards\[1\].index.*already used on line 2/],
    [["backend: dask, index: 32"], /index: got 32; expected a whole number from 0 to 31/],
    [["backend: dask, address: '03:00.0'"], /address: .*by index, not by address; write index: 0/],
    [["backend: dask, device: /dev/comedi0"], /device: this key is only for back end comedi/],
    [["backend: dask, access: ports"], /access: .*remove it/],
    [["backend: pci, index: 0"], /index: this key is only for back end dask, not pci/],
    [["backend: simulator, library: a.so"], /library: this key is only for back end dask/],
  ])("%j is refused", (each, message) => {
    expect(() => parse(cards(...each))).toThrow(message);
  });

  test("cards of other back ends do not take up an index", () => {
    const text = cards("backend: simulator", "backend: dask", "backend: dask, index: 1");
    expect(parse(text).cards).toHaveLength(3);
  });

  test.each(["pci", "comedi"])("on Windows, %s is refused with the remedy", (backend) => {
    jest.replaceProperty(platform, "name", "windows");
    expect(() => parse(cards(`backend: ${backend}`))).toThrow(/only on Linux.*write dask/);
    expect(parse(cards("backend: dask", "backend: simulator")).cards).toHaveLength(2);
  });
});

describe("a path with backslashes", () => {
  const library = (written: string) =>
    parse(`cards:\n- model: HR\n  backend: dask\n  library: ${written}\n`).cards[0].library;

  test.each([
    String.raw`"C:\new\data"`,
    String.raw`"C:\new\table.dll"`,
    String.raw`"C:\Program Files\Lib\Pci.dll"`,
    String.raw`"lib\x64"`,
    String.raw`"\\nas\backup"`,
    String.raw`"C:\\half\done"`,
    String.raw`"C:\_old\0"`,
  ])("%s is refused with the remedy", (written) => {
    expect(() => library(written)).toThrow(/line 4 .*double quotes.*use single quotes, or \//);
  });

  test.each([
    [String.raw`C:\new\table`, String.raw`C:\new\table`],
    [String.raw`'C:\new\table'`, String.raw`C:\new\table`],
    [String.raw`"C:\\new\\table"`, String.raw`C:\new\table`],
    [String.raw`"S\xFCd\/\u00e9 \"1\""`, 'Süd/é "1"'],
    [String.raw`"R\u0026D\u0027s"`, "R&D's"],
    ['"a long\\\n    \\ name"', "a long name"],
  ])("%s is read as it was meant", (written, meant) => {
    expect(library(written)).toBe(`/plant/${meant}`);
  });

  test.each([
    String.raw`dataDir: "D:\temp"` + `\n${cards("backend: dask")}`,
    cards(String.raw`backend: dask, inputs: "lists\new.csv"`),
    cards(String.raw`backend: dask, signals: "lists\new.csv"`),
  ])("the same goes for every other path: %s", (text) => {
    expect(() => parse(text)).toThrow(/\\[tn] is an escape and not part of a path/);
  });
});

describe("check", () => {
  test("gives the rate that the library makes, and lists what it lacks", () => {
    const report = check("index: 2, acquisition: { lastInput: 0, scanRateHz: 82000 }");
    expect(report).toMatch(
      /back end dask, index 2.*\n {2}1 input at 83333.3333 Hz \(82000 Hz asked/,
    );
    expect(report).toMatch(
      /dask does not support:\n.*8254.*\n.*pin 12\n.*ExtTrg.*\n.*transfer.*\n.*multipl/,
    );
    expect(report).not.toMatch(/does not support:[^]*extended digital/);
  });

  // 512 conversions take 1000 ms at 512 Hz and 500 ms at 1024 Hz. docs/dask.md gives the others.
  test.each([
    ["scanRateHz: 512", 1000],
    ["scanRateHz: 1024", 500],
    ["scanRateHz: 100", 260],
    ["scanRateHz: 50000", 135],
    ["scanRateHz: 100, clock: external", 1000],
    ["scanRateHz: 100, clock: software", 0],
  ])("with %s, allows an interlock %d ms for a block to fill", (keys, blockMs) => {
    const card = `acquisition: { lastInput: 0, liveIntervalMs: 100, ${keys} }`;
    const rule = `{ tag: T, when: C0.AI.00 > 1, set: { C0.DO.00: false }, badForMs: 50 }`;
    expect(check(card, `interlocks: [${rule}]`)).toMatch(
      new RegExp(
        `takes ${100 + blockMs} ms.*remove badForMs to get the default of ${1100 + blockMs} ms\\.`,
      ),
    );
  });

  test("holds a formula's band to half of that rate", () => {
    const card = "acquisition: { lastInput: 0, scanRateHz: 80000 }";
    const band = (hertz: number) =>
      `calculated: [{ tag: B, formula: "band(C0.AI.00, 10, ${hertz})" }]`;
    expect(() => check(card, band(40_000))).toThrow(/got 40000 Hz; expected at most 38461\.5/);
    expect(check(card, band(38_000))).toMatch(/settings are valid/);
  });

  test.each([
    ["capture: { armed: true, mode: preTrigger }", "capture.mode"],
    ["interrupts: { externalEdgeEvents: true }", "interrupts.externalEdgeEvents"],
    ["acquisition: { transfer: polling }", "acquisition.transfer"],
    ["multiplexers: { boards: 2 }", "multiplexers"],
  ])("warns of %s", (keys, key) => {
    expect(check(keys)).toMatch(new RegExp(`C0 ${key} will not work: dask .*pci on Linux`));
  });

  test("warns of an external clock that takes long to make 512 conversions", () => {
    const external = (hertz: number) =>
      check(`acquisition: { clock: external, lastInput: 1, scanRateHz: ${hertz} }`);
    expect(external(1000)).not.toMatch(/gets samples only/);
    expect(external(128)).toMatch(/only every 2 s.*are delayed by up to that time/);
    expect(external(8)).toMatch(/only every 32 s.*raise acquisition.externalTimeoutMs/);
  });

  test("warns that opening may move outputs, and names the settings that count on it not to", () => {
    expect(check("gain: 1")).toMatch(
      /may move its outputs.*although they are set as inputs.*\n.*1 warning/,
    );
    const report = check(
      "digitalOutputs: { initial: last, safe: hold }, extendedOutputs: { mode: output, safe: hold }",
    );
    expect(report).toMatch(/do not connect relays to them/);
    expect(report).toMatch(/digitalOutputs has initial: last and safe: hold, but may not keep/);
    expect(report).toMatch(/extendedOutputs has safe: hold, but may not keep/);
    expect(describeSettings(parse(cards("backend: pci")))).not.toMatch(/Warning/);
  });
});
