// Calculated signals on a simulated card. The qualities are those of OPC UA Parts 4 and 8.
import { expect, test } from "@jest/globals";
import { now, ticksFromMs } from "../../server/common/time.js";
import { HUNDREDFOLD, listOf, openPlant } from "./rig.js";

const GOOD = 0;
const CLIPPED = 0x40930000;
const UNSETTLED = 0x40920000;
const SUB_NORMAL = 0x40950000;
const WAITING = 0x80320000;
const NO_RESULT = 0x803c0000;
const CONFIGURATION_ERROR = 0x80890000;
const SENSOR_FAILURE = 0x808c0000;
const OUT_OF_SERVICE = 0x808d0000;

const sine = (amplitude: number, frequencyHz: number, keys = {}) => ({
  ...{ kind: "sine", amplitude, frequencyHz },
  ...keys,
});
const dc = (volts: number) => ({ kind: "dc", volts });
const wired = (...signals: object[]) => ({ simulator: { signals: { ...signals } } });
const LOOP = { shuntOhms: 250, to: [0, 100] };

/** The qualities in the order in which they came, without repeats. */
function qualitiesOf(readings: { quality: number }[]): number[] {
  return readings.map(({ quality }) => quality).filter((each, at, all) => each !== all[at - 1]);
}

test("operands come from one live interval, however deliveries and reloads cut the scans", async () => {
  const changes = (liveIntervalMs: number) => ({
    card: {
      ...wired(sine(4, 3), sine(1, 1), sine(4, 7)),
      acquisition: { scanRateHz: 333, liveIntervalMs },
    },
    calculated: listOf({ Twice: "2 * Difference", Difference: "A - C" }),
  });
  const startMs = performance.now();
  const plant = await openPlant(changes(10));
  // No result is dated before its point was made, and simulated time began earlier than that.
  await plant.step(performance.now() - startMs + 100);
  const [a, c, twice] = ["A", "C", "Twice"].map(plant.record);
  for (let turn = 0; turn < 60; turn++) {
    await plant.step([7.3, 61.9, 13.1][turn % 3]);
    await plant.reload(changes([10, 15, 12, 20][turn % 4]));
  }
  const scanTicks = 1e7 / 333;
  expect(twice.length).toBeGreaterThan(80);
  for (const { time, value } of twice.slice(2)) {
    const first = a.find((reading) => reading.time === time)!;
    const partners = c.filter((reading) => Math.abs(Number(reading.time - time)) < scanTicks);
    expect(partners.map((other) => 2 * (first.value - other.value))).toContain(value);
  }
});

test("a result has the worst quality of what it is made of, and no limit bit", async () => {
  const inputs = [
    { input: 0, tag: "A" },
    { input: 1, tag: "Clipped" },
    { input: 2, tag: "Broken", scale: LOOP },
  ];
  const cases = {
    "A * 2": [5, GOOD],
    "-Clipped < 0": [true, CLIPPED],
    "max(A, Broken)": [null, SENSOR_FAILURE],
    "Broken * 0 + Clipped": [null, SENSOR_FAILURE],
    "Card0.AI.09 + 1": [null, OUT_OF_SERVICE],
    "1 / (A - 2.5)": [null, NO_RESULT],
    "1 / (A - 2.5) > 0": [null, NO_RESULT],
    "sqrt(-A)": [null, NO_RESULT],
    "exp(1000 * A)": [null, NO_RESULT],
    "if(A == 2.5, 7, 1 / (A - 2.5))": [7, GOOD],
    "if(Clipped > 0, A, 0)": [2.5, CLIPPED],
    "if(Broken > 0, A, A)": [null, SENSOR_FAILURE],
    "A > 1 or Broken > 1": [true, SUB_NORMAL],
    "A > 9 or Broken > 1": [null, SENSOR_FAILURE],
    "A > 9 and Broken > 1": [false, SUB_NORMAL],
    "lowpass(Broken, 0.01)": [null, SENSOR_FAILURE],
    "rms(Broken)": [null, SENSOR_FAILURE],
    "round(peak(Clipped))": [10, CLIPPED],
    "frequency(A)": [null, NO_RESULT],
  };
  const formulas = Object.keys(cases);
  const plant = await openPlant({
    card: { inputs, ...wired(dc(2.5), dc(11), dc(0)) },
    calculated: formulas.map((formula, at) => ({ tag: `F${at}`, formula, windowMs: 100 })),
  });
  await plant.step(300);
  const found = formulas.map((each, at) => [
    each,
    [plant.value(`F${at}`), plant.quality(`F${at}`)],
  ]);
  expect(Object.fromEntries(found)).toEqual(cases);

  await plant.write("Card0.Acquisition.Running", false);
  expect(formulas.filter((_, at) => plant.value(`F${at}`) !== null)).toEqual([]);
});

test("a window is Good only once it is full, and again only when a gap or clipping has left it", async () => {
  const calculated = listOf({ Rms: "rms(A)" }, { windowMs: 400 });
  const plant = await openPlant({ card: wired(sine(4, 50)), calculated });
  const readings = plant.record("Rms");
  async function expectGoodAfterAWindow(): Promise<void> {
    await plant.step(340);
    expect(plant.quality("Rms")).not.toBe(GOOD);
    await plant.step(200);
    expect(plant.quality("Rms")).toBe(GOOD);
  }
  await expectGoodAfterAWindow();
  plant.simulator.hold(0, 11);
  await plant.step(3);
  plant.simulator.hold(0, NaN);
  await plant.step(60);
  await expectGoodAfterAWindow();
  plant.simulator.overrun();
  await plant.step(40);
  await expectGoodAfterAWindow();
  expect(qualitiesOf(readings)).toEqual([GOOD, CLIPPED, GOOD, 0x809d0000, WAITING, GOOD]);
  for (const { value } of readings.filter(({ quality }) => quality === GOOD))
    expect(value).toBeCloseTo(4 / Math.SQRT2, 3);
});

test("every function of samples gives its figure, with the delay between two inputs corrected", async () => {
  const inputs = [
    { input: 0, tag: "U" },
    { input: 1, tag: "G", unit: "gn", scale: { volts: [0, 1], to: [0, 1] } },
    { input: 3, tag: "I" },
  ];
  const signals = [
    sine(8, 400.3),
    sine(1, 80.7, { offset: 1 }),
    dc(0),
    sine(2, 400.3, { phaseDegrees: -60 }),
  ];
  const expected = {
    "rms(G)": Math.sqrt(1.5),
    "acRms(G)": Math.SQRT1_2,
    "peak(G)": 2,
    "peakToPeak(G)": 2,
    "crest(U)": Math.SQRT2,
    "frequency(G)": 80.7,
    "1 + thd(G) / 100": 1,
    "band(G, 50, 100)": Math.SQRT1_2,
    "velocity(G)": (9806.65 * Math.SQRT1_2) / (2 * Math.PI * 80.7),
    "power(U, I)": 4,
    "power(I, U)": 4,
  };
  const plant = await openPlant({
    card: { inputs, ...wired(...signals), acquisition: { scanRateHz: 5000 } },
    calculated: Object.keys(expected).map((formula, at) => ({ tag: `F${at}`, formula })),
  });
  await plant.step(1100);
  const misses = Object.entries(expected).filter(
    ([, value], at) => !(Math.abs(plant.value(`F${at}`) / value - 1) < 0.005),
  );
  expect(misses).toEqual([]);

  await plant.write("Card0.Acquisition.ScanRateHz", 1000);
  await plant.step(1100);
  expect(plant.quality("F8")).toBe(CONFIGURATION_ERROR);
  expect(plant.value("F5")).toBeCloseTo(80.7, 1);
});

test("without the pacer, what depends on even spacing is Uncertain", async () => {
  const plant = await openPlant({
    card: { ...wired(sine(4, 20)), acquisition: { clock: "software", scanRateHz: 500 } },
    calculated: listOf({ Hertz: "frequency(A)", Level: "rms(A)" }),
  });
  await plant.step(1200);
  expect([plant.quality("Hertz"), plant.quality("Level")]).toEqual([SUB_NORMAL, GOOD]);
});

test("a filter is Uncertain until it has settled, after a start and after clipping", async () => {
  const calculated = listOf({
    Slow: "lowpass(A, 0.2)",
    Mean: "average(A, 1)",
    Slope: "rate(A, 1)",
  });
  const plant = await openPlant({ card: wired(dc(2.5)), calculated });
  const qualities = () => ["Slow", "Mean", "Slope"].map(plant.quality);
  await plant.step(900);
  expect(qualities()).toEqual([UNSETTLED, UNSETTLED, WAITING]);
  await plant.step(200);
  expect(qualities()).toEqual([GOOD, GOOD, GOOD]);
  expect(["Slow", "Mean", "Slope"].map(plant.value)).toEqual([2.5, 2.5, 0]);
  plant.simulator.hold(0, 11);
  await plant.step(100);
  plant.simulator.hold(0, NaN);
  await plant.step(900);
  expect(qualities()).toEqual([CLIPPED, CLIPPED, CLIPPED]);
  await plant.step(250);
  expect(qualities()).toEqual([GOOD, GOOD, GOOD]);
});

test("lines that change together are never seen apart, and a short pulse is not missed", async () => {
  const calculated = listOf({
    Both: "Door and Gate",
    Pulse: "Door and A < 1",
    Two: "Heater and Fan",
  });
  const plant = await openPlant({ calculated });
  await plant.step(100);
  const [both, pulse, two] = ["Both", "Pulse", "Two"].map(plant.record);
  for (const word of [2, 1, 2, 1, 2]) {
    plant.simulator.setDigitalInputs(word);
    await plant.write("Card0.DO.Word", word);
    await plant.step(3);
  }
  expect([both, two]).toEqual([[], []]);
  expect(pulse.map(({ value }) => value)).toEqual([true, false, true, false]);
});

test("nor are they seen apart when one must be dated after a reading that lies ahead", async () => {
  const plant = await openPlant({ calculated: listOf({ Two: "Heater and Fan" }) });
  await plant.write("Card0.DO.Word", 2);
  await plant.step(100);
  const fan = plant.point("Card0.DO.01");
  fan.publish({ ...fan.reading, time: now() + ticksFromMs(900) });
  await plant.step(3);
  const two = plant.record("Two");
  await plant.write("Card0.DO.Word", 1);
  await plant.step(3);
  expect(two).toEqual([]);
});

test("an Uncertain result raises an alarm but clears none, and a broken sensor is alarmed", async () => {
  const inputs = [
    { input: 0, tag: "A", scale: LOOP },
    { input: 1, tag: "B" },
  ];
  const calculated = listOf({ Level: "A - B" }, { alarms: { high: 30 } });
  const plant = await openPlant({ card: { inputs, ...wired(dc(4), dc(11)) }, calculated });
  const levelAfter = async (input: number, volts: number) => {
    plant.simulator.hold(input, volts);
    await plant.step(120);
    return plant.value("Level.Alarm.Level");
  };
  expect([await levelAfter(0, 4), await levelAfter(0, 2), await levelAfter(1, 0)]).toEqual([
    1, 1, 0,
  ]);
  await levelAfter(0, 0);
  expect(plant.value("Level.SensorAlarm.Active")).toBe(true);
});

test("a reload leaves other formulas running, and restarts those whose scale it changes", async () => {
  const formulas = {
    OfA: "lowpass(A, 0.1) + rms(A)",
    OfB: "lowpass(Copy, 0.1)",
    Copy: "B",
    RmsB: "rms(B)",
  };
  const card = wired(dc(2.5), dc(5));
  const plant = await openPlant({ card, calculated: listOf(formulas, { windowMs: 400 }) });
  await plant.step(700);
  const [ofA, ofB, copy, rmsB] = Object.keys(formulas).map(plant.record);
  const inputs = [
    { input: 0, tag: "A" },
    { input: 1, tag: "B", scale: HUNDREDFOLD },
  ];
  const calculated = listOf({ ...formulas, New: "A + B" }, { windowMs: 400 });
  await plant.reload({ card: { ...card, inputs }, calculated });
  expect(plant.value("New")).toBe(502.5);
  await plant.step(700);
  expect([ofA, ofB, copy, rmsB].map(qualitiesOf)).toEqual([
    ...[[GOOD], [WAITING, UNSETTLED, GOOD], [GOOD], [WAITING, GOOD]],
  ]);
  const values = [...ofB, ...copy, ...rmsB].map(({ value }) => value);
  expect(new Set(values)).toEqual(new Set([null, 500]));
});

test("a tag can go from an input to a formula, change its type, and go back", async () => {
  const plant = await openPlant({ card: wired(dc(2.5)) });
  await plant.step(100);
  const card = { ...wired(dc(2.5)), inputs: [] };
  const values = [];
  for (const formula of ["Card0.AI.00 * 2", "Card0.AI.00 > 1", "42"]) {
    const alarms = formula.includes(">") ? { alarm: {} } : { alarms: { high: 1 } };
    await plant.reload({ card, calculated: listOf({ A: formula }, alarms) });
    values.push([plant.value("A"), plant.value("A.Alarm.Active")]);
  }
  await plant.reload({ card: wired(dc(2.5)) });
  expect([...values, plant.value("A")]).toEqual([[5, true], [true, true], [42, true], 2.5]);
  expect([...plant.list.entries.keys()]).toEqual([]);
});

test("a window is no shorter than a live interval, so that no sample is passed over", async () => {
  const card = { ...wired(dc(2.5)), acquisition: { liveIntervalMs: 3000 } };
  const plant = await openPlant({ card, calculated: listOf({ Peak: "peak(A)" }) });
  plant.simulator.hold(0, 7.5);
  await plant.step(500);
  plant.simulator.hold(0, NaN);
  await plant.step(2600);
  expect([plant.value("Peak"), plant.quality("Peak")]).toEqual([7.5, GOOD]);
});

test("a number that a line switches steps at the line's edge", async () => {
  const startMs = performance.now();
  const card = { ...wired(dc(2.5)), acquisition: { liveIntervalMs: 1000 } };
  const plant = await openPlant({ card, calculated: listOf({ Flow: "if(Door, A, 0)" }) });
  await plant.step(2500 + 1000 * Math.ceil((performance.now() - startMs) / 1000));
  const [flow, door] = ["Flow", "Door"].map(plant.record);
  plant.simulator.setDigitalInputs(1);
  await plant.step(10);
  const ticksFromEdge = flow.map(({ value, time }) => [value, Number(time - door[0].time)]);
  expect(ticksFromEdge).toEqual([
    [0, -1],
    [2.5, 0],
  ]);
});
