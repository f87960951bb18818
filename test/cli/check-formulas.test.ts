import { expect, test } from "@jest/globals";
import { BACKENDS } from "../../server/config/schema/card.js";
import { backendOf } from "../../server/device/backends/backends.js";
import { describeSettings } from "../../server/cli/check/report.js";
import { parseSettings } from "../../server/config/load.js";
import { scratchFolder } from "../support/scratch.js";

const folder = scratchFolder();
const CARD = {
  ...{ model: "HR", backend: "simulator" },
  inputs: [{ input: 1, tag: "TT-1" }],
  digitalOutputs: { lines: [{ line: 2, tag: "XY-1" }] },
};
const reportOf = (card: object, rest: object) =>
  describeSettings(
    parseSettings(JSON.stringify({ cards: [{ ...CARD, ...card }], ...rest }), "plant.yaml", folder),
  );
const warningsOf = (card: object, rest: object) =>
  reportOf(card, rest).match(/(?<=^Warning: )(Interlock|Calculated).*/gm) ?? [];
const trip = (keys: object = {}) => ({
  interlocks: [{ tag: "Trip", when: "TT-1 > 5", set: { "XY-1": false }, ...keys }],
});
const COMEDI = { backend: "comedi" };

test("formulas are listed in the file's order, with the times that are in force", () => {
  const calculated = [
    { tag: "Hot", formula: "Level > 2", states: ["Cold", "Hot"], alarm: {} },
    { tag: "Level", unit: "degC", formula: "average(rms(TT-1),\n 2)", windowMs: 500 },
  ];
  const report = reportOf({}, { calculated, ...trip({ when: "Hot", delayMs: 250, latch: false }) });
  expect(report).toMatch(
    /Hot +Boolean +2500 ms +when Hot +Level > 2\n +Level +Number +°C +500 ms +2500 ms +average\(rms\(TT-1\), 2\)\n/,
  );
  // 1,000 ms, and the live interval, the window and the average's span.
  expect(report).toMatch(/Trip +Hot +XY-1 to false +250 ms +3600 ms +no\n/);
  expect(report).toMatch(/Outputs: at start.*\n +Interlocks force XY-1: at start/);
  expect(report.match(/not a safety system/g)).toHaveLength(1);
  expect(report).toMatch(/The settings are valid\.$/);
  expect(reportOf({}, {})).not.toMatch(/interlock|calculated/i);
});

test.each<[string, object, RegExp | undefined]>([
  ["Card0.AI.05", { acquisition: { lastInput: 4 } }, /uses Card0.AI.05.*outside the scan/],
  ["Card0.AI.05", { acquisition: { lastInput: 5 } }, undefined],
  ["if(Card0.EDI.01, 1, 0)", COMEDI, /comedi cannot read EDI/],
  ["if(Card0.DI.01, 1, 0)", COMEDI, undefined],
  ["if(Card0.EDO.01, 1, 0)", { extendedOutputs: { mode: "channel" } }, /in mode channel/],
  ["if(Card0.EDO.01, 1, 0)", { extendedOutputs: { mode: "input" } }, undefined],
  ["frequency(TT-1)", { acquisition: { clock: "external" } }, /frequency\(TT-1\).*Uncertain/],
  ["thd(TT-1)", { acquisition: { clock: "software", scanRateHz: 500 } }, /software clock/],
  ["rms(TT-1)", { acquisition: { clock: "external" } }, undefined],
  ["frequency(TT-1)", {}, undefined],
])("%s on %j: the signal and the interlock behind it get %s", (formula, card, pattern) => {
  const calculated = [
    { tag: "First", formula },
    { tag: "Second", formula: "First + First" },
  ];
  const warnings = warningsOf(card, { calculated, ...trip({ when: "Second > 1" }) });
  const expected = [/^Calculated signal First /, /^Interlock Trip .*can trip the interlock/];
  expect(warnings).toEqual(pattern ? expected.map((each) => expect.stringMatching(each)) : []);
  for (const warning of warnings) expect(warning).toMatch(pattern!);
});

test.each<[object, RegExp | undefined]>([
  [{ acquisition: { autoStart: false } }, /autoStart is false/],
  [{ acquisition: { scans: 500 } }, /after its 500 scans/],
  [{ capture: { armed: true } }, /preTrigger capture/],
  [{ capture: { armed: true, mode: "postTrigger" } }, /Bad until the trigger/],
  [{ capture: { armed: true, mode: "level" } }, undefined],
])("%j warns an interlock on an input of %s, and none on a line", (card, pattern) => {
  expect(warningsOf(card, trip())).toEqual(pattern ? [expect.stringMatching(pattern)] : []);
  expect(warningsOf(card, trip({ when: "Card0.DI.00" }))).toEqual([]);
});

test.each([
  ["rms(TT-1) > 1", 1099, 1],
  ["rms(TT-1) > 1", 1100, 0],
  ["Card0.DI.00", 0, 0],
])("%s with a badForMs of %d gives %d warnings", (when, badForMs, count) => {
  expect(warningsOf({}, trip({ when, badForMs }))).toEqual(
    Array(count).fill(expect.stringMatching(/takes 1100 ms.*to get the default of 2100 ms/)),
  );
});

const port = (safe: unknown, invert = false) => ({
  digitalOutputs: { safe, lines: [{ line: 2, tag: "XY-1", invert }] },
});
const valve = (safe: unknown) => ({
  analogOutput: { safe, unit: "%", scale: { volts: [2, 10], to: [0, 100] } },
});

test.each<[object, object, string | undefined]>([
  [port(0b100), { "XY-1": false }, "true"],
  [port(0b100, true), { "XY-1": false }, "true"],
  [port(0b011), { "XY-1": true }, "false"],
  [port(0b011), { "XY-1": false }, undefined],
  [port(0b011, true), { "XY-1": false }, undefined],
  [port("hold"), { "XY-1": true }, undefined],
  [{ extendedOutputs: { mode: "output", safe: 2 } }, { "Card0.EDO.01": false }, "true"],
  [valve(10), { "Card0.AO": 0 }, "10 V (100 %)"],
  [valve(6), { "Card0.AO": 50 }, undefined],
  [valve(0), { "Card0.AO": 0 }, undefined],
  [valve("hold"), { "Card0.AO": 0 }, undefined],
])("with %j, a stop undoes %j by setting %s", (card, set, safe) => {
  const warning = expect.stringContaining(`stopping the server sets it to ${safe},`);
  expect(warningsOf(card, trip({ set }))).toEqual(safe ? [warning] : []);
});

test.each(BACKENDS)("an interlock on an EDO line is refused if %s cannot set it", (backend) => {
  const card = { backend, extendedOutputs: { mode: "output" } };
  const check = () => warningsOf(card, trip({ set: { "Card0.EDO.01": false } }));
  if (backendOf({ backend }).capabilities.extendedIo) expect(check()).toEqual([]);
  else expect(check).toThrow(/cannot set Card0.EDO.01/);
});

test.each([
  ["TT-1 * 2", 0.5],
  ["total(if(XY-1, 1, 0))", 0.5],
  ["TT-1 > 2", 1],
])("64 signals like %s leave live values %d of the time that 16 inputs get", (formula, share) => {
  const hours = (calculated: object[]) =>
    Number(/Live values: +([\d.]+) hours/.exec(reportOf({}, { calculated }))![1]);
  // Each input has four live values.
  const calculated = Array.from({ length: 64 }, (_, at) => ({ tag: `C${at}`, formula }));
  expect(hours(calculated) / hours([])).toBeCloseTo(share, 1);
});
