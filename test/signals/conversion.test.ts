// From settings to values. Each expected value is worked out by hand from the scale's definition.
import { describe, expect, test } from "@jest/globals";
import { Quality } from "../../server/common/quality.js";
import type { CodeBlock } from "../../server/common/samples.js";
import { conversionFor, converterFor } from "../../server/signals/conversion.js";
import { ColdJunction } from "../../server/signals/junction.js";
import { LiveSummariser } from "../../server/signals/live.js";
import { outputScale } from "../../server/signals/output.js";
import { complaintOf, withCard } from "../config/samples.js";

const codeOf = (volts: number, gain = 1) => Math.round((volts * gain * 32768) / 10);

function converter(keys: string, gain = 1) {
  const [input] = withCard(`inputs: [{ input: 0, ${keys} }]`).cards[0].inputs;
  return converterFor(conversionFor(input, 16, gain));
}

const blockOf = (volts: number[], gain = 1): CodeBlock => ({
  input: 0,
  gain,
  bits: 16,
  pacing: { origin: 0n, period: 10_000 },
  first: 0,
  stride: 1,
  codes: Int16Array.from(volts, (each) => codeOf(each, gain)),
});

const LOOP = "scale: { shuntOhms: 250, to: [0, 160] }";
const TABLE = "scale: { table: [[5, 40], [0, 0], [2.5, 100]] }";
const HOT_B = "thermocouple: { type: B, coldJunction: 0, amplifierGain: 5000 }";
const FALLING = "scale: { volts: [0, 10], to: [100, 0] }";
const ROOT = "scale: { volts: [0, 10], to: [0, 100], squareRoot: true }";

// Each of these voltages is a whole code.
test.each([
  ["name: Plain", -2.5, -2.5],
  ["unit: mV", 1.25, 1250],
  ["scale: { volts: [1, 5], to: [0, 100] }", 2.5, 37.5],
  [FALLING, 2.5, 75],
  [LOOP, 2.5, 60],
  ["scale: { shuntOhms: 250, milliamps: [0, 20], to: [0, 160] }", 0, 0],
  ["scale: { shuntOhms: 250, to: [0, 160], squareRoot: true }", 1.25, 40],
  [ROOT, 2.5, 50],
  [ROOT, -1.25, 0],
  ["scale: { polynomial: [1, -2, 4] }", 2.5, 21],
  [TABLE, 1.25, 50],
  [TABLE, 3.75, 70],
  ["trim: { offsetVolts: -0.5, gain: 1.01 }", 2.5, 2.02],
  [`${FALLING}, trim: { offsetVolts: 0.5, gain: 2 }`, 2.5, 40],
])("%s reads %d V as %d", (keys, volts, expected) => {
  expect(converter(keys).value(codeOf(volts))).toBeCloseTo(expected, 9);
  expect(converter(keys).quality(codeOf(volts))).toBe(Quality.good);
});

test.each([
  ["name: Plain", [-10, 10], [-10, 10]],
  [FALLING, [0, 100], [0, 200]],
  [LOOP, [0, 160], [-4, 360]],
  ["scale: { polynomial: [0, 0, 1], volts: [-1, 2] }", [0, 4], [0, 100]],
  ["thermocouple: { type: K, coldJunction: 0 }, unit: degF", [-328, 2501.6], [-328, 2501.6]],
])("%s has the ranges %j and %j", (keys, eu, instrument) => {
  const { euRange, instrumentRange } = converter(keys);
  const near = [...eu, ...instrument].map((end) => expect.closeTo(end, 6));
  expect([...euRange, ...instrumentRange]).toEqual(near);
});

test.each([
  ["scale: { volts: [1, 1], to: [0, 1] }", /two different numbers/],
  ["scale: { volts: [1, 5] }", /expected the keys \{ volts, to \}, \{ shuntOhms, to \}/],
  ["scale: { polynomial: [0, 1], to: [0, 1] }", /cannot be combined with polynomial/],
  ["scale: { table: [[1, 0], [1, 5]] }", /1 V repeats/],
  ["scale: { polynomial: [0, 1e38] }", /within ±3.4e38/],
  ["thermocouple: { type: K }", /coldJunction/],
  ["thermocouple: { type: K, coldJunction: 25 }, unit: bar", /°C, °F or K/],
  ["thermocouple: { type: K, coldJunction: { input: 0 } }", /not a thermocouple/],
])("%s is refused", (keys, expected) => {
  expect(complaintOf(() => converter(keys))).toMatch(expected);
});

describe("quality", () => {
  const UNCERTAIN_EU_EXCEEDED = 0x4094;

  test("a loop under 3.6 mA has failed, and one over 21 mA is uncertain", () => {
    const at = (milliamps: number) => converter(LOOP).quality(codeOf(milliamps * 0.25));
    expect([0, 3.59].map(at)).toEqual([Quality.sensorFailure, Quality.sensorFailure]);
    expect([3.61, 20.99].map(at)).toEqual([Quality.good, Quality.good]);
    expect(at(21.01) >>> 16).toBe(UNCERTAIN_EU_EXCEEDED);
    expect(converter(LOOP).value(0)).toBeNaN();
  });

  test("a table is uncertain well beyond its ends", () => {
    expect(converter(TABLE).quality(codeOf(5.05))).toBe(Quality.good);
    expect(converter(TABLE).quality(codeOf(5.2)) >>> 16).toBe(UNCERTAIN_EU_EXCEEDED);
  });

  test("the limit bit of a clipped input speaks of the value, not the voltage", () => {
    expect(converter("name: Plain").quality(32767)).toBe(Quality.clippedHigh);
    expect(converter(FALLING).quality(32767)).toBe(Quality.clippedLow);
    expect(converter(FALLING).quality(-32768)).toBe(Quality.clippedHigh);
  });
});

describe("live figures are those of the scaled samples", () => {
  const summaryOf = (keys: string, volts: number[]) =>
    new LiveSummariser(volts.length).add(blockOf(volts), converter(keys))[0];

  test.each([
    [ROOT, [0, 2.5], { value: 25, min: 0, max: 50, rms: Math.sqrt(1250) }],
    [FALLING, [0, 5], { value: 75, min: 50, max: 100, rms: Math.sqrt(6250) }],
    [TABLE, [0, 2.5, 5, 2.5], { value: 60, min: 0, max: 100, rms: Math.sqrt(5400) }],
  ])("under %s", (keys, volts, expected) => {
    expect(summaryOf(keys, volts)).toMatchObject(expected);
  });

  test("and one sample of a broken loop spoils its interval", () => {
    const spoilt = { value: NaN, min: NaN, max: NaN, rms: NaN, quality: Quality.sensorFailure };
    expect(summaryOf(LOOP, [3, 0, 3])).toMatchObject(spoilt);
  });
});

describe("a thermocouple with a measured junction", () => {
  const keys = "inputs: [{ input: 1, thermocouple: { type: K, coldJunction: { input: 0 } } }]";
  const [couple, sensor] = withCard(keys).cards[0].inputs.map((input) =>
    converterFor(conversionFor(input, 16, 8)),
  );
  function withSensorAt(volts: number) {
    const junction = new ColdJunction();
    junction.add(blockOf([volts], 8), sensor);
    return couple.withJunction(junction.celsius);
  }

  test("adds the junction's voltage", () => {
    // NIST: 20.644 mV at 500 °C and 1.612 mV at 40 °C. Half a code is 0.45 °C.
    const celsius = withSensorAt(40 * 0.0244).value(codeOf(0.020644 - 0.001612, 8));
    expect(Math.abs(celsius - 500)).toBeLessThan(0.5);
  });

  test.each([1.25, -1.2])("has failed while its sensor gives %d V", (volts) => {
    expect(withSensorAt(volts).quality(100)).toBe(Quality.sensorFailure);
  });
});

test("the analog output's scale works both ways, and refuses what is beyond it", () => {
  const valve = outputScale({ unit: "pct", scale: { volts: [2, 10], to: [100, 0] } }, [0, 10]);
  expect(valve).toMatchObject({ unit: "%", range: [0, 100], instrumentRange: [0, 125] });
  expect([0, 25, 100].map(valve.toVolts)).toEqual([10, 8, 2]);
  expect(valve.fromVolts(8)).toBe(25);
  for (const value of [-0.1, 100.1, NaN]) expect(() => valve.toVolts(value)).toThrow(/0 to 100 %/);
});

// 3.6 mA is 0.9 V across the shunt. Type B gives 0.291 mV at 250 °C, and type K 54.9 mV at its top.
test.each([
  ["a 12 mA loop", LOOP, 16, 32767, Quality.clippedHigh],
  ["a falling loop", "scale: { shuntOhms: 250, to: [160, 0] }", 16, 32767, Quality.clippedLow],
  ["a hot thermocouple", HOT_B, 8, 32767, Quality.clippedHigh],
  ["a loop under 2.5 mA", LOOP, 16, 32766, Quality.sensorFailure],
  ["a reversed loop", LOOP, 16, -32768, Quality.sensorFailure],
  [
    "an open thermocouple",
    "thermocouple: { type: K, coldJunction: 0 }",
    16,
    32767,
    Quality.sensorFailure,
  ],
])("%s at a gain that clips", (_, keys, gain, code, quality) => {
  const input = converter(keys, gain);
  expect(input.quality(code)).toBe(quality);
  const [low, high] = input.instrumentRange;
  const value = input.value(code);
  expect(value >= low - 1e-9 && value <= high + 1e-9).toBe(quality !== Quality.sensorFailure);
});

test("a clipped thermocouple whose junction has failed has failed too", () => {
  const scale = {
    kind: "thermocouple",
    type: "B",
    coldJunction: "measured",
    amplifierGain: 5000,
  } as const;
  const input = converterFor({ bits: 16, gain: 8, unit: "°C", scale }, NaN);
  expect(input.quality(32767)).toBe(Quality.sensorFailure);
});

test.each([
  "unit: V",
  "scale: { volts: [1, 5], to: [100, 0] }",
  "scale: { shuntOhms: 250, to: [0, 10] }",
  "scale: { shuntOhms: 250, to: [0, 40], squareRoot: true }",
  "thermocouple: { type: K, coldJunction: 25, amplifierGain: 100 }",
])("with %s, a run of codes reads as its codes do one by one", (keys) => {
  const scale = converter(keys);
  const centres = [-32768, 0, 9000, 32767, ...scale.goodCodes];
  for (const [centre, spread] of centres.flatMap((at) => [0, 3, 60, 9000].map((by) => [at, by]))) {
    const codeAt = (index: number) => Number(centre) + Number(spread) * Math.sin(index);
    const codes = Int16Array.from({ length: 300 }, (_, index) =>
      Math.max(-32768, Math.min(32767, codeAt(index))),
    );
    const [values, part] = [new Float64Array(280), [...codes.subarray(10, 290)]];
    const areGood = scale.fillValues(values, codes, 10, 290);
    expect([...values]).toEqual(part.map((code) => scale.value(code)));
    expect(areGood).toBe(part.every((code) => scale.quality(code) === Quality.good));
  }
});

test.each([1, 511, 513, 1500])("a long interval reads the same in blocks of %d samples", (size) => {
  const scale = converter("unit: V");
  // Whole codes, of which one late in the interval is clipped.
  const volts = Array.from({ length: 1500 }, (_, at) => (at === 1400 ? -10 : (at * 10) / 32_768));
  const summariser = new LiveSummariser(volts.length);
  const summaries = [];
  for (let from = 0; from < volts.length; from += size)
    summaries.push(...summariser.add(blockOf(volts.slice(from, from + size)), scale));
  const meanOf = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
  expect(summaries).toMatchObject([
    {
      value: expect.closeTo(meanOf(volts), 12),
      rms: expect.closeTo(Math.sqrt(meanOf(volts.map((each) => each ** 2))), 12),
      min: -10,
      max: volts.at(-1),
      quality: Quality.clippedLow,
      block: Float32Array.from(volts),
    },
  ]);
});
