import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { achievedScanRate, divisorsFor } from "../../../server/config/rates.js";
import { openCard } from "../../../server/device/addon.js";
import { daskAddon, daskCard } from "../../../server/device/backends/dask/native.js";
import { daskRig } from "./rig.js";

const CLOCK_HZ = 2_000_000;
const SEED = Number(process.env.SEED ?? 9111);

/** The total divisor that ADLINK's library makes when it is asked for this one. */
function libraryTotal(asked: number): number {
  let [first, second] = [2, Math.floor(asked / 2)];
  while (second > 65_535) [first, second] = [first * 2, Math.floor(second / 2)];
  return first * second;
}

const rateOf = (scanRateHz: number, inputs: number) =>
  achievedScanRate({
    backend: "dask",
    acquisition: { clock: "pacer", autoScan: true, lastInput: inputs - 1, scanRateHz },
  });

/** Spread evenly over the decades. */
const conversionRates = fc.integer({ min: -3000, max: 5000 }).map((step) => 10 ** (step / 1000));

test.each([
  [100_000, 20],
  [99_000, 20],
  [82_000, 24],
  [80_000, 26],
  [48_000, 42],
  [1000, 2000],
  [CLOCK_HZ / 131_071.5, 131_072],
  [1, 2_000_000],
])("%d conversions a second take a total divisor of %d", (rate, total) => {
  const [first, second] = divisorsFor("dask", rate);
  expect(first * second).toBe(total);
});

test("the library makes the planned divisors, and none that are nearer", () => {
  const property = fc.property(conversionRates, (rate) => {
    const [first, second] = divisorsFor("dask", rate);
    const total = first * second;
    expect([libraryTotal(total), Math.log2(first) % 1]).toEqual([total, 0]);
    expect(Math.max(first, second)).toBeLessThanOrEqual(65_535);
    expect(total).toBeGreaterThanOrEqual(20);
    for (const other of [total - 1, total + first].map(libraryTotal).filter((n) => n >= 20)) {
      const error = (divisor: number) => Math.abs(CLOCK_HZ / divisor - rate);
      expect(error(total)).toBeLessThanOrEqual(error(other) * (1 + 1e-9));
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 500 });
});

test("the rate that is foretold is the one that the card gives, oversampled or not", async () => {
  const rig = daskRig();
  await rig.useLockHere();
  let onSegment: (periodNs: number) => void = () => undefined;
  const source = daskAddon().daskSource(daskCard(rig.standIn.library, "HR", 0));
  const card = await openCard(source, { model: "HR" }, (event) => {
    if (event.type === "segment") onSegment(event.periodNs);
  });
  const inputCounts = fc.integer({ min: 1, max: 16 });
  const property = fc.asyncProperty(conversionRates, inputCounts, async (rate, inputs) => {
    const periodNs = new Promise<number>((resolve) => (onSegment = resolve));
    const scan = { gain: 1, autoScan: true, lastInput: inputs - 1 };
    await card.start({ clock: "pacer", divisors: divisorsFor("dask", rate), ...scan });
    const given = 1e9 / (await periodNs) / inputs;
    await card.stop();
    expect(rateOf(rate / inputs, inputs) / given).toBeCloseTo(1, 12);
    expect(Math.abs((given * inputs) / rate - 1)).toBeLessThan(rate > 10_000 ? 0.05 : 0.005);
  });
  // These lie on both sides of the slowest rate that is always kept exactly.
  const examples = [3906, 3908].map((total): [number, number] => [CLOCK_HZ / total, 16]);
  // Only a pacer of 400 µs makes this one exactly.
  examples.push([100, 4]);
  await fc.assert(property, { seed: SEED, numRuns: 150, examples }).finally(() => card.close());
  expect(rig.standIn.misuse()).toEqual({});
});
