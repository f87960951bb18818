// The addon's columns, against the rules by which a single sample is timed and scaled.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { sampleTime } from "../../server/common/samples.js";
import { columnsOf, timeAt } from "../../server/history/format/columns.js";
import { Conversions } from "../../server/history/format/conversions.js";
import { native } from "../../server/history/format/native.js";
import { chunkOf, gapRun, type CodeRun } from "../../server/history/format/runs.js";
import { Converter, type Conversion } from "../../server/signals/conversion.js";
import { START, VOLTS } from "./store-rig.js";

const SCALES: Conversion[] = [
  VOLTS,
  { ...VOLTS, bits: 12, gain: 8 },
  { ...VOLTS, scale: { kind: "linear", volts: [1, 5], to: [250.3, -17.1] } },
  { ...VOLTS, scale: { kind: "squareRoot", volts: [0, 10], to: [0, 80] } },
];

test("each sample has the time, value and quality that it would have by itself", () => {
  const code = fc.oneof(fc.integer({ min: -32_768, max: 32_767 }), fc.nat(2000));
  const plans = fc.record({
    codes: fc.array(code, { minLength: 1 }),
    conversion: fc.constantFrom(...SCALES),
    period: fc.constantFrom(100, 102.5, 100.00037, 1e7 / 3),
    // Up to 11 years into a run. Beyond 14, a double holds no half ticks to round.
    first: fc.oneof(fc.integer({ min: -50, max: 50 }), fc.integer({ min: 0, max: 2 ** 30 })),
    stride: fc.integer({ min: 1, max: 16 }),
  });
  const property = fc.property(plans, ({ codes, conversion, period, first, stride }) => {
    const conversions = new Conversions();
    const run: CodeRun = {
      ...{ kind: "codes", pacing: { origin: START, period }, first, stride, junction: NaN },
      codes: Int16Array.from(codes),
      conversionId: conversions.idOf(conversion),
    };
    const columns = columnsOf(chunkOf(0, [gapRun(sampleTime(run, 0) - 7n), run]), conversions);
    const converter = new Converter(conversion);
    const { values, qualities } = columns;
    expect(
      codes.map((_, at) => [timeAt(columns, at + 1), values[at + 1], qualities[at + 1]]),
    ).toEqual(
      codes.map((code, at) => [
        sampleTime(run, at),
        converter.value(code),
        converter.quality(code),
      ]),
    );
  });
  fc.assert(property, { seed: 9111, numRuns: 500 });
});

test("the addon stays within the arrays that it is given", () => {
  const column = new Float64Array(8);
  const fill = (at: number) => native().fillColumns(new Int16Array(4), column, column, column, at);
  expect(() => fill(5)).toThrow("longer typed array");
  const run = { offsets: column, values: column, qualities: new Uint32Array(8) };
  const encode = (count: number) =>
    native().encodeGoodDoubles(run, count, { high: 0, low: 0 }, new Uint8Array(3 * 18 - 1));
  expect(() => encode(9)).toThrow("longer typed array");
  expect(encode(8)).toBe(2);
});
