import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { Quality } from "../../../server/common/quality.js";
import {
  entryAt,
  mergeSummaries,
  summarize,
  summaryOf,
  type EntryRun,
  type Summary,
} from "../../../server/history/aggregates/summary.js";
import { decodeSummary, encodeSummary } from "../../../server/history/format/summary.js";

const { good, clippedLow, clippedHigh, dataLost, outOfService } = Quality;

function runs(...qualities: Quality[]): fc.Arbitrary<EntryRun> {
  const entry = fc.record({
    step: fc.nat(5),
    value: fc.integer({ min: -2, max: 2 }),
    quality: fc.constantFrom(...qualities),
  });
  return fc.array(entry, { minLength: 1, maxLength: 30, size: "max" }).map((entries) => {
    let offset = 0;
    return {
      origin: 17_000_000_000_000_001n,
      offsets: Float64Array.from(entries, ({ step }) => (offset += step)),
      values: Float64Array.from(entries, ({ value, quality }) => (quality >>> 31 ? NaN : value)),
      qualities: Uint32Array.from(entries, ({ quality }) => quality),
    };
  });
}

const anyRun = fc.oneof(
  runs(good),
  runs(good, good, clippedLow, clippedHigh, dataLost, outOfService),
);

/** With room for the rounding of the mean and the squares, which depends on the order of merging. */
function spell(summary: Summary | undefined): string {
  return JSON.stringify(summary, (_key, value) => {
    if (typeof value === "bigint") return String(value);
    return typeof value === "number" ? Number(value.toFixed(6)) + 0 : value;
  });
}

test("summaries merge to the summary of the whole, wherever it is cut", () => {
  const property = fc.property(anyRun, fc.nat(), fc.nat(), (run, one, other) => {
    const [a, b] = [one, other].map((cut) => cut % (run.offsets.length + 1)).sort((x, y) => x - y);
    const parts = [summarize(run, 0, a), summarize(run, a, b), summarize(run, b)];
    const singles = Array.from(run.offsets, (_, index) => summaryOf(entryAt(run, index)));
    const whole = JSON.parse(spell(summarize(run)));
    expect(JSON.parse(spell(parts.reduce((x, y) => mergeSummaries(x, y))))).toEqual(whole);
    expect(JSON.parse(spell(singles.reduceRight((x, y) => mergeSummaries(y, x))))).toEqual(whole);
  });
  fc.assert(property, { seed: 13, numRuns: 300 });
});

test("a stored summary reads back unchanged", () => {
  const property = fc.property(anyRun, (run) => {
    const summary = summarize(run)!;
    expect(decodeSummary(encodeSummary(summary))).toEqual(summary);
  });
  fc.assert(property, { seed: 13, numRuns: 300 });
});

test("a tiny ripple on a large level keeps its variance", () => {
  const run = {
    origin: 0n,
    offsets: Float64Array.from({ length: 1000 }, (_, index) => index),
    values: Float64Array.from({ length: 1000 }, (_, index) => 1e9 + (index % 2 ? 0.125 : -0.125)),
    qualities: new Uint32Array(1000),
  };
  const { squares, count } = mergeSummaries(summarize(run, 0, 333), summarize(run, 333))!.good!;
  expect(squares / count).toBeCloseTo(0.125 ** 2, 9);
});
