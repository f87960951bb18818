// Recordings with all that ends a block, and the check that blocks say what single entries do.
import fc from "fast-check";
import { isBad } from "../../server/common/quality.js";
import type { Reading } from "../../server/common/reading.js";
import { sampleTime } from "../../server/common/samples.js";
import type { Entry } from "../../server/history/entry.js";
import type { Conversion } from "../../server/signals/conversion.js";
import { seeded, VOLTS } from "./store-rig.js";

export const TYPE_K: Conversion = {
  ...{ bits: 16, gain: 16, unit: "°C" },
  scale: { kind: "thermocouple", type: "K", coldJunction: "measured", amplifierGain: 10 },
};
/** Bad below 0.9 V, which is code 2,949, and Uncertain above 5.25 V, which is code 17,203. */
export const LOOP: Conversion = {
  ...{ ...VOLTS, unit: "bar" },
  scale: { kind: "currentLoop", shuntOhms: 250, milliamps: [4, 20], to: [0, 6], squareRoot: false },
};
const CONVERSIONS = [VOLTS, { ...VOLTS, gain: 2 }, LOOP, TYPE_K];
/** Noise about all but the first of these crosses from one quality to another. */
const LEVELS = [8000, 32_766, -32_767, 2949, 17_203];

const CHANGES = ["none", "level", "scale", "junction", "steer", "rate", "gap", "stepBack"] as const;

/** Each step changes one thing, and then records some samples. */
export const steps = fc.array(
  fc.record({
    change: fc.constantFrom(...CHANGES),
    count: fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 120 })),
    seed: fc.nat(1e6),
  }),
  { minLength: 1, maxLength: 20, size: "max" },
);
export type Steps = typeof steps extends fc.Arbitrary<infer Value> ? Value : never;

export function* entriesOf(plan: Steps, series: string, origin: bigint): Generator<Entry> {
  let timing = { pacing: { origin, period: 100 }, first: 0, stride: 16 };
  let [conversion, junction, level] = [VOLTS, 25, LEVELS[0]];
  for (const { change, count, seed } of plan) {
    const random = seeded(seed);
    const pick = <Item>(items: readonly Item[]) => items[Math.floor(random() * items.length)];
    const due = sampleTime(timing, 0);
    const paced = (origin: bigint, period: number, stride = timing.stride) => ({
      ...{ pacing: { origin, period } },
      ...{ first: 0, stride },
    });
    if (change === "gap" || change === "stepBack") yield { kind: "gap", series, time: due };
    if (change === "level") level = pick(LEVELS);
    if (change === "scale") conversion = pick(CONVERSIONS);
    if (change === "junction") junction = pick([20, 25.5, NaN]);
    if (change === "steer") timing = paced(due, 100 + (random() - 0.5) / 10);
    if (change === "rate") timing = paced(due, pick([100, 200]), pick([1, 16]));
    if (change === "gap") timing = paced(due + pick([0n, 1n, 5000n]), timing.pacing.period);
    // By whole periods, entries of two passes fall on the same tick.
    if (change === "stepBack") timing = paced(due - pick([48_000n, 160_000n, 9999n]), 100);
    const noisy = () => Math.max(-32_768, Math.min(32_767, level + Math.floor(random() * 5) - 2));
    const codes = Int16Array.from({ length: count }, noisy);
    const block = { ...timing, codes, input: 0, bits: 16, gain: conversion.gain } as const;
    yield { kind: "samples", series, block, conversion, junction };
    timing = { ...timing, first: timing.first + count * timing.stride };
  }
}

export interface Block extends Reading<ArrayLike<number>> {
  readonly lastTime: bigint;
  /** A client is not told how many samples a Bad block stands for. */
  readonly count?: number;
}

/** Where the blocks and the entries, both in the order of the read, first disagree. */
export function disagreement(blocks: Block[], entries: Reading<number>[], isBackward: boolean) {
  let at = 0;
  for (const block of blocks) {
    const count = block.count ?? block.value?.length ?? badCount(block, entries, at, isBackward);
    const own = entries.slice(at, (at += count));
    if (isBackward) own.reverse();
    const hasEnds = own[0]?.time === block.time && own[count - 1]?.time === block.lastTime;
    if (!hasEnds || (block.value?.length ?? count) !== count) return { block, own };
    const index = own.findIndex((entry, index) => !isAt(block, index, count, entry));
    if (index >= 0) return { block, index, entry: own[index] };
  }
  return at === entries.length ? undefined : { missing: entries[at] };
}

function badCount(block: Block, entries: Reading<number>[], at: number, isBackward: boolean) {
  const end = isBackward ? block.time : block.lastTime;
  return entries.slice(at).findIndex(({ time }) => time === end) + 1;
}

/** By the manual's rule: evenly spaced from the first time to the last, to within 100 ns. */
function isAt(block: Block, index: number, count: number, entry: Reading<number>): boolean {
  const offset = (index * Number(block.lastTime - block.time)) / Math.max(1, count - 1);
  const isOnTime = Math.abs(Number(entry.time - block.time) - offset) <= 1;
  const hasValue = isBad(entry.quality)
    ? block.value === null
    : block.value?.[index] === Math.fround(entry.value!);
  return isOnTime && hasValue && block.quality === entry.quality;
}
