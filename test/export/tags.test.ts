import { afterAll, expect, test } from "@jest/globals";
import { parse } from "csv-parse/sync";
import fs from "node:fs";
import path from "node:path";
import { isoFromTicks } from "../../server/common/time.js";
import { parseSettings } from "../../server/config/load.js";
import { runExport, type ExportOptions } from "../../server/export/export.js";
import { scratchFolder } from "../support/scratch.js";
import { blockOf, START, STEP, StoreRig, VOLTS } from "../history/store-rig.js";

/** 2,048 codes are 0.625 V. */
const blockOfInput = (input: number, scan: number) => ({
  ...blockOf(scan, Int16Array.of(1024 * input, 1024 * input)),
  ...{ input, first: 16 * scan + input },
});
const [V2, V4, V14] = ["0.625", "1.25", "4.375"];

// TT-101 goes from input 2 to 14 after two scans, and so passes PT-1 on input 4. Old.1 is removed.
const rig = new StoreRig();
function scan(from: number, unit = "V"): void {
  for (const input of [2, 4, 14]) {
    const signal = `Card0.AI.${String(input).padStart(2, "0")}`;
    const conversion = { ...VOLTS, unit: input === 4 ? unit : "V" };
    rig.samples(blockOfInput(input, from), `${signal}.Sample`, conversion);
    const reading = { value: input, time: START + BigInt(from) * STEP };
    rig.value(`${signal}.Value`, reading, "mean", { unit: input === 2 ? "°C" : '=1,"K"' });
  }
}
rig.tags({ "TT-101": "Card0.AI.02", "PT-1": "Card0.AI.04", "Old.1": "Card0.AI.14" });
scan(0);
const waveforms = [2, 14].map((input) => ({
  block: blockOfInput(input, 0),
  scaling: { conversion: VOLTS, junction: NaN },
  tag: input === 2 ? "TT-101" : "Old.1",
}));
const capture = { triggerTime: START, details: {}, waveforms };
rig.store.record({ kind: "capture", card: "Card0", capture });
rig.tags({ "TT-101": "Card0.AI.14", "PT-1": "Card0.AI.04" });
scan(2, "bar");
rig.commit();
afterAll(() => rig.close());

const settings = parseSettings(`dataDir: ${rig.dataDir}
cards:
  - name: Card0
    model: HR
    backend: simulator
    inputs:
      - { input: 2, name: Spare }
      - { input: 3, name: Spare, tag: New }
      - { input: 4, tag: PT-1 }
      - { input: 5, name: New }
      - { input: 14, tag: TT-101, name: Zone 1 }
  - { name: Card1, model: HR, backend: simulator }`);

async function exported(options: ExportOptions, name = "out.csv") {
  const out = path.join(scratchFolder(), name);
  await runExport(settings, { out, ...options }, { print() {}, tell() {}, progress() {} });
  return fs.readFileSync(out);
}

/** Without the times and the qualities. */
async function columns(options: ExportOptions) {
  const rows: string[][] = parse(await exported(options), { bom: true });
  return rows.map((row) => row.filter((_, at) => at > 0 && at % 2 === 0));
}

test("--tag follows a tag in any spelling, and one that the settings no longer have", async () => {
  expect(await columns({ tag: "ns=2;s=tt-101" })).toEqual([
    ['TT-101 (°C, then =1,"K")', "TT-101 unit"],
    ["2", "°C"],
    ["14", `'=1,"K"`],
  ]);
  expect((await columns({ tag: "Old.1" })).flat()).toEqual(['Old.1 (=1,"K")', "14", ""]);
  expect((await columns({ tag: "Old.1.Sample" })).flat()).toEqual([
    "Old.1.Sample (V)",
    V14,
    V14,
    "",
  ]);
});

test("--input takes tags without a card, and keeps each scan in one row through a move", async () => {
  expect(await columns({ input: "PT-1, TT-101" })).toEqual([
    ["TT-101 (V)", "PT-1 (V, then bar)", "PT-1 unit"],
    ...[V2, V2, V14, V14].map((value, at) => [value, V4, at < 2 ? "V" : "bar"]),
  ]);
});

test("a node's values keep the heading that they had before units were stored", async () => {
  expect((await columns({ tag: "Card0.AI.02.Value" })).flat()).toEqual([
    "Card0.AI.02.Value",
    "2",
    "2",
  ]);
});

test.each(["input", "tag"])(
  "a WAV file by --%s has no false gap where a tag moves",
  async (flag) => {
    const file = await exported({ [flag]: "TT-101" }, "out.wav");
    expect([0, 1, 2, 3].map((frame) => file.readInt16LE(44 + 2 * frame))).toEqual([
      2048, 2048, 14_336, 14_336,
    ]);
    expect([file.readUInt32LE(40), file.includes("channels TT-101")]).toEqual([8, true]);
  },
);

test("an input's number is headed by a tag only if it had that tag all the time", async () => {
  const card = "Card0";
  expect((await columns({ card, input: "2,14" }))[0]).toEqual(["Input 2 (V)", "Input 14 (V)"]);
  const from = isoFromTicks(START + 2n * STEP);
  expect((await columns({ card, input: "2,14", from }))[0]).toEqual([
    "Spare (V)",
    "TT-101 Zone 1 (V)",
  ]);
});

test("in a capture, a tag is the input that had it then", async () => {
  const options = { card: "Card0", capture: "last" };
  expect((await columns({ capture: "last", input: "TT-101" })).flat()).toEqual([
    "TT-101 (V)",
    V2,
    V2,
  ]);
  expect((await columns({ ...options, input: "14" }))[0]).toEqual(["Old.1 (V)"]);
});

test.each([
  [{ input: "Spare" }, '"Spare" is the name of input 2 and of input 3 (New).'],
  [{ input: "New" }, "is the tag of one signal and the name of another"],
  [{ tag: "New" }, "History holds no values of New."],
  [{ tag: "TT-102" }, "expected a tag that has history"],
  [{ tag: "tt101" }, "such as TT-101"],
  [{ tag: "Old1" }, "such as Old.1"],
  [{ capture: "1", input: "PT-1" }, "No input of that capture had the tag PT-1."],
])("%j is refused", async (options, message) => {
  await expect(exported({ card: "Card0", ...options })).rejects.toThrow(message);
});
