import { describe, expect, test } from "@jest/globals";
import { TRANSFERS } from "../../server/config/schema/acquisition.js";
import { waitFor } from "../support/wait.js";
import { COUNTER, openRig, refusal, stepsIn, type Rig } from "./rig.js";

const dc = (volts: number) => ({ kind: "dc", volts });
const LADDER = { 0: dc(1.25), 1: dc(2.5), 2: dc(-5), 3: COUNTER };
const codesOf = (rig: Rig, input: number) => rig.samples(input).map(({ code }) => code);
const timesOf = (rig: Rig, input: number) => rig.samples(input).map(({ time }) => time);

describe.each(["HR", "DG"])("on the %s", (model) => {
  test.each(TRANSFERS)("transfer %s gives an unbroken counter at full rate", async (transfer) => {
    const signals = { 0: COUNTER, 15: COUNTER };
    const rig = await openRig({ model, acquisition: { transfer }, simulator: { signals } });
    await rig.step(200);
    await rig.card.acquisition.stop();

    for (const input of [0, 15]) {
      expect(codesOf(rig, input).length).toBeGreaterThan(1240);
      expect(codesOf(rig, input)[0]).toBe(0);
      expect(stepsIn(codesOf(rig, input))).toEqual([1]);
      expect(stepsIn(timesOf(rig, input))).toEqual([1600]);
    }
    expect(timesOf(rig, 15)[0] - timesOf(rig, 0)[0]).toBe(1500n);
    expect(rig.ends.map(({ reason }) => reason)).toEqual(["stop"]);
  });

  test("an overrun in mid-scan is marked, and each input keeps its voltage", async () => {
    const rig = await openRig({ model, simulator: { signals: LADDER } });
    await rig.step(50.6);
    await rig.simulator.stall(400);
    await rig.step(50);

    const fullScale = model === "HR" ? 32768 : 2048;
    expect([0, 1, 2].map((input) => [...new Set(codesOf(rig, input))])).toEqual([
      [fullScale / 8],
      [fullScale / 4],
      [-fullScale / 2],
    ]);
    const [{ reason, gaps }] = rig.ends;
    expect(reason).toBe("overrun");
    for (const { input, time } of gaps) {
      expect(timesOf(rig, input).findLast((each) => each < time)).toBe(time - 10_000n);
      expect(timesOf(rig, input).at(-1)).toBeGreaterThan(time);
    }
    expect(gaps).toHaveLength(4);
    const { samplesAcquired, samplesLost, overruns } = rig.card.acquisition.totals.value;
    expect(overruns).toBe(1);
    expect(Math.abs(samplesAcquired + samplesLost - 4 * 500.6)).toBeLessThan(4 * 21);
    expect(rig.events).toMatchObject([{ kind: "overrun", fields: { SamplesLost: samplesLost } }]);
  });
});

test("a stop marks each input's gap one scan after its last sample", async () => {
  const rig = await openRig();
  await rig.step(10.6);
  await rig.card.acquisition.stop();
  const due = [0, 1, 2, 3].map((input) => ({ input, time: timesOf(rig, input).at(-1)! + 10_000n }));
  expect(rig.ends[0].gaps).toEqual(due);
});

test("at a slow rate the gap lies between the two runs, not in the second", async () => {
  const rig = await openRig({ acquisition: { lastInput: 0, scanRateHz: 0.5 } });
  await rig.step(2100);
  await rig.card.acquisition.stop();
  await rig.card.acquisition.change({ scanRateHz: 100 });
  await rig.card.acquisition.start();
  await rig.step(100);
  const [before, after] = timesOf(rig, 0);
  expect(rig.ends[0].gaps[0].time).toBeGreaterThan(before);
  expect(rig.ends[0].gaps[0].time).toBeLessThan(after);
});

test("a finite run gives exactly its scans, and can be repeated", async () => {
  const acquisition = { lastInput: 3, scanRateHz: 1000, scans: 30 };
  const rig = await openRig({ acquisition, simulator: { signals: LADDER } });
  await rig.step(100);
  expect([0, 3].map((input) => rig.samples(input).length)).toEqual([30, 30]);
  expect(rig.card.acquisition.state.value.running).toBe(false);
  expect(rig.card.acquisition.totals.value.scansDone).toBe(30);

  await rig.card.acquisition.restart();
  expect(rig.card.acquisition.totals.value.scansDone).toBe(0);
  await rig.step(100);
  expect(rig.samples(3)).toHaveLength(60);
  expect(rig.ends.map(({ reason }) => reason)).toEqual(["finished", "finished"]);
});

test("a change is shown before the run that it begins is announced", async () => {
  const rig = await openRig({ simulator: { signals: LADDER } });
  const { acquisition } = rig.card;
  const gains: number[] = [];
  acquisition.runs.subscribe(
    ({ kind }) => kind === "start" && gains.push(acquisition.state.value.gain),
  );
  await rig.step(5);
  await acquisition.change({ gain: 2 });
  await rig.step(30);
  expect(gains).toEqual([2]);
  expect([...new Set(codesOf(rig, 1))]).toEqual([8192, 16384]);
});

test("writing a setting's present value leaves the run unbroken", async () => {
  const rig = await openRig();
  await rig.card.acquisition.change({ gain: 1, scanRateHz: 1000 });
  await rig.card.acquisition.start();
  expect(rig.ends).toEqual([]);
});

test.each([
  [{ gain: 3 }, "outOfRange", /1, 2, 4, 8 or 16; got 3/],
  [{ scanRateHz: 25_001 }, "outOfRange", /to 25000 Hz/],
  [{ scanRateHz: NaN }, "outOfRange", /NaN/],
  [{ scanRateHz: 0 }, "outOfRange", /0\.001/],
  [{ lastInput: 16 }, "outOfRange", /0 to 9/],
  [{ lastInput: 15 }, "outOfRange", /0 to 9.*rate below the present 10000 Hz/],
  [{ scans: -1 }, "outOfRange", /-1/],
  [{ clock: "software" }, "invalidState", /at most 2500/],
] as const)("%j is refused, and the run goes on", async (changes, code, message) => {
  const rig = await openRig({ acquisition: { lastInput: 3, scanRateHz: 10_000 } });
  const before = rig.card.acquisition.state.value;
  await expect(rig.card.acquisition.change(changes)).rejects.toMatchObject(refusal(code, message));
  expect(rig.card.acquisition.state.value).toEqual(before);
  expect(rig.ends).toEqual([]);
});

test.each([
  ["software", { scanRateHz: 250 }, {}],
  ["external", {}, { externalClockHz: 1000 }],
])("the %s clock's times and rate are estimated", async (clock, acquisition, simulator) => {
  const rig = await openRig({
    acquisition: { clock, lastInput: 3, ...acquisition },
    simulator: { signals: LADDER, ...simulator },
  });
  await rig.step(1200);
  expect(stepsIn(codesOf(rig, 3))).toEqual([1]);
  for (const step of stepsIn(timesOf(rig, 3))) expect(Math.abs(step - 40_000)).toBeLessThan(12_000);
  expect(rig.card.acquisition.state.value.actualScanRateHz).toBeCloseTo(250, -0.5);
});

test("each input behind the multiplexers shows its own voltage", async () => {
  const inputs = [0, 15, 16, 37, 255];
  const signals = Object.fromEntries(inputs.map((input) => [input, dc((input * 10) / 512)]));
  const acquisition = { clock: "software", lastInput: 255, scanRateHz: 20 };
  const rig = await openRig({ multiplexers: { boards: 16 }, acquisition, simulator: { signals } });
  await rig.step(130);
  for (const input of inputs)
    expect(codesOf(rig, input).slice(0, 2)).toEqual([input * 64, input * 64]);

  const toOutput = rig.card.outputs.setExtendedMode("output");
  await expect(toOutput).rejects.toMatchObject(refusal("invalidState", /multiplexers/));
  const toPacer = rig.card.acquisition.change({ clock: "pacer" });
  await expect(toPacer).rejects.toMatchObject(refusal("invalidState", /software/));
});

test("a single reading comes from the scan while it runs, and from any input otherwise", async () => {
  const signals = { 1: dc(2.5), 9: dc(-5) };
  const { card } = await openRig({ simulator: { signals } }, { realTime: true });
  expect(await card.acquisition.readOnce(1)).toMatchObject({ code: 8192, volts: 2.5 });
  await expect(card.acquisition.readOnce(9)).rejects.toMatchObject(refusal("invalidState"));
  await card.acquisition.stop();
  expect(await card.acquisition.readOnce(9)).toMatchObject({ code: -16384, volts: -5 });
  await expect(card.acquisition.readOnce(16)).rejects.toMatchObject(refusal("outOfRange"));
});

describe("a card that vanishes", () => {
  test("marks a gap, refuses commands, and returns as a client had set it up", async () => {
    const rig = await openRig({ simulator: { signals: LADDER } });
    await rig.card.acquisition.change({ gain: 2 });
    await rig.step(30);
    await rig.unplug();
    expect(rig.ends.at(-1)).toMatchObject({ reason: "failure", gaps: { length: 4 } });
    await expect(rig.card.acquisition.stop()).rejects.toMatchObject(refusal("deviceFailure"));
    await expect(rig.card.outputs.writeCode(1)).rejects.toMatchObject(refusal("deviceFailure"));
    expect(rig.card.digitalInputs.di.value.value).toBeNull();

    const count = rig.samples(1).length;
    await rig.plugIn();
    await rig.step(30);
    expect(codesOf(rig, 1).slice(count, count + 2)).toEqual([16384, 16384]);
    expect(rig.card.digitalInputs.di.value.value).toBe(0);
    expect(rig.eventKinds).toEqual(["cardFailure", "cardRecovery"]);
  });

  test("is taken up even if it was missing from the start", async () => {
    const rig = await openRig({}, { unplugged: true, realTime: true });
    expect(rig.card.health.value.status).toBe("failed");
    await rig.plugIn();
    await waitFor("samples", () => rig.samples(0).length > 0);
    expect(rig.eventKinds).toEqual(["cardFailure", "cardRecovery"]);
  });
});
