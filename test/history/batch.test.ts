import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { Quality } from "../../server/common/quality.js";
import { BatchReader, BatchWriter } from "../../server/history/batch.js";
import type { Entry } from "../../server/history/entry.js";
import { conversionFor } from "../../server/signals/conversion.js";

const series = fc.constantFrom("a", "b", "c");
const time = fc.bigInt({ min: -(2n ** 62n), max: 2n ** 62n });
const name = fc.constantFrom(undefined, "Tank", "Oven");

const samples = fc.record({
  kind: fc.constant("samples" as const),
  series,
  block: fc.record({
    input: fc.nat(255),
    pacing: fc.record({ origin: time, period: fc.double({ min: 100, max: 1e9, noNaN: true }) }),
    first: fc.maxSafeNat(),
    stride: fc.integer({ min: 1, max: 256 }),
    codes: fc.int16Array({ minLength: 1, maxLength: 130, size: "max" }),
    bits: fc.constantFrom(12 as const, 16 as const),
    gain: fc.constantFrom(1, 2, 16),
  }),
  conversion: fc.constantFrom(conversionFor(undefined, 16, 1), conversionFor(undefined, 12, 4)),
  junction: fc.double(),
  name,
});
const value = fc.record({
  kind: fc.constant("value" as const),
  series,
  time,
  value: fc.double(),
  quality: fc.constantFrom(Quality.good, Quality.clippedHigh, Quality.sensorFailure),
  thinning: fc.constantFrom(undefined, "mean" as const, "max" as const),
  caption: fc.option(fc.record({ name, unit: fc.constantFrom("V", "°C") }), { nil: undefined }),
});
const gap = fc.record({ kind: fc.constant("gap" as const), series, time });

test("batches give back their entries in order, however a series' scale, name or kind changes", () => {
  const batches = fc.array(fc.array(fc.oneof(samples, value, gap), { maxLength: 20 }));
  fc.assert(
    fc.property(batches, (all: Entry[][]) => {
      const [writer, reader] = [new BatchWriter(), new BatchReader()];
      for (const entries of all) expect(reader.read(writer.write(entries))).toEqual(entries);
    }),
    { seed: 9111, numRuns: 60 },
  );
});

test("a short block does not keep its batch in memory", () => {
  const [entry] = fc.sample(samples, { seed: 1, numRuns: 1 });
  if (!entry) throw new Error("No sample");
  const ofLength = (length: number) => ({
    ...entry,
    block: { ...entry.block, codes: new Int16Array(length) },
  });
  const [, short] = new BatchReader().read(new BatchWriter().write([ofLength(5000), ofLength(3)]));
  expect(short?.kind === "samples" && short.block.codes.buffer.byteLength).toBe(6);
});
