// The trigger level in the input's unit, and the trigger by hand.
import { expect, test } from "@jest/globals";
import { now } from "../../server/common/time.js";
import { openPlant } from "../tags/reload-rig.js";
import { openRig, problem, refusal, settingsWith, type Rig } from "./rig.js";

const SHORT = { mode: "level", scansBefore: 5, scansAfter: 5 };
const BAR = { input: 0, unit: "bar", scale: { volts: [0, 10], to: [0, 100] } };
const FALLING = { input: 0, unit: "mm", scale: { volts: [0, 10], to: [100, 0] } };
const NO_RESULT = 0x803c0000;

/** Arming waits for the scans before the trigger, which come only as time is stepped. */
async function armed(rig: Rig, changes: object = { armed: true }): Promise<void> {
  const arming = rig.card.capture.change(changes);
  await rig.step(0);
  await rig.step(60);
  await arming;
}

/** Moves input 0 from one voltage to the other, and tells whether that was captured. */
async function triggers(rig: Rig, from: number, to: number): Promise<boolean> {
  rig.simulator.hold(0, from);
  await rig.step(60);
  await armed(rig);
  const before = rig.captures.length;
  rig.simulator.hold(0, to);
  await rig.step(60);
  await rig.card.capture.disarm();
  return rig.captures.length > before;
}

test.each([
  ["a straight scale", BAR, 25, 2.5],
  ["a trim", { ...BAR, trim: { offsetVolts: 0.5, gain: 2 } }, 50, 2],
  ["a square root", { input: 0, scale: { volts: [1, 5], to: [0, 80], squareRoot: true } }, 40, 2],
  ["a current loop", { input: 0, scale: { shuntOhms: 250, to: [0, 16] } }, 8, 3],
  [
    "a table",
    {
      input: 0,
      scale: {
        table: [
          [0, 0],
          [1, 10],
          [5, 20],
        ],
      },
    },
    15,
    3,
  ],
  ["a polynomial", { input: 0, scale: { polynomial: [0, 0, 1], volts: [1, 9] } }, 16, 4],
  // NIST ITS-90, type K: 20.644 mV at 500 °C, less 1.000 mV at 25 °C.
  [
    "a thermocouple",
    { input: 0, thermocouple: { type: "K", coldJunction: 25, amplifierGain: 100 } },
    500,
    1.9644,
  ],
])("a level on %s is crossed at its voltage", async (_, input, scaledLevel, volts) => {
  const rig = await openRig({ inputs: [input], capture: { ...SHORT, scaledLevel } });
  expect(rig.card.capture.level.value.atPin!.value).toBeCloseTo(volts, 3);
  expect(await triggers(rig, volts - 0.5, volts - 0.01)).toBe(false);
  expect(await triggers(rig, volts - 0.01, volts + 0.01)).toBe(true);
});

test("on a falling scale, the edge is that of the level which was given last", async () => {
  const rig = await openRig({ inputs: [FALLING], capture: { ...SHORT, scaledLevel: 80 } });
  expect([await triggers(rig, 1, 3), await triggers(rig, 3, 1)]).toEqual([false, true]);
  expect(rig.captures[0].level).toMatchObject({
    atPin: { value: 2, edge: "falling" },
    scaled: { value: 80, edge: "rising" },
  });
  await rig.card.capture.change({ level: 2 });
  expect([await triggers(rig, 1, 3), await triggers(rig, 3, 1)]).toEqual([true, false]);
  expect(rig.captures[1].level!.scaled).toEqual({ value: 80, edge: "falling" });
});

test("a level follows a measured cold junction", async () => {
  const thermocouple = { type: "K", coldJunction: { input: 1 }, amplifierGain: 100 };
  const junction = { input: 1, unit: "°C", scale: { volts: [0, 1], to: [0, 100] } };
  const inputs = [{ input: 0, thermocouple }, junction];
  const plant = await openPlant({ inputs, capture: { ...SHORT, scaledLevel: 500 } });
  expect(plant.point("Card0.Capture.Level").reading.quality).toBe(NO_RESULT);
  // NIST ITS-90, type K: 20.644 mV at 500 °C, and 2.023 mV at 50 °C.
  await plant.hold({ 1: 0.5 });
  await plant.rig.step(2000);
  expect(plant.value("Card0.Capture.Level")).toBeCloseTo(1.8621, 2);
  expect(await triggers(plant.rig, 1.85, 1.87)).toBe(true);
});

test("each level shows the other, and a scaled one is kept only on an input of its unit", async () => {
  const wider = { input: 1, unit: "bar", scale: { volts: [0, 10], to: [0, 200] } };
  const loop = { input: 3, unit: "%", scale: { shuntOhms: 500, to: [0, 100] } };
  const plant = await openPlant({ inputs: [BAR, wider, { ...FALLING, input: 2 }, loop] });
  async function after(name: string, value: number) {
    await plant.write(`Card0.Capture.${name}`, value);
    const { unit } = plant.point("Card0.Capture.ScaledLevel").semantics;
    const names = ["Level", "ScaledLevel", "LevelIsScaled"];
    return [...names.map((each) => plant.value(`Card0.Capture.${each}`)), unit];
  }
  expect(await after("Level", 3)).toEqual([3, 30, false, "bar"]);
  expect(await after("ScaledLevel", 20)).toEqual([2, 20, true, "bar"]);
  expect(await after("Input", 1)).toEqual([1, 20, true, "bar"]);
  expect(await after("Input", 2)).toEqual([1, 90, false, "mm"]);
  // 1 V is 2 mA, a broken loop.
  expect(await after("Input", 3)).toEqual([1, null, false, "%"]);
});

test("a level that the input cannot cross, or crosses twice, is refused", async () => {
  const parabola = { input: 1, scale: { polynomial: [0, 0, 1] } };
  const rig = await openRig({ inputs: [BAR, parabola], capture: SHORT });
  const { capture, acquisition } = rig.card;
  for (const scaledLevel of [101, NaN]) {
    const refused = refusal("outOfRange", /between -99.997 and 99.994 bar/);
    await expect(capture.change({ scaledLevel })).rejects.toMatchObject(refused);
  }
  await armed(rig, { scaledLevel: 60, armed: true });
  const atGain2 = refusal("invalidState", /got 60.* and 49.997 bar.* at gain 2/);
  await expect(acquisition.change({ gain: 2 })).rejects.toMatchObject(atGain2);
  await capture.disarm();
  await acquisition.change({ gain: 2 });
  expect(capture.level.value.atPin!.value).toBe(6);
  await expect(capture.arm()).rejects.toMatchObject(atGain2);
  await capture.change({ input: 1 });
  const twice = refusal("outOfRange", /several voltages/);
  await expect(capture.change({ scaledLevel: 4 })).rejects.toMatchObject(twice);
});

test.each([
  [{ level: 1, scaledLevel: 10 }, BAR, /either level or scaledLevel/],
  [{ scaledLevel: 500 }, BAR, /got 500; it must lie between/],
  [{ scaledLevel: 5 }, { input: 0, scale: { volts: [1, 5] } }, /"scale"/],
])("the settings refuse %j", (capture, input, message) => {
  expect(() => settingsWith({ inputs: [input], capture })).toThrow(message);
});

test("a reload keeps a written level in its unit, and triggers nothing by moving it", async () => {
  const capture = { ...SHORT, armed: true, level: 9 };
  const rig = await openRig({ inputs: [BAR], capture });
  const volts = () => rig.card.capture.level.value.atPin!.value;
  const upTo = (top: number, unit = "bar") => [
    { ...BAR, unit, scale: { volts: [0, 10], to: [0, top] } },
  ];
  rig.simulator.hold(0, 3);
  await armed(rig, { scaledLevel: 40 });
  expect(rig.problemsWith({ inputs: upTo(10), capture })).toEqual([
    problem("capture.scaledLevel", /capture\.scaledLevel at 40, which a client wrote/),
  ]);
  await rig.reload({ inputs: upTo(200), capture });
  await rig.step(60);
  expect([volts(), rig.captures]).toEqual([2, []]);
  await rig.reload({ inputs: upTo(2900, "psi"), capture });
  expect(rig.card.capture.level.value).toMatchObject({ isScaled: false, scaled: { value: 580 } });
  await rig.reload({ inputs: upTo(100), capture: { ...SHORT, scaledLevel: 70 } });
  expect(volts()).toBe(7);
  await rig.reload({ inputs: upTo(100), capture: SHORT });
  expect(volts()).toBe(0);
});

test("a trigger by hand makes one capture, from the time of the request on", async () => {
  const capture = { ...SHORT, level: 9, armed: true, holdOffMs: 60_000, rearm: true };
  const { card, captures } = await openRig({ capture }, { realTime: true });
  const isReady = () =>
    new Promise((resolve) => card.capture.ready.watch((ready) => ready && resolve(ready)));
  for (const count of [1, 2]) {
    await isReady();
    const asked = now();
    await card.capture.triggerNow();
    await isReady();
    expect(captures).toHaveLength(count);
    expect(captures.at(-1)).toMatchObject({ isManual: true, scansBefore: 5, scansAfter: 5 });
    expect(captures.at(-1)!.triggerTime).toBeGreaterThanOrEqual(asked);
  }
});

test("a trigger by hand that would not count is refused with the reason", async () => {
  const rig = await openRig({ capture: { level: 9, scansBefore: 700 } });
  const { capture, acquisition } = rig.card;
  const isRefused = (reason: RegExp) =>
    expect(capture.triggerNow()).rejects.toMatchObject(refusal("invalidState", reason));
  await isRefused(/pin 12/);
  await capture.change({ mode: "level" });
  await isRefused(/not armed/);
  await capture.arm();
  await isRefused(/700 scans before/);
  await rig.step(800);
  await capture.triggerNow();
  await isRefused(/has been triggered/);
  await acquisition.stop();
  await isRefused(/acquisition is stopped/);
  expect(rig.captures).toEqual([]);
});
