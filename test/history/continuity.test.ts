// No stored value may seem to last longer than it did, and no loss may pass without a marker.
import { describe, expect, test } from "@jest/globals";
import type { Query } from "../../server/history/aggregates/query.js";
import { DEFAULT_CONFIGURATION } from "../../server/history/aggregates/status.js";
import { Carryover } from "../../server/history/writing/carryover.js";
import {
  blockOf,
  gapAt,
  ramp,
  rampReadings,
  readingsOf,
  SAMPLE,
  SECOND,
  START,
  STEP,
  StoreRig,
} from "./store-rig.js";

const LINE = "Card0.DO.03";
const MINUTE = 60n * SECOND;
const state = (time: bigint, value: number) => ({ time, value, quality: 0 });

describe.each([
  ["while the server runs", () => undefined],
  ["across a crash", (rig: StoreRig) => (rig.commit(), rig.crash(), rig.open())],
  ["across a restart", (rig: StoreRig) => (rig.close(), rig.open())],
])("after the clock is set back, %s,", (_, interrupt) => {
  test("a line ends in the state that it really has", () => {
    const rig = new StoreRig();
    rig.value(LINE, { value: 1 });
    rig.now -= 30n * MINUTE;
    rig.value(LINE, { value: 0 });
    interrupt(rig);
    rig.pass(60_000);
    rig.value(LINE, { value: 0 });
    rig.commit();
    expect(rig.read(LINE, { from: START })).toEqual([state(START, 1)]);
    rig.pass(30 * 60_000);
    rig.commit();
    rig.commit();
    expect(rig.read(LINE, { from: START })).toEqual([state(START, 1), state(START, 0)]);
    rig.close();
  });

  test("a stop that outlasts the older samples is still a gap after them", () => {
    const rig = new StoreRig();
    rig.samples(blockOf(0, ramp(0, 2)));
    rig.now -= 30n * MINUTE;
    rig.samples(blockOf(0, ramp(0, 2), rig.now));
    rig.store.record({ kind: "gap", series: SAMPLE, time: rig.now + 2n * STEP });
    interrupt(rig);
    rig.samples(blockOf(0, ramp(0, 2), START + MINUTE));
    expect(rig.read(SAMPLE, { from: START })).toEqual([
      ...rampReadings(0, 2),
      gapAt(START + STEP + 1n),
      ...rampReadings(0, 2, START + MINUTE),
    ]);
    rig.close();
  });
});

test("what is computed from two passes of the clock is Uncertain, and nothing else is", () => {
  const rig = new StoreRig();
  const level = "Card0.AI.00.Value";
  const at = (seconds: number) => START + BigInt(10 * seconds) * (SECOND / 10n);
  // The last two passes make one extent, whose gap spans all the others.
  for (const [from, to] of [
    [0, 20],
    [10.5, 15.5],
    [-900, -890],
    [100, 110],
  ]) {
    for (let second = from; second <= to; second++)
      rig.value(level, { time: at(second), value: 1 }, "mean");
    rig.store.record({ kind: "gap", series: level, time: at(to) + 1n });
  }
  const common = { stepped: false, configuration: DEFAULT_CONFIGURATION, limit: 1 };
  const qualityOf = (query: Query) =>
    rig.store.query((queries) => queries.aggregate(level, query)).rows[0][0].quality;
  const valueAt = (second: number) =>
    qualityOf({
      ...common,
      kind: "atTime",
      times: BigInt64Array.of(at(second)),
      useSimpleBounds: false,
    });
  const meanFrom = (second: number) =>
    qualityOf({
      ...common,
      kind: "processed",
      aggregates: ["Average"],
      start: at(second),
      end: at(second + 2),
      interval: 0n,
    });
  // Part 4: Good or Uncertain_DataSubNormal, with the bits for Interpolated or Calculated.
  expect([5.2, 12, 12.2, 18.2, 105.2].map(valueAt)).toEqual([0x402, 0, 0x40a40402, 0x402, 0x402]);
  expect([4, 12, 17].map(meanFrom)).toEqual([0x401, 0x40a40401, 0x401]);
  rig.close();
});

test("what retention takes between two pages of a read is a gap", () => {
  const rig = new StoreRig({ keepSamples: "1h" });
  for (const first of [0, 8000]) {
    rig.samples(blockOf(first, ramp(first, 8000)));
    rig.commit();
    rig.pass(40 * 60_000);
  }
  const { rest } = rig.store.query((queries) => queries.read(SAMPLE, { limit: 10 }));
  const next = () => readingsOf(rig.store.query((q) => q.read(SAMPLE, { ...rest, limit: 2 })));
  expect(next()).toEqual(rampReadings(10, 12));
  rig.commit();
  expect(next()).toEqual([gapAt(START + 9n * STEP + 1n), ...rampReadings(8000, 8001)]);
  rig.close();
});

test("a line that holds its state for longer than history lasts is recorded again", () => {
  const rig = new StoreRig({ keepValues: "1h" });
  rig.value(LINE, { value: 1 });
  for (let step = 0; step < 20; step++) {
    rig.commit();
    rig.pass(5 * 60_000);
  }
  const [only, ...others] = rig.read(LINE);
  expect([only.value, only.time > START + 60n * MINUTE, others]).toEqual([1, true, []]);
  rig.close();
});

test("captures that find no room while the disk fails are counted", () => {
  const carryover = new Carryover();
  const capture = { triggerTime: START, details: {}, waveforms: [] };
  for (let count = 0; count < 7; count++) carryover.note({ kind: "capture", card: "A", capture });
  expect([carryover.committed(), carryover.committed()]).toEqual([" Lost captures: 3.", ""]);
});
