// `initial: last` against disks that fail, and servers that die.
import { afterEach, expect, jest, test } from "@jest/globals";
import { randomUUID } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { faultyDisk } from "../support/faulty-disk.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";

const disk = faultyDisk();
const { openRig } = await import("./rig.js");
const { LastOutputs } = await import("../../server/device/outputs/last-outputs.js");

const RELAY = 1;
const LAST = { digitalOutputs: { initial: "last", safe: 0 } };

afterEach(() => void jest.useRealTimers());

async function withRelayOn(settings: object = LAST) {
  const rig = await openRig(settings);
  await rig.card.outputs.writeDigital(RELAY);
  disk.changes.length = 0;
  return rig;
}

/** The pins after a start on the folder as it is now, which is what a kill would leave. */
async function pinsAfterKill({ dataDir: original }: { dataDir: string }, settings: object = LAST) {
  const dataDir = scratchFolder();
  cpSync(original, dataDir, { recursive: true });
  return (await openRig(settings, { dataDir })).simulator.meter().digital;
}

test("a write is answered once its file, its name and its new folder are synced", async () => {
  disk.changes.length = 0;
  const rig = await openRig(LAST);
  await rig.card.outputs.writeDigital(RELAY);
  expect(disk.changes[0]).toBe(`sync ${path.basename(rig.dataDir)}`);
  expect(disk.changes.slice(-2)).toEqual(["rename Card0.json", "sync outputs"]);
  expect(await pinsAfterKill(rig)).toBe(RELAY);
});

test("a relay that is switched off on a full disk stays off after a kill", async () => {
  const rig = await withRelayOn();
  disk.set("full");
  await rig.card.outputs.writeDigital(0);
  expect(rig.simulator.meter().digital).toBe(0);
  expect(disk.changes).toEqual(["unlink Card0.json", "sync outputs"]);
  expect(rig.card.savedOutputs.failure).toMatch(/Card0\.json \(ENOSPC\).*safe values/);
  disk.set(undefined);
  expect(await pinsAfterKill(rig)).toBe(0);
});

test("a deletion is synced even if it was the last run's, which may have died before its sync", async () => {
  const dataDir = scratchFolder();
  mkdirSync(path.join(dataDir, "outputs"));
  disk.set("full");
  disk.changes.length = 0;
  const rig = await openRig(LAST, { dataDir });
  await rig.card.outputs.writeDigital(0);
  expect(disk.changes.at(-1)).toBe("sync outputs");
  disk.set(undefined);
});

test.each(["readOnly", "full"] as const)("a start on a %s disk ignores `last`", async (fault) => {
  const rig = await withRelayOn();
  disk.set("readOnly");
  await rig.card.outputs.writeDigital(0);
  expect(rig.card.savedOutputs.failure).toMatch(/EROFS.*an older state may be restored/);
  disk.set(fault);
  expect(await pinsAfterKill(rig)).toBe(0);
});

test("what could not be saved is saved at the stop, if the disk works again", async () => {
  const rig = await withRelayOn();
  disk.set("full");
  await rig.card.outputs.writeDigital(6);
  disk.set(undefined);
  await rig.close();
  expect(await pinsAfterKill(rig)).toBe(6);
});

test("a run without `last` leaves nothing for a later run with it", async () => {
  const rig = await withRelayOn();
  await rig.close();
  await openRig({}, { dataDir: rig.dataDir });
  expect(await pinsAfterKill(rig)).toBe(0);
});

test("a kill in mid-pulse does not bring the line on again", async () => {
  const rig = await withRelayOn();
  await rig.card.outputs.pulseDigital(0b11, 0b11, 60_000);
  expect(await pinsAfterKill(rig)).toBe(0);
});

test("with the watchdog on, only a clean stop keeps what it would drop", async () => {
  const settings = { ...LAST, watchdog: { timeoutMs: 600_000 } };
  const rig = await withRelayOn(settings);
  expect(await pinsAfterKill(rig, settings)).toBe(0);
  await rig.close();
  expect(await pinsAfterKill(rig, settings)).toBe(RELAY);
});

test("a clean stop keeps what a trip has dropped, even after a heartbeat", async () => {
  const settings = { ...LAST, watchdog: { timeoutMs: 600 } };
  const rig = await withRelayOn(settings);
  await rig.step(700);
  await rig.card.watchdog.heartbeat();
  await rig.close();
  expect(await pinsAfterKill(rig, settings)).toBe(0);
});

test("the drafts that kills have left go, but not another card's", async () => {
  const rig = await withRelayOn();
  await rig.close();
  const folder = path.join(rig.dataDir, "outputs");
  const drafts = ["Other.json.", "Card0.json.", ""].map((name) => `.${name}${randomUUID()}.tmp`);
  for (const draft of drafts) writeFileSync(path.join(folder, draft), "{");
  await (await openRig(LAST, { dataDir: rig.dataDir })).close();
  expect(readdirSync(folder).sort()).toEqual([drafts[0], "Card0.json"]);
});

const levels = (digital: number) =>
  ({ volts: 0, digital, extended: 0, extendedMode: "input" }) as const;

async function fileOnFakeTimers() {
  const file = new LastOutputs(scratchFolder(), "Card0", memoryLog());
  await file.save(levels(1));
  jest.useFakeTimers({ doNotFake: ["nextTick"] });
  return file;
}

async function expectToTake(task: Promise<unknown>, milliseconds: number): Promise<void> {
  const done = jest.fn();
  void task.then(done);
  await jest.advanceTimersByTimeAsync(milliseconds - 1);
  expect(done).not.toHaveBeenCalled();
  await jest.advanceTimersByTimeAsync(1);
  expect(done).toHaveBeenCalled();
}

const nextChangeOf = ({ failureChanges }: InstanceType<typeof LastOutputs>) =>
  new Promise((resolve) => failureChanges.subscribe(resolve));

test("a hung disk holds up one write for 2 s, no later one, and a start or a stop for 10 s", async () => {
  const file = await fileOnFakeTimers();
  disk.set("hung");
  await expectToTake(file.save(levels(2)), 2000);
  expect(file.failure).toMatch(/does not respond/);
  const loading = file.loadIfWritable();
  await expectToTake(loading, 10_000);
  expect(await loading).toBeUndefined();
  await file.save(levels(3));
  await expectToTake(file.close(), 10_000);
  disk.set(undefined);
  await file.close();
  expect([file.failure, file.load()]).toEqual([undefined, levels(3)]);
});

test("the latest state is saved 5 s after a failure, without another write", async () => {
  const file = await fileOnFakeTimers();
  disk.set("full");
  await file.save(levels(2));
  await file.save(levels(3));
  disk.set(undefined);
  const recovered = nextChangeOf(file);
  await jest.advanceTimersByTimeAsync(5000);
  await recovered;
  expect([file.failure, file.load()]).toEqual([undefined, levels(3)]);
});

test("a stall of the event loop does not pass for a hung disk", async () => {
  const file = new LastOutputs(scratchFolder(), "Card0", memoryLog());
  const changed = jest.fn();
  file.failureChanges.subscribe(changed);
  const saved = file.save(levels(1));
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2100);
  await saved;
  expect(changed).not.toHaveBeenCalled();
});
