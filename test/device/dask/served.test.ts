// Cards behind the stand-in, through a real client. The tests share one server.
import { afterAll, afterEach, beforeAll, describe, expect, test } from "@jest/globals";
import type { DataValue } from "node-opcua-client";
import { sourceTicks } from "../../support/client.js";
import { hostServer } from "../../support/hosted-server.js";
import { waitFor } from "../../support/wait.js";
import { stepsIn } from "../rig.js";
import { codesOf, connectTo, counterSteps, isGap, isSample, voltsOf } from "../served/plant.js";
import type { RemoteCard, ServedPlant } from "../served/plant.js";
import { daskRig } from "./rig.js";

const [PACER, SOFTWARE, EXTERNAL] = [0, 1, 2];
const rig = daskRig({ cards: [{ model: "HR" }, { model: "DG" }, { model: "HR" }] });
const { standIn } = rig;
let plant: ServedPlant;
let hr: RemoteCard;
let dg: RemoteCard;

beforeAll(async () => {
  await rig.useLockHere();
  const idle = {
    acquisition: { autoStart: false, lastInput: 2, scanRateHz: 4000, liveIntervalMs: 20 },
    digitalInputs: { pollIntervalMs: 5 },
    analogOutput: { initial: 2.5 },
  };
  const spare = { name: "Spare", index: 2, digitalOutputs: { initial: 0x0180 } };
  const cards = [{ name: "HR" }, { name: "DG", model: "DG", index: 1 }, spare];
  const interlocks = [{ tag: "Trip", when: "HR.DI.15", set: { "HR.DO.03": false }, latch: false }];
  const settings = { cards: cards.map((each) => rig.card({ ...idle, ...each })), interlocks };
  plant = await connectTo(await hostServer(settings));
  [hr, dg] = [plant.card("HR"), plant.card("DG")];
});
afterEach(async () => {
  standIn.setExternalClock(0);
  for (const card of [hr, dg]) {
    await card.restore({ "Capture.Armed": false, "Acquisition.Running": false });
    await card.restore({
      "Acquisition.Clock": PACER,
      "Acquisition.ScanRateHz": 4000,
      "Acquisition.LastInput": 2,
      "Acquisition.Scans": 0,
      "AO.Value": 2.5,
      "AI.Gain": 1,
    });
  }
  expect(standIn.misuse()).toEqual({});
});
afterAll(() => plant.close());

/** The runs of samples between gaps. A busy host may cause a gap, but never an unmarked one. */
function stretchesOf(entries: DataValue[]): DataValue[][] {
  const stretches: DataValue[][] = [[]];
  for (const entry of entries) {
    if (isSample(entry)) stretches.at(-1)!.push(entry);
    else stretches.push([]);
  }
  return stretches.filter((stretch) => stretch.length > 1);
}

const counterStepsOf = (entries: DataValue[], bits = 16) => [
  ...new Set(stretchesOf(entries).flatMap((s) => counterSteps(codesOf(voltsOf(s), bits), bits))),
];

/** In seconds. The median passes over the steering of the sample clock. */
function spacingOf(entries: DataValue[]): number {
  const steps = stretchesOf(entries).flatMap((stretch) => stepsIn(stretch.map(sourceTicks)));
  return steps.toSorted((a, b) => a - b)[steps.length >> 1] / 1e7;
}

describe("acquisition", () => {
  test.each([
    ["HR", 16],
    ["DG", 12],
  ])("the %s's counter is unbroken, live and in history", async (name, bits) => {
    const card = plant.card(name);
    const history = await card.historyFromNow("AI.00.Sample");
    const live = await card.monitor("AI.00.Sample");
    await card.acquire(1000);
    const entries = await history();
    expect(voltsOf(entries)).toHaveLength(1000);
    expect(counterStepsOf(entries, bits)).toEqual([1]);
    await waitFor("every sample", () => voltsOf(live.values).length >= 1000);
    expect(voltsOf(live.values)).toEqual(voltsOf(entries));
    await live.subscription.terminate();
  });

  test("the node and the timestamps have the rate that is given, not the one asked", async () => {
    // 16 inputs at 5 kHz would be a divisor of 25. The nearest even one is 26.
    await hr.set({ "Acquisition.ScanRateHz": 5000, "Acquisition.LastInput": 15 });
    expect(await hr.value("Acquisition.ActualScanRateHz")).toBeCloseTo(2e6 / 26 / 16, 6);
    const history = await hr.historyFromNow("AI.00.Sample");
    await hr.acquire(1000);
    expect(await hr.value("Acquisition.ActualScanRateHz")).toBeCloseTo(2e6 / 26 / 16, 6);
    expect(spacingOf(await history())).toBeCloseTo((26 * 16) / 2e6, 6);
  });

  test("a slow run keeps each input's voltage, at the rate that was announced", async () => {
    await hr.set({ "Acquisition.ScanRateHz": 13 });
    const announced = await hr.value("Acquisition.ActualScanRateHz");
    const [driven, grounded] = await Promise.all(
      ["AI.01.Sample", "AI.02.Sample"].map((path) => hr.historyFromNow(path)),
    );
    await hr.acquire(4);
    expect(await hr.value("Acquisition.ActualScanRateHz")).toBe(announced);
    expect(announced).toBeCloseTo(13, 1);
    expect(voltsOf(await driven())).toEqual([2.5, 2.5, 2.5, 2.5]);
    expect(voltsOf(await grounded())).toEqual([0, 0, 0, 0]);
    expect(spacingOf(await driven()) * announced).toBeCloseTo(1, 2);
  });

  test.each([
    ["software", SOFTWARE, 300, 30],
    ["external", EXTERNAL, 4000, 400],
  ])("the %s clock gives the counter, at times that rise", async (_, clock, hertz, scans) => {
    standIn.setExternalClock(12_000);
    await hr.set({ "Acquisition.ScanRateHz": hertz, "Acquisition.Clock": clock });
    const history = await hr.historyFromNow("AI.00.Sample");
    await hr.acquire(scans);
    const entries = await history();
    expect(voltsOf(entries)).toHaveLength(scans);
    expect(counterStepsOf(entries)).toEqual([1]);
    expect(Math.min(...stepsIn(entries.filter(isSample).map(sourceTicks)))).toBeGreaterThan(0);
    await hr.set({ "Acquisition.Clock": PACER });
  });

  test("a single reading follows the D/A at each gain, stopped or running", async () => {
    await hr.set({ "AO.Value": 0.3125 });
    for (const gain of [1, 16]) {
      await hr.set({ "AI.Gain": gain });
      expect(await hr.run("AI.ReadInput", 1)).toContain(0.3125);
    }
    await hr.run("Acquisition.Start");
    expect(await hr.run("AI.ReadInput", 1)).toContain(0.3125);
  });

  test("a level capture has the step at its trigger", async () => {
    const count = await hr.value("Capture.Count");
    await hr.set({ "Capture.ScansBefore": 30, "Capture.ScansAfter": 50, "Capture.Input": 1 });
    await hr.set({ "Capture.Mode": 2, "Capture.Level": 4 });
    await hr.set({ "Capture.Armed": true, "Acquisition.Running": true });
    // A gap from a busy host may swallow the step, so it is made until it is caught.
    await waitFor("the capture", async () => {
      await hr.set({ "AO.Value": 2.5 });
      await hr.reaches("AI.01.Value", 2.5);
      await hr.set({ "AO.Value": 5 });
      await hr.reaches("AI.01.Value", 5);
      return (await hr.value("Capture.Count")) > count;
    });
    const expected = [...Array(30).fill(2.5), ...Array(50).fill(5)];
    expect([...(await hr.value("Capture.01"))]).toEqual(expected);
    expect(counterSteps(codesOf(await hr.value("Capture.00")))).toEqual([1]);
  });

  test.each([
    ["HR", 0, 16],
    ["DG", 1, 12],
  ])(
    "on the %s, a late interrupt is a marked gap and shifts no input",
    async (name, index, bits) => {
      const card = plant.card(name);
      const [counter, driven, grounded] = await Promise.all(
        ["00", "01", "02"].map((input) => card.historyFromNow(`AI.${input}.Sample`)),
      );
      await card.run("Acquisition.Start");
      await card.reaches("AI.01.Value", 2.5);
      const overruns = await card.value("Acquisition.Overruns");
      standIn.overrun(1031, index);
      await card.until("Acquisition.Overruns", ({ value }) => value.value > overruns);
      await card.reaches("AI.01.Value", 2.5);
      await card.run("Acquisition.Stop");

      const entries = await driven();
      expect(entries.findIndex(isGap)).toBeLessThan(entries.findLastIndex(isSample));
      expect(new Set(voltsOf(entries))).toEqual(new Set([2.5]));
      expect(new Set(voltsOf(await grounded()))).toEqual(new Set([0]));
      expect(counterStepsOf(await counter(), bits)).toEqual([1]);
    },
  );
});

describe("outputs", () => {
  test("each index has its own pins, and DI follows DO", async () => {
    await dg.set({ "DO.Word": 0x1234, "AO.Code": 1000 });
    await dg.reaches("DI.Word", 0x1234);
    expect(standIn.outputs(1)).toMatchObject({ digital: 0x1234, analogCode: 1000 });
    expect(standIn.outputs(0).analogCode).toBe(2560);
  });

  test("EDO is undriven until it is made an output, and EDI then follows it", async () => {
    expect(standIn.outputs(1).edoMode).toBe(1);
    await dg.set({ "EDO.Mode": 2, "EDO.Word": 9 });
    await dg.reaches("EDI.Word", 9);
    expect(standIn.outputs(1)).toMatchObject({ edoMode: 2, edo: 9 });
    await dg.set({ "EDO.Mode": 1 });
  });

  test("an interlock drops its line and holds it", async () => {
    await plant.client.until("Trip", ({ value }) => value.value === false);
    await hr.set({ "DO.03": true, "DO.15": true });
    await hr.reaches("DO.03", false);
    expect(await hr.write("DO.03", true)).toBe("BadInvalidState");
    expect(standIn.outputs().digital).toBe(0x8000);
    await hr.set({ "DO.15": false });
  });

  test("a ramp rises in steps to its target", async () => {
    const before = standIn.outputLog().length;
    await hr.set({ "AO.RampRate": 10, "AO.Target": 5 });
    await hr.reaches("AO.Ramping", false);
    const codes = standIn.outputLog().map(({ analogCode }) => analogCode);
    const steps = codes.slice(before);
    expect(steps.length).toBeGreaterThan(1);
    expect(steps).toEqual(steps.toSorted((a, b) => a - b));
    expect(steps.at(-1)).toBe(3072);
  });
});

test("what the library cannot do is Bad_NotSupported", async () => {
  const reads = ["Counter.0.Count", "Counter.1.Reload", "Interrupts.Fifo", "Interrupts.Edges"];
  const writes = {
    "Counter.0.Reload": 5,
    "Interrupts.EdgeEvents": true,
    "Interrupts.Int1Source": 1,
    "Acquisition.Transfer": 1,
  };
  const statuses = [
    ...(await Promise.all(reads.map(hr.status))),
    ...(await Promise.all(Object.entries(writes).map(([path, value]) => hr.write(path, value)))),
    (await hr.call("Counter.0.Latch")).status,
  ];
  await dg.set({ "Capture.Mode": 0 });
  statuses.push(await dg.write("Capture.Armed", true));
  expect(statuses).toEqual(Array(10).fill("BadNotSupported"));
});

test("an unplugged card is Bad, and returns with its initial outputs and its run", async () => {
  const spare = plant.card("Spare");
  await spare.set({ "DO.Word": 1, "Acquisition.Running": true });
  await spare.reaches("AI.01.Value", 2.5);
  const history = await spare.historyFromNow("AI.01.Sample");
  standIn.setUnplugged(true, 2);
  await spare.reaches("AI.01.Value", "BadDeviceFailure");
  expect(await spare.write("DO.Word", 2)).toBe("BadDeviceFailure");
  expect(await hr.status("DI.Word")).toBe("Good");
  standIn.setUnplugged(false, 2);
  await spare.reaches("AI.01.Value", 2.5);
  await spare.run("Acquisition.Stop");
  expect(standIn.outputs(2)).toMatchObject({ digital: 0x0180, analogCode: 2560, edoMode: 1 });
  expect(new Set(voltsOf(await history()))).toEqual(new Set([2.5]));
});
