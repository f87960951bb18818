import { afterAll, describe, expect, test } from "@jest/globals";
import { parse } from "csv-parse/sync";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";
import { isoFromTicks } from "../../server/common/time.js";
import { parseSettings } from "../../server/config/load.js";
import { backUp } from "../../server/history/backup.js";
import { runExport, type ExportOptions } from "../../server/export/export.js";
import { scratchFolder } from "../support/scratch.js";
import {
  blockOf,
  DATA_LOST,
  firstDifference,
  ramp,
  SAMPLE,
  SECOND,
  START,
  STEP,
  StoreRig,
  VOLTS,
} from "../history/store-rig.js";

const SECOND_INPUT = "Card0.AI.01.Sample";
const PERCENT = {
  bits: 12,
  gain: 1,
  unit: "%",
  scale: { kind: "linear", volts: [0, 10], to: [0, 100] },
} as const;
const at = (sample: number) => isoFromTicks(START + BigInt(sample) * STEP);

// The store stays open, as a running server's would, with its last samples in no chunk yet.
const rig = new StoreRig();
function scan(from: number, count: number, gain = 1): void {
  rig.samples(blockOf(from, ramp(from, count)), SAMPLE, { ...VOLTS, gain });
  const second = {
    ...blockOf(from, new Int16Array(count).fill(from === 0 ? 1024 : 2047)),
    first: 16 * from + 1,
  };
  rig.samples(second, SECOND_INPUT, { ...PERCENT, gain });
}
scan(0, 40_000);
rig.store.record({ kind: "gap", series: SAMPLE, time: START + 40_000n * STEP });
rig.store.record({ kind: "gap", series: SECOND_INPUT, time: START + 40_000n * STEP + 100n });
scan(40_005, 5);
scan(40_010, 5, 2);
rig.value("Card0.DO.03", { value: 1 });
const waveforms = [
  { block: blockOf(0, ramp(7, 3)), scaling: { conversion: VOLTS, junction: NaN } },
];
rig.store.record({
  kind: "capture",
  card: "Card0",
  capture: { triggerTime: START + STEP, details: {}, waveforms },
});
rig.commit();
afterAll(() => rig.close());

const settings = parseSettings(
  `dataDir: ${rig.dataDir}
cards: [{ name: Card0, model: HR, backend: simulator, inputs: [{ input: 1, name: '=Tank "A", level' }] }]`,
);

async function exported(options: ExportOptions, name = "out.csv", dataDir = rig.dataDir) {
  const file = path.join(scratchFolder(), name);
  const said: string[] = [];
  const say = (line: string) => void said.push(line);
  await runExport(
    { ...settings, dataDir },
    { out: file, ...options },
    { print: say, tell: say, progress() {} },
  );
  return {
    file,
    said,
    rows: (delimiter = ",") => parse(fs.readFileSync(file), { bom: true, delimiter }),
  };
}

describe("CSV", () => {
  test("has a row for each scan, the stored units, and words for gaps and clipping", async () => {
    const { rows, said, file } = await exported({ input: "all", from: at(39_999), to: at(40_006) });
    expect(rows()).toEqual([
      [
        "Time (UTC)",
        "Seconds",
        "Input 0 (V)",
        "Input 0 quality",
        `'=Tank "A", level (%)`,
        `'=Tank "A", level quality`,
      ],
      ["2025-06-15T15:07:06.3998400Z", "0.0000000", "3.05145263671875", "good", "50", "good"],
      ["2025-06-15T15:07:06.4000000Z", "0.0001600", "", "gap", "", "gap"],
      [
        "2025-06-15T15:07:06.4008000Z",
        "0.0009600",
        "3.05328369140625",
        "good",
        "99.951171875",
        "clipped high",
      ],
    ]);
    expect(said).toEqual([`Wrote 3 rows to ${file}, with 1 gap, marked "gap".`]);
  });

  test("holds every sample once across pages", async () => {
    const codes = (await exported({ input: "0", to: at(17_000) }))
      .rows()
      .slice(1)
      .map((row) => Number(row[2]) * 3276.8);
    expect(codes).toHaveLength(17_000);
    expect(codes.filter((code, index) => code.toFixed(3) !== index.toFixed(3))).toEqual([]);
  });

  test("takes a tag, a signal's name, or a capture counted from its trigger", async () => {
    expect((await exported({ tag: "ns=2;s=Card0.DO.03" })).rows()[1]).toEqual([
      at(0),
      "0.0000000",
      "1",
      "good",
    ]);
    expect((await exported({ input: '=Tank "A", level', to: at(1) })).rows()[1][2]).toBe("50");
    expect((await exported({ listCaptures: true })).said).toEqual([`1\t${at(1)}\tinputs 0`]);
    const rows = (await exported({ capture: "last", decimalComma: true })).rows(";");
    expect(rows.map((row) => row[1])).toEqual(["Seconds", "-0,0001600", "0,0000000", "0,0001600"]);
    expect(rows[2][2]).toBe("0,00244140625");
  });
});

describe("WAV", () => {
  test("Python reads the codes, with silence and a cue point for the gap", async () => {
    const { file, said } = await exported({ input: "0-1", to: at(40_010) }, "out.WAV");
    expect(said).toEqual([expect.stringMatching(/^Wrote 40,010 frames .* with 1 gap/)]);
    const script = `import array, json, sys, wave
w = wave.open(sys.argv[1])
print(json.dumps([w.getnchannels(), w.getframerate(), list(array.array("h", w.readframes(10**6)))]))`;
    const [channels, rate, samples] = JSON.parse(
      execFileSync("python3", ["-c", script, file], { encoding: "utf8" }),
    );
    expect([channels, rate]).toEqual([2, 6250]);
    const frames = Array.from({ length: 40_010 }, (_, frame) =>
      frame < 40_000
        ? [frame % 30_000, 16 * 1024]
        : frame < 40_005
          ? [0, 0]
          : [frame % 30_000, 16 * 2047],
    );
    expect(samples.join() === frames.join()).toBe(true);
    const bytes = fs.readFileSync(file);
    expect(bytes.readUInt32LE(4)).toBe(bytes.length - 8);
    const cue = bytes.lastIndexOf("cue ");
    expect([bytes.readUInt32LE(cue + 8), bytes.readUInt32LE(cue + 32)]).toEqual([1, 40_000]);
  });

  test("an input that ends early ends the file, and the user is told", async () => {
    const uneven = new StoreRig();
    uneven.samples(blockOf(0, ramp(0, 100)));
    uneven.samples({ ...blockOf(0, ramp(0, 40)), first: 1 }, SECOND_INPUT);
    uneven.close();
    const { said } = await exported({ input: "all" }, "out.wav", uneven.dataDir);
    expect(said[0]).toContain(`The file ends at ${at(40)}`);
  });

  test("a change of gain is refused, and an existing file is left as it was", async () => {
    const out = path.join(scratchFolder(), "kept.wav");
    fs.writeFileSync(out, "earlier");
    await expect(exported({ input: "0", out })).rejects.toThrow(
      `The gain changes at ${at(40_010)}`,
    );
    expect(fs.readdirSync(path.dirname(out))).toEqual(["kept.wav"]);
    expect(fs.readFileSync(out, "utf8")).toBe("earlier");
  });
});

test.each<[ExportOptions, string, number]>([
  [{}, "Say what to export", 2],
  [{ input: "0-2" }, 'got "0-2"; expected all, a signal\'s name or tag, or inputs among 0,1', 2],
  [{ input: "0", card: "Other" }, "expected one of Card0", 2],
  [{ tag: "#events" }, "expected a tag that has history", 2],
  [{ capture: "x" }, "expected last, or a number", 2],
  [{ input: "0", out: "a.xlsx" }, "expected a .csv, .parquet or .wav file", 2],
  [{ input: "0", from: "now", to: "-1m" }, "must be earlier than --to", 2],
  [{ input: "0", from: at(50_000) }, `the stored values are from ${at(0)} to ${at(40_014)}`, 1],
  [{ input: "0", out: path.join(rig.dataDir, "no", "a.csv") }, "no such file or directory", 1],
])("%j is refused", async (options, message, exitCode) => {
  await expect(exported(options)).rejects.toThrow(
    expect.objectContaining({ exitCode, message: expect.stringContaining(message) }),
  );
});

test("times are read as people type them, in their own zone", () => {
  const cases = {
    now: "2025-06-15T15:07:00.0000000Z",
    "-10m": "2025-06-15T14:57:00.0000000Z",
    "-1h30m": "2025-06-15T13:37:00.0000000Z",
    "2 h ago": "2025-06-15T13:07:00.0000000Z",
    today: "2025-06-14T22:00:00.0000000Z",
    "Yesterday 9:30": "2025-06-14T07:30:00.0000000Z",
    "14:05:06": "2025-06-15T12:05:06.0000000Z",
    "2025-01-02": "2025-01-01T23:00:00.0000000Z",
    "2025-01-02 03:04:05,1234567": "2025-01-02T02:04:05.1234567Z",
    "2025-01-02T03:04Z": "2025-01-02T03:04:00.0000000Z",
    "2025-01-02T03:04:05-05:30": "2025-01-02T08:34:05.0000000Z",
    ...Object.fromEntries(
      ["", "-10", "10m", "2025-02-30", "2025-03-30 02:30", "25:00", "1/2/2025"].map((text) => [
        text,
        2,
      ]),
    ),
  };
  // A child process, because the zone cannot be changed from within Jest.
  const script = `
    import { isoFromTicks } from ${JSON.stringify(packageFile("dist/common/time.js"))};
    import { parseTime } from ${JSON.stringify(packageFile("dist/export/times.js"))};
    const read = (text) => { try { return isoFromTicks(parseTime(text, "", ${START}n)); } catch (error) { return error.exitCode; } };
    console.log(JSON.stringify(Object.fromEntries(${JSON.stringify(Object.keys(cases))}.map((text) => [text, read(text)]))));`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], {
    env: { TZ: "Europe/Berlin" },
    encoding: "utf8",
  });
  expect(JSON.parse(output)).toEqual(cases);
});

test("a backup of an open store is a data folder with all that was committed", () => {
  fs.writeFileSync(path.join(rig.dataDir, "users.json"), "{}");
  fs.mkdirSync(path.join(rig.dataDir, "logs"));
  const target = path.join(scratchFolder(), "copy");
  const warnings: string[] = [];
  backUp(rig.dataDir, target, (warning) => warnings.push(warning));
  expect([warnings, fs.readdirSync(target)]).toEqual([[], ["history", "users.json"]]);
  expect(() => backUp(rig.dataDir, target, () => {})).toThrow("give a new or empty folder");
  expect(() => backUp(rig.dataDir, path.join(rig.dataDir, "copy"), () => {})).toThrow(
    "must not be inside the data folder",
  );

  const restored = new StoreRig({}, target);
  const to = START + 40_015n * STEP - 1599n;
  expect(firstDifference(restored.read(SAMPLE, { to }), rig.read())).toBeUndefined();
  expect(restored.read("Card0.DO.03", { to: START + SECOND })[0].value).toBe(1);
  restored.close();
});

test("a file that retention takes during a backup is a gap in the copy", () => {
  const source = new StoreRig({ keepSamples: "16min" });
  for (let file = 0; file < 3; file++) {
    source.samples(blockOf(8000 * file, ramp(8000 * file, 8000)));
    source.commit();
    source.pass(61_000);
  }
  fs.rmSync(path.join(source.folder, "samples-00000002.db"));
  const target = path.join(scratchFolder(), "copy");
  backUp(source.dataDir, target, () => {});
  source.close();
  const restored = new StoreRig({}, target);
  const around = restored.read(SAMPLE, { from: START + 7999n * STEP, to: START + 16_001n * STEP });
  expect(around.map(({ quality }) => quality)).toEqual([0, DATA_LOST, 0]);
  restored.close();
});
