// New settings for the scan, the capture, the inputs and the simulator of a running card.
import { expect, test } from "@jest/globals";
import { rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { createCard } from "../../server/device/create.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";
import { COUNTER, openRig, problem, settingsWith, stepsIn, type Rig } from "./rig.js";

const SCAN = { lastInput: 3, scanRateHz: 1000 };
const simulator = { signals: { 0: COUNTER } };

const codesOf = (rig: Rig, input: number) => rig.samples(input).map(({ code }) => code);
const reasonsOf = (rig: Rig) => rig.ends.map(({ reason }) => reason);

test("nothing but the scan itself costs a sample", async () => {
  const rig = await openRig({ simulator });
  for (const changes of [
    { acquisition: { ...SCAN, liveIntervalMs: 10, externalTimeoutMs: 5, autoStart: false } },
    // The pacer comes no closer to this rate than 1000 Hz.
    { acquisition: { ...SCAN, scanRateHz: 1000.01 }, multiplexers: { settleUs: 500 } },
    { capture: { mode: "level", armed: true, level: 9 }, digitalInputs: { pollIntervalMs: 7 } },
    { interrupts: { externalEdgeEvents: true }, watchdog: { timeoutMs: 600_000 } },
    { digitalOutputs: { initial: "last", safe: 5 }, capture: { scansAfter: 5 } },
  ]) {
    await rig.step(30);
    await rig.reload({ simulator, ...changes });
  }
  await rig.step(30);
  expect(rig.ends).toEqual([]);
  expect(codesOf(rig, 0).length).toBeGreaterThanOrEqual(160);
  expect(stepsIn(codesOf(rig, 0))).toEqual([1]);
});

test("a shorter live interval brings the samples sooner, at once", async () => {
  const rig = await openRig({ acquisition: { ...SCAN, liveIntervalMs: 1000 } });
  await rig.reload({ acquisition: { ...SCAN, liveIntervalMs: 10 } });
  for (let interval = 0; interval < 4; interval++) {
    const before = rig.samples(0).length;
    await rig.step(10);
    expect(rig.samples(0).length).toBeGreaterThan(before);
  }
});

test("gain, scan and capture change with one restart", async () => {
  const signals = { 5: { kind: "dc", volts: 1.25 } };
  const rig = await openRig({ simulator: { signals } });
  await rig.step(30);
  await rig.reload({
    gain: 4,
    acquisition: { lastInput: 5, scanRateHz: 2000 },
    capture: { armed: true, scansBefore: 10, scansAfter: 20 },
    simulator: { signals },
  });
  await rig.step(30);
  expect(reasonsOf(rig)).toEqual(["restart"]);
  expect(new Set(codesOf(rig, 5))).toEqual(new Set([16_384]));
  rig.simulator.pulseTrigger();
  await rig.step(30);
  expect(rig.captures[0].blocks.map(({ codes }) => codes.length)).toEqual(Array(6).fill(30));
});

test("a client's values survive, unless their own keys change", async () => {
  const rig = await openRig();
  const { acquisition, capture, interrupts, watchdog } = rig.card;
  await acquisition.change({ gain: 2, scanRateHz: 500 });
  await capture.change({ level: 1, scansAfter: 7 });
  await interrupts.raiseEdgeEvents(true);
  await watchdog.setTimeout(600_000);
  await acquisition.stop();
  await rig.reload({ acquisition: { ...SCAN, scanRateHz: 250 }, capture: { level: 2 } });
  expect(acquisition.state.value).toMatchObject({ gain: 2, actualScanRateHz: 250, running: false });
  expect(capture.state.value).toMatchObject({ level: 2, scansAfter: 7 });
  expect(interrupts.edges.value.raiseEvents).toBe(true);
  expect(watchdog.state.value.timeoutMs).toBe(600_000);
});

test("a key that changes to what a client has already written restarts nothing", async () => {
  const rig = await openRig();
  await rig.card.acquisition.change({ gain: 2 });
  await rig.step(30);
  rig.stream.length = 0;
  await rig.reload({ gain: 2 });
  await rig.step(30);
  expect(rig.ends).toEqual([]);
});

test("turning autoStart on starts a card that is stopped", async () => {
  const rig = await openRig({ acquisition: { ...SCAN, autoStart: false } });
  await rig.reload({});
  await rig.step(30);
  expect(rig.card.acquisition.state.value.running).toBe(true);
  expect(rig.samples(3).length).toBeGreaterThan(0);
});

test("a change that does not fit a client's value names that value, and no other", async () => {
  const rig = await openRig();
  await rig.card.acquisition.change({ lastInput: 15, transfer: "polling" });
  expect(rig.problemsWith({ acquisition: { ...SCAN, scanRateHz: 20_000 } })).toEqual([
    problem("acquisition.scanRateHz", /at most 6250.*keeps acquisition\.lastInput at 15, which a/),
  ]);
  await rig.card.capture.change({ mode: "level", level: 4, armed: true });
  expect(rig.problemsWith({ gain: 4 })).toEqual([
    problem("capture.level", /±2\.5 V.*capture\.armed at true and capture\.level at 4/),
  ]);
  expect(rig.card.acquisition.state.value).toMatchObject({ gain: 1, scanRateHz: 1000 });
});

test("a capture on pin 12 keeps its run until what it records changes", async () => {
  const capture = { armed: true, scansBefore: 10, scansAfter: 10 };
  const rig = await openRig({ capture });
  await rig.step(30);
  rig.stream.length = 0;
  await rig.reload({ capture: { ...capture, rearm: true, level: 3 } });
  expect([rig.ends, rig.card.capture.ready.value]).toEqual([[], true]);

  await rig.reload({ capture: { ...capture, rearm: true, scansBefore: 15 } });
  await rig.step(30);
  rig.simulator.pulseTrigger();
  await rig.step(30);
  expect(rig.captures).toMatchObject([{ scansBefore: 15 }]);
  expect(rig.card.capture.state.value.armed).toBe(true);
});

test("disarming a post-trigger gives the card back to acquisition", async () => {
  const rig = await openRig({ capture: { mode: "postTrigger", armed: true } });
  await rig.reload({ capture: { mode: "postTrigger" } });
  await rig.step(30);
  expect(rig.samples(0).length).toBeGreaterThan(0);
});

test("a new settling time restarts a multiplexed scan", async () => {
  const acquisition = { clock: "software", lastInput: 17, scanRateHz: 50 };
  const rig = await openRig({ acquisition, multiplexers: { boards: 2 } });
  await rig.step(25);
  await rig.card.reconfigure(
    settingsWith({ acquisition, multiplexers: { boards: 2, settleUs: 500 } }),
  );
  await rig.step(25);
  expect(reasonsOf(rig)).toEqual(["restart"]);
});

test("a new poll interval applies at once, and passes for no loss", async () => {
  const rig = await openRig({ digitalInputs: { pollIntervalMs: 1000 } });
  const seen: unknown[] = [];
  rig.card.digitalInputs.di.watch(({ value }) => seen.push(value));
  await rig.step(900);
  await rig.reload({});
  for (const word of [1, 0]) {
    rig.simulator.setDigitalInputs(word);
    await rig.step(2);
  }
  expect(seen).toEqual([0, 1, 0]);
});

test("edge events are turned on and off", async () => {
  const rig = await openRig();
  for (const externalEdgeEvents of [true, false]) {
    await rig.reload({ interrupts: { externalEdgeEvents } });
    rig.simulator.pulseExternal();
    await rig.step(5);
    expect(rig.card.interrupts.edges.value).toEqual({ raiseEvents: externalEdgeEvents, count: 1 });
  }
});

test.each(["before", "during"])("a card lost %s the reload returns with it", async (when) => {
  const rig = await openRig();
  if (when === "before") await rig.unplug();
  else rig.simulator.setUnplugged(true);
  await rig.card.reconfigure(
    settingsWith({
      gain: 2,
      acquisition: { lastInput: 5, scanRateHz: 500 },
      capture: { armed: true, scansBefore: 2, scansAfter: 2 },
      interrupts: { externalEdgeEvents: true },
      digitalOutputs: { initial: 3, safe: 4 },
    }),
  );
  expect(rig.card.acquisition.state.value).toMatchObject({ gain: 2, lastInput: 5, running: true });
  await rig.plugIn();
  rig.simulator.pulseExternal();
  await rig.step(30);
  expect(rig.stream.at(-1)).toMatchObject({ input: 5, gain: 2 });
  expect(rig.card.capture.ready.value).toBe(true);
  expect(rig.card.interrupts.edges.value.count).toBe(1);
  expect(rig.simulator.meter().digital).toBe(3);
  rig.card.makeSafe();
  expect(rig.simulator.meter().digital).toBe(4);
});

const DEMANDING = {
  acquisition: { ...SCAN, transfer: "eocInterrupt" },
  capture: { mode: "postTrigger", armed: true },
  interrupts: { externalEdgeEvents: true },
};

test("what an old board cannot do is refused", async () => {
  const old = { simulator: { revision: 1, faults: { unreadableBridge: true } } };
  const rig = await openRig(old);
  expect(rig.problemsWith({ ...old, ...DEMANDING })).toEqual([
    problem("acquisition.transfer", /bridge cannot be read/),
    problem("capture.mode", /no post-trigger/),
    problem("interrupts.externalEdgeEvents", /bridge cannot be read/),
  ]);
});

test("a board that turns out to lack what was reloaded leaves no capture armed", async () => {
  const old = { simulator: { revision: 1 } };
  const rig = await openRig(old);
  await rig.card.reconfigure(settingsWith({ ...old, gain: 2, capture: DEMANDING.capture }));
  expect(rig.card.capture.state.value.armed).toBe(false);
  await rig.step(30);
  expect(rig.card.acquisition.state.value).toMatchObject({ gain: 2, running: true });
  expect(rig.stream.at(-1)).toMatchObject({ gain: 2 });
});

test("what comedi cannot do is refused, unless the card was started with it", () => {
  const comedi = (changes: object) => settingsWith({ backend: "comedi", ...changes });
  const options = { log: memoryLog(), dataDir: scratchFolder() };
  expect(createCard(comedi({}), options).problemsWith(comedi(DEMANDING))).toEqual(
    ["acquisition.transfer", "capture.mode", "interrupts.externalEdgeEvents"].map((key) =>
      problem(key, /back end comedi has no/),
    ),
  );
  expect(createCard(comedi(DEMANDING), options).problemsWith(comedi(DEMANDING))).toEqual([]);
});

test("the simulator rewires only what has changed", async () => {
  const dc = (volts: number) => ({ kind: "dc", volts });
  const rig = await openRig({
    simulator: { signals: { 0: COUNTER, 1: dc(1), 2: dc(1), 3: dc(1) } },
  });
  rig.simulator.setDigitalInputs(1);
  await rig.step(30);
  const faults = { deadInputs: [3], stuckHigh: [2] };
  const signals = { 0: COUNTER, 1: dc(5), 3: dc(1) };
  await rig.reload({ simulator: { signals, faults, externalClockHz: 50 } });
  await rig.step(50);
  expect(stepsIn(codesOf(rig, 0))).toEqual([1]);
  expect([1, 2, 3].map((input) => codesOf(rig, input).at(-1))).toEqual([16_384, 0, 0]);
  expect(rig.card.digitalInputs.di.value.value).toBe(0b101);
  expect(rig.simulator.externalClockHz.value).toBe(50);
});

test("a replay whose file has gone since the check leaves the old signal", async () => {
  const rig = await openRig({ simulator });
  const file = path.join(scratchFolder(), "volts.csv");
  writeFileSync(file, "1\n2\n");
  const next = settingsWith({ simulator: { signals: { 0: { kind: "replay", file, rateHz: 1 } } } });
  rmSync(file);
  await rig.card.reconfigure(next);
  await rig.step(30);
  expect(stepsIn(codesOf(rig, 0))).toEqual([1]);
  expect(rig.log.lines.join()).toMatch(/Input 0 keeps its old signal/);
});
