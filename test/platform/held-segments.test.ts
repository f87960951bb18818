import { beforeEach, expect, jest, test } from "@jest/globals";
import fs from "node:fs";
import path from "node:path";
import { platform } from "../../server/platform/platform.js";
import { blockOf, folderSize, SAMPLE, seeded, StoreRig } from "../history/store-rig.js";
import { failure, judgeErrorsAsWindows } from "./as-windows.js";

const FIRST = "samples-00000001.db";
const MINUTE = 60_000;
/** The names of the files that another program has open. */
const held = new Set<string>();

beforeEach(() => {
  held.clear();
  judgeErrorsAsWindows();
  for (const name of ["unlinkSync", "renameSync"] as const) {
    const change = fs[name] as (...files: string[]) => void;
    jest.spyOn(fs, name).mockImplementation((...files: unknown[]) => {
      if (held.has(path.basename(String(files[0])))) throw failure("EBUSY");
      change(...(files as string[]));
    });
  }
});

const random = seeded(1);
const noise = Int16Array.from({ length: 25_000 }, () => 60_000 * (random() - 0.5));
const segmentsOf = (rig: StoreRig) =>
  fs.readdirSync(rig.folder).filter((name) => /^[a-z]+-\d+\.db$/.test(name));

/** 50 kB at each commit. */
function record(rig: StoreRig, commits: number) {
  for (let commit = 0; commit < commits; commit++) {
    rig.samples(blockOf(0, noise, rig.now));
    rig.pass(4000);
    rig.commit();
  }
  return rig.commit();
}

test("a held file leaves history on time, costs no newer one, and is counted until it goes", () => {
  const [free, rig] = [new StoreRig({ maxSize: "2MB" }), new StoreRig({ maxSize: "2MB" })];
  const expected = record(free, 45);
  held.add(FIRST);
  const status = record(rig, 45);
  expect(segmentsOf(rig)).toEqual([FIRST, ...segmentsOf(free)]);
  expect(status).toMatchObject({ failure: undefined, oldestSample: expected.oldestSample });
  expect(status.bytes).toBeGreaterThan(expected.bytes + 40_000);
  expect(Math.abs(status.bytes - folderSize(rig.folder))).toBeLessThan(40_000);

  held.clear();
  rig.commit();
  expect(segmentsOf(rig)).not.toContain(FIRST);
  expect(rig.notices).toEqual(free.notices.map((text) => text.replace(free.folder, rig.folder)));
  for (const each of [free, rig]) each.close();
});

test("a restart does not take a held file for lost history, and the user hears of it once", () => {
  const rig = new StoreRig({ keepSamples: "1min" });
  held.add(FIRST);
  const { oldestSample } = record(rig, 20);
  rig.close();
  rig.open();
  expect(rig.commit().oldestSample).toBe(oldestSample);
  expect(rig.notices).toEqual([]);

  for (let round = 0; round < 3; round++) {
    rig.pass(6 * MINUTE);
    rig.commit();
  }
  expect(rig.notices).toEqual([expect.stringContaining(`${FIRST} cannot be deleted`)]);
  held.clear();
  rig.commit();
  expect(segmentsOf(rig)).not.toContain(FIRST);
  rig.close();
});

test("a damaged file that is held is reported once, and is set aside later with its log", () => {
  const rig = new StoreRig({ keepSamples: "1min" });
  record(rig, 4);
  rig.close();
  fs.writeFileSync(path.join(rig.folder, FIRST), "x".repeat(5000));
  held.add(FIRST);
  rig.open();
  for (let read = 0; read < 2; read++) expect(rig.read(SAMPLE).length).toBeGreaterThan(25_000);
  fs.writeFileSync(path.join(rig.folder, `${FIRST}-wal`), "its log");
  expect(record(rig, 20)).toMatchObject({ failure: undefined, damagedFiles: 1 });
  expect(fs.readdirSync(path.join(rig.folder, "damaged"))).toEqual([]);

  held.clear();
  rig.commit();
  expect(fs.readdirSync(path.join(rig.folder, "damaged"))).toEqual([FIRST, `${FIRST}-wal`]);
  rig.close();
});

test("live values wait to be thinned while their file cannot be opened", () => {
  const rig = new StoreRig({ thinAfter: "1h" });
  for (let value = 0; value < 600; value++) {
    rig.value("Card0.AI.00.Value", { value }, "mean");
    rig.pass(100);
  }
  rig.close();
  rig.open();
  const [live] = segmentsOf(rig);
  rig.pass(10 * MINUTE);
  rig.value("Card0.AI.00.Value", { value: 0 }, "mean");
  rig.close();
  const isLocked = jest.spyOn(platform.files, "isLocked");
  isLocked.mockImplementation((file) => path.basename(file) === live);
  rig.open();
  rig.pass(55 * MINUTE);
  expect(rig.commit().failure).toBeUndefined();
  expect(segmentsOf(rig)).toContain(live);

  isLocked.mockRestore();
  rig.commit();
  expect(segmentsOf(rig)).not.toContain(live);
  rig.close();
});
