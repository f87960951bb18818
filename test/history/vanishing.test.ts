// Files that are taken away beside a running store, and runs that do not end well.
import { expect, jest, test } from "@jest/globals";
import fs from "node:fs";
import path from "node:path";
import { DEFAULT_CONFIGURATION } from "../../server/history/aggregates/status.js";
import { Catalog } from "../../server/history/files/catalog.js";
import { Recorder } from "../../server/history/writing/recorder.js";
import { scratchFolder } from "../support/scratch.js";
import {
  blockOf,
  firstDifference,
  gapAt,
  ramp,
  rampReadings,
  START,
  STEP,
  StoreRig,
} from "./store-rig.js";

const LINE = "Card0.DO.03";
const SAMPLES = "samples-00000001.db";
const UNCLEAN = "The last run ended without a clean stop";

const remove = (file: string) => fs.rmSync(file, { recursive: true });
function replaceByCopy(file: string): void {
  fs.copyFileSync(file, `${file}.copy`);
  fs.renameSync(`${file}.copy`, file);
}
function empty(folder: string): void {
  for (const name of fs.readdirSync(folder)) remove(path.join(folder, name));
}

test.each([
  ["every file is deleted", ".", empty],
  ["the data folder is deleted", "..", remove],
  ["the catalog is deleted", "catalog.db", remove],
  ["the catalog's log is deleted", "catalog.db-wal", remove],
  ["the catalog is replaced by a copy", "catalog.db", replaceByCopy],
  ["the newest segment is deleted", SAMPLES, remove],
  ["its log is deleted", `${SAMPLES}-wal`, remove],
  ["it is replaced by a copy", SAMPLES, replaceByCopy],
])("when %s, that is a failure, and all that follows outlasts a kill", (_, name, harm) => {
  const rig = new StoreRig();
  rig.samples(blockOf(0, ramp(0, 8000)));
  rig.value(LINE, { value: 1 });
  rig.pass(2000);
  rig.commit();
  harm(path.join(rig.folder, name));
  rig.event("meanwhile");
  expect(rig.commit().failure).toMatch(/deleted or replaced/);
  rig.pass(1000);
  expect(rig.commit().failure).toBeUndefined();
  const resumed = rig.now;
  rig.samples(blockOf(0, ramp(0, 8000), resumed));
  rig.pass(2000);
  rig.commit();

  const killed = rig.copy();
  rig.close();
  killed.open();
  const expected = [START, resumed].flatMap((origin) => [
    ...rampReadings(0, 8000, origin),
    gapAt(origin + 8000n * STEP),
  ]);
  expect(firstDifference(killed.read(), expected)).toBeUndefined();
  expect(killed.read(LINE).map(({ value }) => value)).toEqual([1, null, 1, null]);
  expect(killed.events()).toMatchObject([{ message: "meanwhile" }]);
  killed.close();
});

test("an older segment that is deleted is told of once, and recording has no break", () => {
  const rig = new StoreRig({ keepSamples: "16h" });
  const record = (first: number) => {
    rig.samples(blockOf(first, ramp(first, 8000)));
    rig.pass(2 * 3_600_000);
    return rig.commit().failure;
  };
  for (const first of [0, 8000]) record(first);
  remove(path.join(rig.folder, SAMPLES));
  expect([record(16_000), record(24_000)]).toEqual([expect.stringMatching(/deleted/), undefined]);
  expect(rig.notices).toEqual([expect.stringContaining(SAMPLES), expect.stringContaining("again")]);
  expect(
    firstDifference(rig.read(), [gapAt(START), ...rampReadings(8000, 32_000)]),
  ).toBeUndefined();
  rig.close();
});

function noticesOfNextStart(rig: StoreRig): string[] {
  rig.pass(60_000);
  const { notices } = rig.open().report();
  rig.close();
  return notices.map(({ message }) => message).filter((message) => message.includes(UNCLEAN));
}

test.each([
  ["killed", (rig: StoreRig) => rig.crash()],
  ["stopped", (rig: StoreRig) => rig.close()],
])("a run that is %s while the disk fails is told of by the next start alone", (_, end) => {
  const rig = new StoreRig();
  rig.pass(7000);
  rig.commit();
  const commits = jest.spyOn(Recorder.prototype, "commit").mockImplementation(() => {
    throw new Error("the disk is full");
  });
  rig.pass(1000);
  rig.event("lost");
  rig.commit();
  end(rig);
  commits.mockRestore();
  expect(noticesOfNextStart(rig)).toEqual([
    expect.stringContaining("from 2025-06-15T15:07:07.0000000Z on may be missing"),
  ]);
  expect(noticesOfNextStart(rig)).toEqual([]);
});

/** Notes the path of each file or folder that is synced. */
function watchSyncs(steps: string[]): void {
  const fsync = fs.fsyncSync;
  jest.spyOn(fs, "fsyncSync").mockImplementation((descriptor) => {
    steps.push(fs.readlinkSync(`/proc/self/fd/${descriptor}`));
    fsync(descriptor);
  });
}

test("each new folder is synced in its parent", () => {
  const root = fs.realpathSync(scratchFolder());
  const synced: string[] = [];
  watchSyncs(synced);
  const rig = new StoreRig({}, path.join(root, "plant", "data"));
  expect(synced).toEqual(
    expect.arrayContaining([root, path.join(root, "plant"), rig.dataDir, rig.folder]),
  );
  rig.close();
});

test("a file's deletion is synced before the catalog forgets the file", () => {
  const rig = new StoreRig({ keepSamples: "1h" }, fs.realpathSync(scratchFolder()));
  rig.samples(blockOf(0, ramp(0, 8000)));
  rig.commit();
  const steps: string[] = [];
  watchSyncs(steps);
  let before: string[] | undefined;
  jest.spyOn(Catalog.prototype, "removeSegment").mockImplementation(() => (before = [...steps]));
  rig.pass(2 * 3_600_000);
  rig.commit();
  expect([before, fs.existsSync(path.join(rig.folder, SAMPLES))]).toEqual([[rig.folder], false]);
  rig.close();
});

test("a line does not hold until now while nothing is recorded, whatever the reader believes", () => {
  const rig = new StoreRig();
  rig.value(LINE, { value: 1 });
  rig.commit();
  const presentState = () => {
    const read = { stepped: true, heldUntil: rig.now, configuration: DEFAULT_CONFIGURATION };
    const at = { times: BigInt64Array.of(rig.now), useSimpleBounds: true, limit: 1 };
    const query = { kind: "atTime", ...read, ...at } as const;
    return rig.store.query((queries) => queries.aggregate(LINE, query)).rows[0][0].value;
  };
  rig.pass(100);
  expect(presentState()).toBe(1);
  remove(path.join(rig.folder, "catalog.db"));
  rig.commit();
  rig.value(LINE, { value: 0 });
  rig.pass(100);
  expect(presentState()).toBeNull();
  rig.close();
});
