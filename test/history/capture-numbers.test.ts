// A capture's number names that capture and no other, whatever happens to the store.
import { expect, jest, test } from "@jest/globals";
import { cpSync, mkdirSync, rmSync } from "node:fs";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { historySchema } from "../../server/config/schema/history.js";
import { CaptureNumbers } from "../../server/history/capture-numbers.js";
import type { CaptureRange, History } from "../../server/history/history.js";
import { openHistory } from "../../server/history/open.js";
import { connect } from "../support/client.js";
import { hostServer } from "../support/hosted-server.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";
import { simulatedCard } from "../support/server.js";
import { blockOf, DATA_LOST, ramp, SECOND, START, StoreRig, VOLTS } from "./store-rig.js";

const open = (dataDir: string) =>
  openHistory({ dataDir, settings: historySchema.parse({}), log: memoryLog() });

function captureAt(second: number) {
  const triggerTime = START + BigInt(second) * SECOND;
  const block = blockOf(0, ramp(second, 4), triggerTime);
  const waveforms = [{ block, scaling: { conversion: VOLTS, junction: NaN } }];
  return { triggerTime, details: { second }, waveforms };
}

const take = (history: History, second: number) =>
  history.recordCapture("Card0", captureAt(second));

/** Each stored capture's number, and the first code of what is found under it. */
async function stored(history: History) {
  const found = [];
  for (const { id } of await history.listCaptures("Card0", { limit: 99 }))
    found.push([id, (await history.readCapture("Card0", id))!.waveforms[0].block.codes[0]]);
  return found;
}

function recordIn(rig: StoreRig, id: number, isTentative = false): void {
  const number = { id, isTentative };
  rig.store.record({ kind: "capture", card: "Card0", capture: captureAt(id), number });
}

const listedIn = (rig: StoreRig) =>
  rig.store
    .query((queries) => queries.listCaptures("Card0", { limit: 99 }))
    .map(({ id, details }) => [id, details.second]);

test("capture, restart, capture: the event and its message have the lasting number", async () => {
  const folder = scratchFolder();
  const capture = { mode: "level", level: 9, scansBefore: 2, scansAfter: 3, armed: true };
  for (const number of [1, 2]) {
    const server = await hostServer({ cards: [simulatedCard({ capture })] }, { folder });
    const client = await connect(server.url);
    expect(await client.value("Card0.Capture.Number")).toBe(number - 1);
    await client.until("Card0.Capture.Ready", ({ value }) => value.value);
    await client.write("Card0.Capture.TriggerNow", true);
    await client.until("Card0.Capture.Count", ({ value }) => value.value === 1);
    expect(await client.value("Card0.Capture.Number")).toBe(number);
    const { history } = server.core;
    const events = await history.readEvents({ limit: 99 }, "#activity");
    expect(events.findLast(({ type }) => type === "CaptureEventType")).toMatchObject({
      message: `Card0 finished capture ${number}, of 5 scans.`,
      fields: { CaptureNumber: 1, Number: number },
    });
    expect((await history.listCaptures("Card0", { limit: 9 })).at(-1).id).toBe(number);
    await client.close();
    await server.stop();
  }
});

test("a number that was told before a kill, or before history was deleted, is not given again", async () => {
  const [dataDir, killed] = [scratchFolder(), scratchFolder()];
  const history = await open(dataDir);
  expect(take(history, 1)).toBe(1);
  await history.flush();
  expect(take(history, 2)).toBe(2);
  cpSync(dataDir, killed, { recursive: true });
  await history.close();

  const afterKill = await open(killed);
  const number = take(afterKill, 3)!;
  expect(number).toBeGreaterThan(2);
  expect(await stored(afterKill)).toEqual([
    [1, 1],
    [number, 3],
  ]);
  await afterKill.close();

  rmSync(path.join(killed, "history"), { recursive: true });
  const emptied = await open(killed);
  expect(take(emptied, 4)).toBe(number + 1);
  expect(await stored(emptied)).toEqual([[number + 1, 4]]);
  await emptied.close();
});

test("what a dying thread takes with it leaves its number unused", async () => {
  let clockMs = 0;
  jest.spyOn(performance, "now").mockImplementation(() => clockMs);
  const listening = jest.spyOn(Worker.prototype, "on");
  const history = await open(scratchFolder());
  take(history, 1);
  await history.flush();
  // JSON has no BigInt, so this one throws in the store's thread.
  history.recordCapture("Card0", { ...captureAt(2), details: { fatal: 1n as never } });
  await history.flush();
  expect(take(history, 3)).toBe(3);
  await history.flush();
  clockMs += 1000;
  await history.flush();
  expect(new Set(listening.mock.contexts.filter((each) => each instanceof Worker)).size).toBe(2);
  expect(await stored(history)).toEqual([
    [1, 1],
    [3, 3],
  ]);
  await history.close();
});

test("the captures that outlast a full disk keep their numbers", () => {
  const rig = new StoreRig();
  recordIn(rig, 1);
  rig.commit();
  rig.fillDisk();
  for (let id = 2; id <= 8; id++) recordIn(rig, id);
  rig.pass(1000);
  rig.commit();
  expect(listedIn(rig)).toEqual([1, 5, 6, 7, 8].map((id) => [id, id]));
  // One that is given again is stored once, and one whose number was never told moves up.
  recordIn(rig, 8);
  recordIn(rig, 9);
  rig.store.record({
    kind: "capture",
    card: "Card0",
    capture: captureAt(10),
    number: { id: 2, isTentative: true },
  });
  expect(listedIn(rig).slice(4)).toEqual([8, 9, 10].map((id) => [id, id]));
  rig.close();
});

test("when retention has dropped every capture, a read under way gets a gap and the count goes on", async () => {
  const rig = new StoreRig({ keepCaptures: "1h" });
  for (const id of [1, 2]) recordIn(rig, id);
  rig.commit();
  rig.pass(2 * 3600_000);
  rig.commit();
  expect(listedIn(rig)).toEqual([]);
  rig.close();

  const history = await open(rig.dataDir);
  expect([history.lastCaptureOf("Card0")!.id, take(history, 3)]).toEqual([2, 3]);
  const after = { id: 1, triggerTime: captureAt(1).triggerTime };
  const rest = { start: START, after, limit: 9, bytes: 1e6 } as CaptureRange;
  const { entries } = await history.readCaptured("Card0", 0, rest);
  expect(entries.map(({ quality }) => quality)).toEqual([DATA_LOST, 0]);
  await history.close();
});

test("a number is told only once the store's last is known and it is reserved on disk", async () => {
  const dataDir = scratchFolder();
  const numbers = new CaptureNumbers(dataDir, memoryLog());
  expect(numbers.take("Card0")).toEqual({ id: 1, isTentative: true, isReserved: false });
  await numbers.learn(new Map([["Card0", { id: 7, triggerTime: START }]]));
  expect(numbers.take("Card0")).toEqual({ id: 9, isTentative: false, isReserved: true });

  // A folder in its place keeps the file from being written.
  const [file, kept] = [path.join(dataDir, "captures.json"), scratchFolder()];
  cpSync(file, path.join(kept, "captures.json"));
  rmSync(file);
  mkdirSync(file);
  const taken = Array.from({ length: 300 }, () => numbers.take("Card0"));
  await numbers.close();
  const told = taken.filter(({ isReserved }) => isReserved).map(({ id }) => id);
  expect(told.length).toBeGreaterThan(50);
  expect(numbers.take("Card0").isReserved).toBe(false);
  expect(new CaptureNumbers(kept, memoryLog()).take("Card0").id).toBe(told.at(-1)! + 1);
});
