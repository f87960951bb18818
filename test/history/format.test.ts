import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { Damage } from "../../server/history/format/bytes.js";
import { decodeChunk, encodeChunk } from "../../server/history/format/chunk.js";
import { packCodes, unpackCodes } from "../../server/history/format/codes.js";
import type { ValueRun } from "../../server/history/format/runs.js";
import { blockOf, folderSize, ramp, seeded, START, StoreRig } from "./store-rig.js";

test("any codes come back exactly", () => {
  // Steps of every size, summed up to three times, reach each order, width and patch count.
  const steps = fc.array(
    fc.oneof({ weight: 20, arbitrary: fc.integer({ min: -99, max: 99 }) }, fc.integer()),
    { maxLength: 400, size: "max" },
  );
  fc.assert(
    fc.property(steps, fc.nat(3), fc.nat(15), (given, sums, shift) => {
      const codes = Int16Array.from(given, (step) => (step << shift) >> 5);
      for (let pass = 0; pass < sums; pass++)
        for (let at = 1; at < codes.length; at++) codes[at] += codes[at - 1];
      return unpackCodes(packCodes(codes), codes.length).join() === codes.join();
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("any readings come back bit for bit", () => {
  const reading = fc.tuple(
    fc.integer({ min: 0, max: 2 ** 42 }),
    fc.double(),
    fc.constantFrom(0, 0, 0x40930600, 0x809d0000),
  );
  fc.assert(
    fc.property(fc.array(reading, { minLength: 1, maxLength: 30 }), (readings) => {
      let offset = -readings[0][0];
      const run: ValueRun = {
        kind: "values",
        origin: START,
        offsets: readings.map(([step]) => (offset += step)),
        values: readings.map(([, value, quality]) => (quality >>> 31 ? NaN : value)),
        qualities: readings.map(([, , quality]) => quality),
      };
      expect(decodeChunk(encodeChunk({ index: 2 ** 40, runs: [run] }))).toMatchObject({
        index: 2 ** 40,
        runs: [run],
      });
    }),
    { seed: 2, numRuns: 100 },
  );
});

test("runs are joined only where nothing but their length sets them apart", () => {
  const runOf = (from: number, count: number, changes = {}) => ({
    ...{ kind: "codes", pacing: { origin: START, period: 100 }, first: from, stride: 1 },
    ...{ codes: ramp(from, count), conversionId: 1, junction: NaN, ...changes },
  });
  const differences = [
    { pacing: { origin: START + 1n, period: 100 } },
    { pacing: { origin: START, period: 100.5 } },
    { first: 31 },
    { stride: 2 },
    { conversionId: 2 },
    { junction: 20 },
  ];
  for (const changes of differences) {
    const runs = [runOf(0, 10), runOf(10, 5), runOf(15, 15), runOf(30, 4, changes)];
    const bytes = encodeChunk({ index: 0, runs });
    expect(decodeChunk(bytes).runs).toEqual(runs);
    expect(decodeChunk(bytes, "joined").runs).toEqual([runOf(0, 30), runs[3]]);
  }
});

test("a chunk with any byte changed, or cut short, is refused", () => {
  const run = {
    ...blockOf(0, ramp(0, 50)),
    kind: "codes",
    conversionId: 1,
    junction: NaN,
  } as const;
  const bytes = encodeChunk({ index: 0, runs: [run] });
  for (let at = 0; at < bytes.length; at++) {
    expect(() =>
      decodeChunk(bytes.map((byte, index) => (index === at ? byte ^ 16 : byte))),
    ).toThrow(Damage);
    expect(() => decodeChunk(bytes.subarray(0, at))).toThrow(Damage);
  }
});

const random = seeded(3);
const fewCodes = () => 11 * (random() - 0.5);
test.each<[string, number, (sample: number) => number]>([
  ["full-scale noise", 2.2, () => 65534 * (random() - 0.5)],
  ["a 50 Hz sine", 1.2, (sample) => 16384 * Math.sin((2 * Math.PI * sample) / 125) + fewCodes()],
  ["a 50 Hz square wave", 1.2, (sample) => (sample % 125 < 62 ? 16384 : -16384) + fewCodes()],
])("%s takes at most %d bytes a sample, with its live values", (_, most, signal) => {
  const rig = new StoreRig();
  const sizeAfter = (from: number, to: number) => {
    for (let block = from; block < to; block++) {
      const codes = new Int16Array(625);
      for (let at = 0; at < 625; at++) codes[at] = signal(625 * block + at);
      rig.samples(blockOf(625 * block, codes));
      for (const name of ["Value", "Min", "Max", "Rms"])
        rig.value(`Card0.AI.00.${name}`, { value: random() }, "mean");
      rig.pass(100);
    }
    rig.close();
    return folderSize(rig.folder);
  };
  const empty = sizeAfter(0, 1);
  rig.open();
  expect((sizeAfter(1, 1025) - empty) / (1024 * 625)).toBeLessThanOrEqual(most);
});
