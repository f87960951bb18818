import { expect, test } from "@jest/globals";
import { readdirSync } from "node:fs";
import { describeSettings } from "../../server/cli/check/report.js";
import { packageFile } from "../../server/common/package.js";
import { loadSettings } from "../../server/config/load.js";
import { complaintOf, readSettings, saved, withCard } from "../config/samples.js";
import { runCommand } from "../support/server.js";

const check = (file: string) => runCommand(["check", "--config", file]);

test("every problem is reported at once, by line, with exit code 2", async () => {
  saved("input,name,high\n1,Tank,lots\n", "second.csv");
  const file = saved(
    `server: { port: 99999 }
cards:
  - model: HR
    backend: simulator
    gain: 3
    acquisition: { lastInput: 15, scanRateHz: 10000 }
    inputs:
      - { input: 1, rnage: [0, 1] }
      - { input: 1 }
      - { input: 2, alarms: { high: 5, highHigh: 4 } }
  - { name: B, model: DG, backend: simulator, inputs: second.csv }
`,
    "faulty.yaml",
  );
  const { code, stdout, stderr } = await check(file);
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr.trimEnd().split("\n")).toEqual(
    [
      /^7 problems in .*faulty\.yaml$/,
      /line 1 +server\.port: got 99999; expected .*65535/,
      /line 5 +cards\[0\]\.gain: got 3; expected 1, 2, 4, 8 or 16/,
      /line 6 +cards\[0\]\.acquisition\.scanRateHz: got 10000; .*6,?250/,
      /line 8 .*rnage: unknown key; did you mean "range"\?/,
      /line 9 .*already used.*line 8/,
      /line 10 .*highHigh: got 4; expected more than high \(5\)/,
      /second\.csv line 2 +high: got "lots"; expected a number/,
    ].map((line) => expect.stringMatching(line)),
  );
});

test("equal settings print equal text, however and wherever they are written", async () => {
  const plain = saved(
    `cards:
  - model: HR
    backend: simulator
    inputs:
      - { input: 1, name: Oven, unit: °C, scale: { volts: [1, 5], to: [0, 250] } }
      - { input: 2, name: Spare }
`,
    "plain.yaml",
  );
  saved(
    "Name;Input;Unit;Volts from;Volts to;Value from;Value to\nSpare;2\nOven;1;degC;1;5,0;0;250",
  );
  const other = "Cards: [{ Inputs: file.csv, gain: 1, backend: Simulator, model: hr }]\ndataDir: b";
  const [first, second] = await Promise.all([check(plain), check(saved(other, "other.yaml"))]);
  expect(first).toMatchObject({ code: 0, stderr: "" });
  expect(first.stdout).toMatch(/AI\.01 +Oven +°C +0 to 250 /);
  expect(first.stdout).toMatch(/Every sample: +\d/);
  // 4 % and 2 % of 2 GB, at 1,100 and 600 bytes a record.
  expect(first.stdout).toMatch(/Alarms: +at least the last 727\d\d, or 50.* days at one a minute/);
  expect(first.stdout).toMatch(
    /Audit records: +at least the last 666\d\d, or 46.* days at one a minute/,
  );
  expect(second).toEqual(first);
});

test.each(["Server", "server"])("a card may not be named %s", (name) => {
  expect(complaintOf(() => withCard(`name: ${name}`))).toMatch(/name: got .*reserved/);
});

test("a faulty setting causes no complaint about sound ones", () => {
  const text =
    "cards: [{ model: HR, backend: pci, acquisition: { lastInput: x, scanRateHz: 5e4 } }]";
  expect(complaintOf(() => readSettings(text))).toMatch(/^1 problem.*\n.*lastInput: got "x"/);
});

const examples = readdirSync(packageFile("config")).filter((name) => name.endsWith(".yaml"));
test.each(examples)("the example %s is valid, without a warning", (name) => {
  const text = describeSettings(loadSettings(packageFile(`config/${name}`)));
  expect(text).toMatch(/\nThe settings are valid\.$/);
});

test.each([
  ["4MB", "acquisition: { lastInput: 15, scanRateHz: 6250 }"],
  [
    "6MB",
    "multiplexers: { boards: 16 }, acquisition: { lastInput: 255, scanRateHz: 1, clock: software }",
  ],
])("a maxSize of %s is too small for %s, and the size that check names is not", (size, keys) => {
  const describe = (maxSize: string) =>
    describeSettings(
      readSettings(
        `history: { maxSize: ${maxSize} }\ncards: [{ model: HR, backend: pci, ${keys} }]`,
      ),
    );
  const [, enough] = /maxSize of .* is too small .* Use at least (\d+ MB)/.exec(describe(size))!;
  expect(describe(enough)).toMatch(/\nThe settings are valid\.$/);
});

test("a confirmation that is left over draws a warning", () => {
  const text = "history: { confirm: { maxSize: 2MB } }\ncards: [{ model: HR, backend: pci }]";
  expect(describeSettings(readSettings(text))).toMatch(/`maxSize: 2MB`.*confirms nothing/);
});

const TYPE_K = "thermocouple: { type: K, coldJunction: 25 }";
const MEASURED = "thermocouple: { type: K, coldJunction: { input: 3 } }";

test.each([
  // Type K spans 60.777 mV, and a code at gain 1 is 0.305 mV.
  [
    `inputs: [{ input: 0, ${TYPE_K} }]`,
    /only 199 codes .*gain 1: about 7\.9 °C each\. Use gain 16/,
  ],
  [
    "gain: 4, inputs: [{ input: 0, unit: bar, scale: { volts: [1, 5], to: [0, 6] } }]",
    /Use gain 2/,
  ],
  // The junction's sensor gives 1.1 V at 45 °C, and 20 mA over 250 ohms is 5 V.
  [`inputs: [{ input: 0, ${MEASURED} }]`, /only 199 codes .*Use gain 8,/],
  [
    `inputs: [{ input: 0, ${TYPE_K} }, { input: 1, scale: { shuntOhms: 250, to: [0, 6] } }]`,
    /only 199 codes .*Use gain 2,/,
  ],
  [`gain: 16, inputs: [{ input: 0, ${MEASURED} }]`, /input 3 .* clips above 25\.6 °C/],
  [
    `gain: 8, acquisition: { lastInput: 1 }, inputs: [{ input: 0, ${MEASURED} }]`,
    /outside the scan/,
  ],
  ["inputs: [{ input: 0, alarms: { high: 80 } }]", /can never cross its high limit of 80/],
  ["inputs: [{ input: 0, unit: bar }]", /no scale, so 1 V reads as 1 bar/],
  ["analogOutput: { unit: bar }", /no scale, so 1 bar gives 1 V/],
])("%s draws a warning", (keys, warning) => {
  expect(describeSettings(withCard(keys))).toMatch(warning);
});
