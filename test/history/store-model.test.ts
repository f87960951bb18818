// Random recordings go to the store and to a plain list, and every kind of read must agree.
import { expect, jest, test } from "@jest/globals";
import { Segment } from "../../server/history/files/segment.js";
import { isBad } from "../../server/common/quality.js";
import type { Reading } from "../../server/common/reading.js";
import { sampleTime } from "../../server/common/samples.js";
import { summarize, type Summary } from "../../server/history/aggregates/summary.js";
import { Converter, type Conversion } from "../../server/signals/conversion.js";
import {
  DATA_LOST,
  firstDifference,
  gapAt,
  SAMPLE,
  seeded,
  START,
  StoreRig,
  VOLTS,
} from "./store-rig.js";

const CONVERSIONS: Conversion[] = [
  VOLTS,
  { bits: 16, gain: 4, unit: "V" },
  { bits: 12, gain: 2, unit: "%", scale: { kind: "linear", volts: [1, 5], to: [100, 0] } },
  {
    bits: 16,
    gain: 16,
    unit: "°C",
    scale: { kind: "thermocouple", type: "K", coldJunction: "measured", amplifierGain: 10 },
  },
];

function recordAtRandom(rig: StoreRig, random: () => number, steps: number, stepBack: number) {
  const upTo = (most: number) => Math.floor(random() * most);
  const list: Reading<number>[] = [];
  let time = START;
  let conversion = VOLTS;
  let latest = 0n;
  /** A gap that began while the clock was behind is marked again after the latest entry. */
  const reach = (next: bigint) => {
    const last = list.at(-1);
    if (last?.quality !== DATA_LOST || last.time >= latest || next <= latest) return;
    list.push(gapAt(++latest));
  };
  const add = (reading: Reading<number>) => {
    reach(reading.time);
    list.push(reading);
    if (reading.time > latest) latest = reading.time;
  };
  for (let step = 0; step < steps; step++) {
    if (random() < stepBack) time -= BigInt(upTo(400)) * 100n;
    if (random() < 0.03) conversion = CONVERSIONS[upTo(CONVERSIONS.length)];
    const choice = random();
    if (choice < 0.03) {
      rig.store.record({ kind: "gap", series: SAMPLE, time });
      reach(time);
      if (list.length > 0 && list.at(-1)?.quality !== DATA_LOST) add(gapAt(time));
      time += BigInt(upTo(5000));
    } else if (choice < 0.05) {
      add({ time, value: null, quality: 0x808d0000 });
      rig.value(SAMPLE, list[list.length - 1]);
    } else {
      const top = 2 ** (conversion.bits - 1);
      const codes = Int16Array.from({ length: 1 + upTo(6) }, () =>
        Math.max(-top, Math.min(top - 1, upTo(2.1 * top) - 1.05 * top)),
      );
      const pacing = { origin: time, period: random() < 0.5 ? 100 : 99.95 + random() / 10 };
      const block = { ...conversion, input: 0, pacing, first: upTo(2), stride: 1 + upTo(3), codes };
      const junction = random() < 0.1 ? NaN : 20 + upTo(3);
      rig.samples(block, SAMPLE, conversion, junction);
      const converter = new Converter(conversion, junction);
      codes.forEach((code, index) => {
        const quality = converter.quality(code);
        add({
          time: sampleTime(block, index),
          value: isBad(quality) ? null : converter.value(code),
          quality,
        });
      });
      time = sampleTime(block, codes.length - upTo(2));
    }
    if (random() < 0.003) rig.commit();
  }
  return list.sort((a, b) => Number(a.time - b.time));
}

function plainSummary(list: Reading<number>[]): Summary | undefined {
  return summarize({
    origin: START,
    offsets: Float64Array.from(list, ({ time }) => Number(time - START)),
    values: Float64Array.from(list, ({ value }) => value ?? NaN),
    qualities: Uint32Array.from(list, ({ quality }) => quality),
  });
}

/** Sums may differ by the order of addition; all else must be equal. */
function differences(actual: unknown, expected: unknown, at = ""): string[] {
  if (typeof actual === "object" && typeof expected === "object" && actual && expected) {
    return Object.entries(expected).flatMap(([key, value]) =>
      differences(Reflect.get(actual, key), value, `${at}.${key}`),
    );
  }
  const isSum = /mean|squares|Area/.test(at);
  const isClose =
    isSum &&
    Math.abs(Number(actual) - Number(expected)) <= 1e-6 + 1e-9 * Math.abs(Number(expected));
  return actual === expected || isClose
    ? []
    : [`${at}: ${String(actual)}, not ${String(expected)}`];
}

// A small store seals small chunks, so these few entries fill many chunks and files.
test.each([
  [1, 0],
  [2, 0.0005],
  [3, 0.01],
  [4, 0.05],
])("reads and summaries equal a plain list (seed %d, clock steps %d)", (seed, stepBack) => {
  const random = seeded(seed);
  const rig = new StoreRig({ maxSize: "4MB" });
  const list = recordAtRandom(rig, random, 3000, stepBack);
  const anyTime = () =>
    list[Math.floor(random() * list.length)].time + BigInt(Math.floor(random() * 3) - 1);

  expect(firstDifference(rig.read(), list)).toBeUndefined();
  for (let trial = 0; trial < 16; trial++) {
    if (trial === 8) rig.commit();
    const [from, to] = [anyTime(), anyTime()].sort((a, b) => Number(a - b));
    const inside = list.filter(({ time }) => time >= from && time < to);
    const limit = 1 + Math.floor(inside.length * random());
    expect(firstDifference(rig.read(SAMPLE, { from, to, limit }), inside)).toBeUndefined();
    expect(
      firstDifference(
        rig.read(SAMPLE, { from, to, limit, newestFirst: true }),
        inside.toReversed(),
      ),
    ).toBeUndefined();
    const view = rig.store.query((queries) => queries.series(SAMPLE));
    expect(differences(view.summarize(from, to), plainSummary(inside))).toEqual([]);
    expect(view.before(from)).toEqual(list.findLast(({ time }) => time < from));
    expect(view.atOrAfter(to)).toEqual(list.find(({ time }) => time >= to));
  }
  rig.close();
});

test("summaries are exact in a tree of three levels, and read chunks only at the edges", () => {
  const random = seeded(5);
  const rig = new StoreRig({ maxSize: "2MB" });
  const list = Array.from({ length: 63 * 75 }, (_, index) => ({
    time: START + BigInt(index * 1000),
    value: Math.round(random() * 50),
    quality: random() < 0.01 ? 0x40930600 : 0,
  }));
  for (const reading of list) rig.value("Card0.AO.Value", reading);
  rig.commit();
  const view = rig.store.query((queries) => queries.series("Card0.AO.Value"));
  expect(view.tracks.map(({ chunks }) => chunks)).toEqual([75]);
  const chunkReads = jest.spyOn(Segment.prototype, "chunk");
  for (let trial = 0; trial < 40; trial++) {
    chunkReads.mockClear();
    const [from, to] =
      trial === 0
        ? [0, list.length - 1]
        : [random() ** 3, 1 - random() ** 3].map((part) => Math.floor(part * list.length));
    expect(
      differences(
        view.summarize(list[from].time, list[to].time),
        plainSummary(list.slice(from, to)),
      ),
    ).toEqual([]);
    expect(chunkReads.mock.calls.length).toBeLessThanOrEqual(2);
  }
  chunkReads.mockRestore();
  rig.close();
});
