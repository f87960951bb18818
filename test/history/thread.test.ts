import { expect, jest, test } from "@jest/globals";
import { rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { now } from "../../server/common/time.js";
import { historySchema } from "../../server/config/schema/history.js";
import { openHistory } from "../../server/history/open.js";
import { withArchive } from "../../server/history/read-only.js";
import { tagSeries } from "../../server/history/tag-series.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";
import {
  blockOf,
  DATA_LOST,
  ramp,
  rampVolts,
  readingsOf,
  SAMPLE,
  SECOND,
  StoreRig,
  VOLTS,
} from "./store-rig.js";

const scaling = { conversion: VOLTS, junction: NaN };
const settings = historySchema.parse({});
const event = (message: string) => ({
  time: now(),
  type: "T",
  source: "S",
  severity: 1,
  message,
  fields: {},
});

/** A history whose thread the test can kill, and whose delays pass only when the test says so. */
async function openMortal(dataDir = scratchFolder()) {
  let clockMs = 0;
  jest.spyOn(performance, "now").mockImplementation(() => clockMs);
  const listening = jest.spyOn(Worker.prototype, "on");
  const threads = () =>
    [...new Set(listening.mock.contexts as Worker[])].filter((each) => each instanceof Worker);
  const log = memoryLog();
  const history = await openHistory({ dataDir, settings, log });
  const notices: string[] = [];
  history.events.subscribe(({ message }) => notices.push(message));
  return {
    history,
    log,
    notices,
    threads,
    async kill() {
      await threads().at(-1)!.terminate();
      await history.flush();
    },
    async pass(milliseconds: number) {
      clockMs += milliseconds;
      await history.flush();
    },
  };
}

test("a thread that dies is replaced, and what it took with it is marked as lost", async () => {
  const { history, log, notices, threads, pass } = await openMortal();
  const origin = now() - 10n * SECOND;
  const record = (from: number) =>
    history.recordSamples(SAMPLE, blockOf(from, ramp(from, 2), origin), scaling);
  record(0);
  history.recordValue("Card0.DO.00", { time: origin, value: true, quality: 0 });
  await history.flush();

  // JSON has no BigInt, so this event throws in the store's thread.
  record(2);
  history.recordEvent({ ...event("fatal"), fields: { count: 1n as never } }, "#audit");
  await history.flush();
  record(4);
  history.recordEvent(event("meanwhile"));
  await pass(0);
  expect(history.status.failure).toMatch(/its thread failed .*BigInt/);
  await expect(history.read(SAMPLE, { limit: 1 })).rejects.toThrow("History cannot be read");

  await pass(1000);
  expect([history.status.failure, threads().length]).toEqual([undefined, 2]);
  const read = async (series: string) =>
    readingsOf(await history.read(series, { limit: 99 })).map(
      ({ value, quality }) => value ?? quality,
    );
  expect(await read(SAMPLE)).toEqual([
    rampVolts(0),
    rampVolts(1),
    DATA_LOST,
    rampVolts(4),
    rampVolts(5),
  ]);
  expect(await read("Card0.DO.00")).toEqual([1, DATA_LOST, 1]);
  expect(await history.readEvents({ limit: 9 })).toMatchObject([{ message: "meanwhile" }]);
  expect(notices).toEqual([
    expect.stringContaining("History cannot be written"),
    expect.stringContaining("Lost audit records: 1."),
  ]);
  expect(log.lines).toContainEqual(expect.stringMatching(/^error: .*BigInt.*\n +at /));
  await history.close();
});

test("a new thread has the tags and the limits that the dead one was given", async () => {
  const dataDir = scratchFolder();
  const { history, kill, pass } = await openMortal(dataDir);
  let time = now() - 10n * SECOND;
  function measure(step: number): void {
    time += SECOND;
    for (const input of [1, 2]) {
      const reading = { time, value: 10 * input + step, quality: 0 };
      history.recordValue(`Card0.AI.0${input}.Value`, reading, "mean");
    }
  }
  history.recordTags([{ tag: "TT", signal: "Card0.AI.01" }]);
  measure(0);
  await history.flush();
  history.recordTags([{ tag: "TT", signal: "Card0.AI.02" }]);
  await history.read(SAMPLE, { limit: 1 });
  await kill();
  measure(1);
  history.recordTags([{ tag: "TT", signal: "Card0.AI.01" }]);
  measure(2);
  const [lower, higher] = ["1d", "9d"].map((keepSamples) => historySchema.parse({ keepSamples }));
  expect(await history.problemsWith(lower)).toEqual([
    {
      key: "history.keepSamples",
      message: expect.stringContaining("Reload when history works again"),
    },
  ]);
  expect(await history.problemsWith(higher)).toEqual([]);
  await history.changeLimits(higher);
  await pass(1000);

  const page = await history.read(tagSeries("TT"), { limit: 9 });
  expect(readingsOf(page).map(({ value }) => value)).toEqual([10, null, 21, 12]);
  expect(await history.problemsWith(lower)).toEqual([]);
  await history.close();
  expect(limitsIn(dataDir).keepSamples).toBe(9 * 86_400_000);
});

const limitsIn = (dataDir: string) =>
  JSON.parse(withArchive(dataDir, jest.fn(), ({ catalog }) => catalog.fact("limits"))!).limits;

/** Resolves once `work` has ended within the 5 s that a reload waits. */
async function withinPatience<Result>(work: () => Promise<Result>): Promise<Result> {
  const timers = jest.spyOn(globalThis, "setTimeout");
  const result = work();
  for (const [expire, delayMs] of timers.mock.calls) if (delayMs! <= 5000) expire();
  timers.mockRestore();
  return result;
}

test("a disk that hangs holds up no reload, and the new limits apply once it answers", async () => {
  const dataDir = scratchFolder();
  const { history, threads } = await openMortal(dataDir);
  const [thread] = threads();
  const hanging = jest.spyOn(thread, "postMessage").mockImplementation(() => undefined);
  const [lower, higher] = ["1d", "9d"].map((keepSamples) => historySchema.parse({ keepSamples }));
  expect(await withinPatience(() => history.problemsWith(lower))).toEqual([
    { key: "history.keepSamples", message: expect.stringContaining("the disk does not respond") },
  ]);
  await withinPatience(() => history.changeLimits(higher));

  const waiting = [...hanging.mock.calls];
  hanging.mockRestore();
  for (const [request] of waiting) thread.postMessage(request);
  await history.close();
  expect(limitsIn(dataDir).keepSamples).toBe(9 * 86_400_000);
});

test("limits and tags that change while a thread is starting reach it", async () => {
  const dataDir = scratchFolder();
  const { history, threads, kill, pass } = await openMortal(dataDir);
  await kill();
  const restarted = pass(1000);
  // The thread cannot report that it is open before the event loop turns.
  while (threads().length < 2) await Promise.resolve();
  history.recordTags([{ tag: "XY", signal: "Card0.DO.00" }]);
  history.recordValue("Card0.DO.00", { time: now(), value: true, quality: 0 });
  await withinPatience(() => history.changeLimits(historySchema.parse({ keepSamples: "9d" })));
  await restarted;
  const page = await history.read(tagSeries("XY"), { limit: 9 });
  await history.close();
  // A new thread records each state again.
  expect(readingsOf(page).map(({ value }) => value)).toEqual([1, 1]);
  expect(limitsIn(dataDir).keepSamples).toBe(9 * 86_400_000);
});

test("a thread that keeps dying is started less and less often", async () => {
  const { history, threads, kill, pass } = await openMortal();
  for (const delayMs of [1000, 2000, 4000]) {
    const started = threads().length;
    await kill();
    await pass(delayMs - 1);
    expect([threads().length, history.status.failure]).toEqual([started, expect.any(String)]);
    await pass(1);
    expect([threads().length, history.status.failure]).toEqual([started + 1, undefined]);
  }
  await pass(60_000);
  await kill();
  await pass(1000);
  expect(history.status.failure).toBeUndefined();
  await history.close();
});

test("events that the thread kept for a failing disk are counted if it dies", async () => {
  const dataDir = scratchFolder();
  const inTheWay = path.join(dataDir, "history");
  writeFileSync(inTheWay, "");
  const { history, notices, kill, pass } = await openMortal(dataDir);
  for (const message of ["one", "two"]) {
    history.recordEvent(event(message));
    await history.flush();
  }
  await kill();
  rmSync(inTheWay);
  await pass(1000);
  expect(notices.at(-1)).toContain("Lost alarms and faults: 2.");
  await history.close();
});

test("what a start has to say waits for a listener", async () => {
  const dataDir = scratchFolder();
  new StoreRig({}, dataDir).crash();
  const history = await openHistory({ dataDir, settings, log: memoryLog() });
  await history.flush();
  const notices: string[] = [];
  history.events.subscribe(({ message }) => notices.push(message));
  await history.close();
  expect(notices).toContainEqual(expect.stringContaining("without a clean stop"));
});

test("a stop while the thread is dead still saves what waited", async () => {
  const dataDir = scratchFolder();
  const { history, kill } = await openMortal(dataDir);
  await kill();
  history.recordEvent(event("the last"));
  await history.close();
  const again = await openHistory({ dataDir, settings, log: memoryLog() });
  expect(await again.readEvents({ limit: 9 })).toMatchObject([{ message: "the last" }]);
  await again.close();
});
