import { describe, expect, test } from "@jest/globals";
import Sqlite from "better-sqlite3";
import { cpSync, readdirSync } from "node:fs";
import path from "node:path";
import { parse } from "yaml";
import { packageFile } from "../../server/common/package.js";
import { historySchema } from "../../server/config/schema/history.js";
import { backUp } from "../../server/history/backup.js";
import { connect } from "../support/client.js";
import { hostServer } from "../support/hosted-server.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand, writeSettings } from "../support/server.js";
import { blockOf, folderSize, ramp, seeded, START, StoreRig, VOLTS } from "./store-rig.js";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const random = seeded(1);
const NOISE = Int16Array.from({ length: 200_000 }, () => 60_000 * (random() - 0.5));

/** Each step records 430 kB of samples, and something in each kind of tier. */
function record(rig: StoreRig, steps: number, stepMs: number): void {
  for (let step = 0; step < steps; step++) {
    rig.samples(blockOf(0, NOISE, rig.now));
    rig.value("live", { value: step }, "mean");
    rig.value("line", { value: step % 2 });
    rig.event("an alarm");
    const waveform = {
      block: blockOf(0, ramp(0, 9)),
      scaling: { conversion: VOLTS, junction: NaN },
    };
    const capture = { triggerTime: rig.now, details: {}, waveforms: [waveform] };
    rig.store.record({ kind: "capture", card: "Card0", capture });
    rig.commit();
    rig.pass(stepMs);
    rig.commit();
  }
}

function setRecord(rig: StoreRig, sql: string): void {
  const catalog = new Sqlite(path.join(rig.folder, "catalog.db"));
  expect(catalog.prepare(`${sql} WHERE name = 'limits'`).run().changes).toBe(1);
  catalog.close();
}

const filesOf = ({ folder }: { folder: string }) =>
  readdirSync(folder).filter((name) => /\d\.db$/.test(name));

/** Returns what the store says awaits confirmation. */
function restart(rig: StoreRig, settings: object, downMs = 0): string | undefined {
  rig.settings = settings;
  rig.pass(downMs);
  rig.open();
  const { unconfirmed } = rig.commit();
  rig.close();
  return unconfirmed;
}

test("a reload is refused a limit that needs a confirmation, and applies it with one", () => {
  const rig = new StoreRig();
  record(rig, 3, HOUR);
  const [slip, confirmed, usual] = [
    { keepSamples: "7min" },
    { keepSamples: "7min", confirm: { keepSamples: "7min" } },
    {},
  ].map((settings) => historySchema.parse(settings));
  const hasSamples = () => filesOf(rig).some((name) => name.startsWith("samples"));
  expect(rig.store.problemsWith(slip)).toEqual([
    {
      key: "history.keepSamples",
      message: expect.stringMatching(
        /would immediately delete 100 %.*confirm: { keepSamples: 7min }/,
      ),
    },
  ]);
  expect([rig.commit().unconfirmed, hasSamples()]).toEqual([undefined, true]);

  // Applied all the same, it is held back as at a start. It then stops no other change.
  rig.store.changeLimits(slip);
  expect([rig.commit().unconfirmed, hasSamples()]).toEqual([expect.stringMatching(/7min/), true]);
  expect(rig.store.problemsWith({ ...slip, maxSize: 3e9 })).toEqual([]);
  rig.store.changeLimits(usual);
  expect([rig.commit().unconfirmed, hasSamples()]).toEqual([undefined, true]);

  expect(rig.store.problemsWith(confirmed)).toEqual([]);
  rig.store.changeLimits(confirmed);
  expect([rig.commit().unconfirmed, hasSamples()]).toEqual([undefined, false]);
  // Recording had no break.
  expect(rig.read("line").map(({ value }) => value)).toEqual([0, 1, 0]);
  rig.close();
});

describe.each([
  ["a record of its limits", undefined],
  ["no record", "DELETE FROM facts"],
])("a store with %s", (_, edit) => {
  let original: StoreRig | undefined;

  /** Closed, with 5 MB from the last three days under the default settings. */
  function store(): StoreRig {
    if (!original) {
      record((original = new StoreRig()), 12, 6 * HOUR);
      original.close();
      if (edit) setRecord(original, edit);
    }
    return original.copy();
  }

  test.each([
    ["maxSize", "2MB", "samples"],
    ["keepSamples", "7min", "samples"],
    ["keepValues", "400min", "events"],
    ["thinAfter", "30min", "live"],
    ["keepCaptures", "400min", "captures"],
  ])("loses nothing to %s: %s until that is confirmed as the warning says", (name, slip, tier) => {
    const rig = store();
    const files = filesOf(rig);
    const first = files.find((file) => file.startsWith(tier));
    let warning = "";
    for (let start = 0; start < 2; start++) {
      warning = restart(rig, { [name]: slip }, 8 * HOUR) ?? "";
      expect(warning).toContain(`\`${name}: ${slip}\` would immediately`);
      expect(rig.notices.at(-1)).toBe(warning);
      expect(filesOf(rig)).toEqual(expect.arrayContaining(files));
    }
    const [, confirmation] = /add `(.*)` under/.exec(warning)!;
    expect(restart(rig, { [name]: slip, ...parse(confirmation) })).toBeUndefined();
    expect(filesOf(rig)).not.toContain(first);
    expect(restart(rig, { [name]: slip })).toBeUndefined();
  });

  test("needs no confirmation once the slip is corrected", () => {
    const rig = store();
    const files = filesOf(rig);
    expect(restart(rig, { maxSize: "2MB", keepSamples: "7min" })).toContain(
      "confirm: { keepSamples: 7min, maxSize: 2MB }",
    );
    expect(restart(rig, {})).toBeUndefined();
    expect(filesOf(rig)).toEqual(expect.arrayContaining(files));
  });

  test("takes no confirmation of another value or another limit", () => {
    const confirm = { maxSize: "3MB", keepSamples: "7d" };
    expect(restart(store(), { maxSize: "2MB", confirm })).toContain("maxSize: 2MB");
  });

  test("applies a lowered limit that leaves most of it", () => {
    const rig = store();
    const [first] = filesOf(rig).filter((name) => name.startsWith("samples"));
    expect(restart(rig, { keepSamples: "2d", maxSize: "100MB" })).toBeUndefined();
    expect(filesOf(rig)).not.toContain(first);
  });

  test("expires unasked after a long stop under the same settings", () => {
    const rig = store();
    expect(restart(rig, {}, 500 * DAY)).toBeUndefined();
    expect(filesOf(rig).filter((name) => /^(samples|events|captures)-0000000/.test(name))).toEqual(
      [],
    );
  });
});

test("unconfirmed for a year, a store records on within its earlier limits", () => {
  const rig = new StoreRig({ maxSize: "6MB", keepSamples: "400d" });
  record(rig, 10, DAY);
  rig.close();
  rig.settings = { maxSize: "2MB", keepSamples: "100min" };
  rig.open();
  record(rig, 15, 25 * DAY);
  const { unconfirmed, oldestSample } = rig.commit();
  expect(unconfirmed).toMatch(/continues with `keepSamples: 400d`.* continues with `maxSize: 6MB`/);
  expect(oldestSample).toBeGreaterThan(START);
  expect(folderSize(rig.folder)).toBeGreaterThan(3e6);
  expect(folderSize(rig.folder)).toBeLessThanOrEqual(6e6);
  rig.close();
});

test("a restored backup that is opened with the default settings keeps its own limits", () => {
  const rig = new StoreRig({ keepSamples: "1y" });
  record(rig, 3, 10 * DAY);
  const dataDir = path.join(scratchFolder(), "restored");
  backUp(rig.dataDir, dataDir, () => {});
  rig.close();
  Object.assign(rig, { dataDir, folder: path.join(dataDir, "history") });
  rig.uptime = { boot: "a new PC", milliseconds: 1 };
  const files = filesOf(rig);
  expect(restart(rig, {})).toMatch(/`keepSamples: 7d` would .* with `keepSamples: 365d`/);
  expect(filesOf(rig)).toEqual(expect.arrayContaining(files));
});

test("a garbled record of the limits counts as none", () => {
  const rig = new StoreRig();
  record(rig, 2, HOUR);
  rig.close();
  setRecord(rig, `UPDATE facts SET value = '{"limits":{}}'`);
  expect(restart(rig, { keepSamples: "7min" })).toContain("continues with no such limit");
});

test("a limit that is held stays held, though all that it would have deleted has expired", () => {
  const rig = new StoreRig();
  record(rig, 2, HOUR);
  rig.close();
  expect(restart(rig, { keepSamples: "7min" })).toBeDefined();
  expect(restart(rig, { keepSamples: "7min" }, 30 * DAY)).toBeDefined();
});

test.each([1, 2])("the kept store of format %d is guarded", (version) => {
  const rig = new StoreRig();
  rig.close();
  const dataDir = scratchFolder();
  cpSync(packageFile(`test/history/fixtures/store-v${version}`), dataDir, { recursive: true });
  Object.assign(rig, { dataDir, folder: path.join(dataDir, "history") });
  const files = filesOf(rig);
  const slips = { keepSamples: "1s", keepValues: "1s", keepCaptures: "1s" };
  expect(restart(rig.copy(), {})).toBeUndefined();
  expect(restart(rig, slips)).toContain("keepValues: 1s");
  restart(rig, slips, HOUR);
  expect(filesOf(rig)).toEqual(expect.arrayContaining(files));
});

test("check and the start tell of a slip, an alarm stands, and the card runs", async () => {
  const folder = scratchFolder();
  const rig = new StoreRig({}, path.join(folder, "data"));
  record(rig, 12, HOUR);
  rig.close();
  const history = { maxSize: "2MB" };
  const check = await runCommand(["check", "--config", writeSettings({ history }, folder)]);
  expect(check.stdout).toMatch(/Warning: `maxSize: 2MB` would .*`confirm: { maxSize: 2MB }`/);

  for (const isConfirmed of [false, true]) {
    const confirm = isConfirmed ? history : {};
    const server = await hostServer({ history: { ...history, confirm } }, { folder });
    const client = await connect(server.url);
    await client.until("Card0.AI.00.Value", ({ statusCode }) => statusCode.isGood());
    await client.until(
      "Server.Alarms.Retention.Active",
      ({ value }) => value.value !== isConfirmed,
    );
    expect((await client.value("Server.History.DiskBytes")) > 2e6).toBe(!isConfirmed);
    await client.close();
    await server.stop();
  }
});
