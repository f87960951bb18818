// The one native pass of a trend, against the plain reading of every entry.
import { afterEach, expect, jest, test } from "@jest/globals";
import Sqlite from "better-sqlite3";
import fc from "fast-check";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { packageFile } from "../../../server/common/package.js";
import { AGGREGATE_NAMES } from "../../../server/history/aggregates/catalog.js";
import { packRows, unpackRows } from "../../../server/history/aggregates/packed-rows.js";
import { UNKNOWN } from "../../../server/history/aggregates/pieces.js";
import { remainderOf, runQuery } from "../../../server/history/aggregates/query.js";
import { DEFAULT_CONFIGURATION } from "../../../server/history/aggregates/status.js";
import { mergeSummaries, summarize } from "../../../server/history/aggregates/summary.js";
import { Segment } from "../../../server/history/files/segment.js";
import { positionOf } from "../../../server/history/format/columns.js";
import { Converter } from "../../../server/signals/conversion.js";
import { blockOf, ramp, SAMPLE, SECOND, seeded, START, STEP } from "../store-rig.js";
import { StoreRig, VOLTS } from "../store-rig.js";

const LIVE = "Card0.AI.00.Value";
const UNCERTAIN = 0x40000000;
const GOOD_OVERRIDDEN = 0x00960000;
const scaled = (scale) => ({ ...VOLTS, scale });
const CONVERSIONS = {
  volts: VOLTS,
  trimmed: { ...VOLTS, gain: 4, trim: { offsetVolts: 0.01, gain: 1.002 } },
  falling: scaled({ kind: "linear", volts: [0, 10], to: [100, -300] }),
  loop: scaled({ kind: "currentLoop", shuntOhms: 250, milliamps: [4, 20], to: [0, 16] }),
  root: scaled({ kind: "squareRoot", volts: [0, 10], to: [0, 50] }),
  hill: scaled({ kind: "polynomial", coefficients: [1, 5.5, -1] }),
  furnace: {
    ...scaled({ kind: "thermocouple", type: "K", coldJunction: "measured", amplifierGain: 100 }),
    unit: "°C",
  },
};

const rigs: StoreRig[] = [];
afterEach(() => {
  for (const rig of rigs.splice(0)) rig.close();
});

function openRig(): StoreRig {
  // A busy host must not make the pass stop short, or a slice end early.
  jest.spyOn(performance, "now").mockReturnValue(0);
  rigs.push(new StoreRig());
  return rigs.at(-1)!;
}

/** Seals all that was recorded. */
function restart(rig: StoreRig): void {
  rig.close();
  rig.open();
}

const stretch = fc.record({
  length: fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 4000, max: 30_000 })),
  conversion: fc.constantFrom("volts", "volts", ...Object.keys(CONVERSIONS)),
  level: fc.constantFrom(0, 9000),
  amplitude: fc.constantFrom(0, 2, 2, 5000, 5000, 40_000),
  period: fc.constantFrom(100, 100, 100.0037, 99.5),
  then: fc.constantFrom("more", "more", "more", "gap", "restart", "step back"),
});

/** Returns the time after the last sample. */
function recordSamples(rig: StoreRig, stretches): bigint {
  const random = seeded(stretches.length);
  let origin = START;
  for (const { length, conversion, level, amplitude, period, then } of stretches) {
    for (let from = 0; from < length; from += 700) {
      const codes = Int16Array.from({ length: Math.min(700, length - from) }, (_, index) => {
        const code = level + amplitude * (Math.sin((from + index) / 90) + random() / 50);
        return Math.max(-32768, Math.min(32767, Math.round(code)));
      });
      const block = { ...blockOf(from, codes), pacing: { origin, period } };
      const junction = conversion === "furnace" ? 20 + Math.floor(2 * random()) : NaN;
      rig.samples(block, SAMPLE, CONVERSIONS[conversion], junction);
    }
    origin += BigInt(Math.round(16 * length * period));
    rig.now = origin;
    if (then === "gap") rig.store.record({ kind: "gap", series: SAMPLE, time: origin });
    if (then === "restart") restart(rig);
    if (then !== "more") origin += then === "step back" ? -SECOND / 3n : SECOND / 3n;
    rig.commit();
  }
  return origin;
}

const values = fc.record({
  length: fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 500, max: 6000 })),
  quality: fc.constantFrom(0, 0, 0, 0, 0, UNCERTAIN, GOOD_OVERRIDDEN, 0x809d0000),
  levels: fc.constantFrom(1, 3, 1e9),
  step: fc.constantFrom(1600, 1600, 1),
});

function recordValues(rig: StoreRig, stretches): bigint {
  const random = seeded(stretches.length);
  for (const { length, quality, levels, step } of stretches) {
    for (let index = 0; index < (quality === 0 ? length : Math.min(length, 5)); index++) {
      // Some entries share their time.
      rig.now += BigInt(step * Math.floor(random() * 3));
      const value = quality >>> 31 ? null : Math.floor(random() * levels) / 7;
      rig.value(LIVE, { value, quality }, "mean");
    }
    rig.commit();
  }
  return rig.now;
}

const question = fc.record({
  from: fc.integer({ min: -100, max: 1100 }),
  to: fc.integer({ min: -100, max: 1100 }),
  intervals: fc.constantFrom(1, 3, 20, 140),
  grid: fc.constantFrom(1n, STEP),
  // Each alone, so that none is right only because another has asked for the areas.
  aggregates: fc.shuffledSubarray(AGGREGATE_NAMES, { minLength: 6, maxLength: 6 }),
  stepped: fc.boolean(),
  treatUncertainAsBad: fc.boolean(),
});
const questions = fc.array(question, { minLength: 3, maxLength: 3 });

/** A reader that has every entry in one array, and uses no stored summary. */
function plainReader(view) {
  const all = view.read({ limit: 1e6 });
  // In short stretches, since one long sum would round more than the code under test does.
  function summarizeFrom(start: number, end: number) {
    let total;
    for (let at = start; at < end; at += 100)
      total = mergeSummaries(total, summarize(all, at, Math.min(at + 100, end)));
    return total;
  }
  return {
    summarize: (from, to) => summarizeFrom(positionOf(all, from), positionOf(all, to)),
    before: (time) => view.before(time),
    atOrAfter: (time) => view.atOrAfter(time),
    isPassedTwice: (from, to) => view.isPassedTwice(from, to),
    mixesUnits: (from, to, reach) => view.mixesUnits(from, to, reach),
  };
}

function allRows(reader, query) {
  const rows = [];
  for (let rest = query; rest; rest = remainderOf(query, rows.length))
    rows.push(...runQuery(reader, rest).rows);
  return rows;
}

function expectSameAsPlain(rig: StoreRig, series: string, last: bigint, asked): void {
  const { from, to, intervals, grid, aggregates, stepped, treatUncertainAsBad } = asked;
  const onGrid = (ticks: bigint) => (ticks / grid) * grid;
  const [start, end] = [from, to].map(
    (at) => START + onGrid((BigInt(at) * (last - START)) / 1000n),
  );
  if (start === end) return;
  const interval = onGrid((end > start ? end - start : start - end) / BigInt(intervals)) + grid;
  const configuration = { ...DEFAULT_CONFIGURATION, treatUncertainAsBad };
  const query = { kind: "processed", start, end, interval, limit: 1e6, stepped, configuration };
  rig.store.query((queries) => {
    const view = queries.series(series);
    const expected = allRows(plainReader(view), { ...query, aggregates });
    aggregates.forEach((name, column) => {
      const rows = unpackRows(packRows(allRows(view, { ...query, aggregates: [name] })));
      expect(rows).toHaveLength(expected.length);
      const wrong = rows.findIndex(([got], row) => !isSame(name, got, expected[row][column]));
      if (wrong >= 0) expect([name, rows[wrong][0]]).toEqual([name, expected[wrong][column]]);
    });
  });
}

/** Sums may round differently, since they are added up in another order. Nothing else may differ. */
function isSame(name: string, got, expected): boolean {
  if (got.time !== expected.time || got.quality !== expected.quality) return false;
  if (got.value === expected.value) return true;
  if (got.value === null || expected.value === null) return false;
  const isSum = /Average|Total|Variance|Deviation/.test(name);
  const tolerance = 1e-10 * Math.max(1, Math.abs(expected.value));
  return isSum && Math.abs(got.value - expected.value) <= tolerance;
}

test("every aggregate of samples is as if each sample had been scaled", () => {
  const property = fc.property(
    fc.array(stretch, { minLength: 3, maxLength: 8 }),
    questions,
    (stretches, asked) => {
      const rig = openRig();
      const last = recordSamples(rig, stretches);
      for (const each of asked) expectSameAsPlain(rig, SAMPLE, last, each);
    },
  );
  fc.assert(property, { seed: 20, numRuns: 15, endOnFailure: true });
});

test("every aggregate of values is as if each had been read", () => {
  const property = fc.property(
    fc.array(values, { minLength: 3, maxLength: 8 }),
    questions,
    (stretches, asked) => {
      const rig = openRig();
      const last = recordValues(rig, stretches);
      for (const each of asked) expectSameAsPlain(rig, LIVE, last, each);
    },
  );
  fc.assert(property, { seed: 20, numRuns: 15, endOnFailure: true });
});

/** 80 chunks of 8,000 samples, so the tree has three levels. */
function rigWithRamp(conversion = VOLTS): StoreRig {
  const rig = openRig();
  for (let from = 0; from < 640_000; from += 8000)
    rig.samples(blockOf(from, ramp(from, 8000)), SAMPLE, conversion);
  rig.now = START + 640_000n * STEP;
  restart(rig);
  return rig;
}

function piecesAt(rig: StoreRig, positions: number[], series = SAMPLE) {
  const times = BigInt64Array.from(positions, (position) => START + BigInt(position) * STEP);
  const cuts = { times, withAreas: true };
  const pieces = rig.store.query((queries) => queries.series(series).summarizePieces(cuts));
  return pieces.map((piece) => (piece === UNKNOWN ? piece : (piece?.count ?? 0)));
}

test("the pass itself answers for Good samples on a straight scale, and for Good values", () => {
  const rig = rigWithRamp();
  expect(piecesAt(rig, [-9, 0, 5, 8000, 600_001, 600_002])).toEqual([0, 5, 7995, 592_001, 1]);
  for (let index = 0n; index < 5000n; index++)
    rig.value(LIVE, { time: START + index * STEP, value: Number(index) / 3 }, "mean");
  restart(rig);
  expect(piecesAt(rig, [3, 700, 4000], LIVE)).toEqual([697, 3300]);
});

test("the pass answers for a curved scale too, but leaves the pieces around a clipped sample", () => {
  const rig = rigWithRamp(CONVERSIONS.root);
  expect(piecesAt(rig, [0, 16_000, 16_005, 80_000])).toEqual([16_000, 5, 63_995]);
  for (const [place, code] of [1, 1, 32_767, 1].entries())
    rig.samples(blockOf(640_000 + 8000 * place, new Int16Array(8000).fill(code)));
  restart(rig);
  expect(piecesAt(rig, [648_001, 656_000, 664_000, 664_001])).toEqual([7999, UNKNOWN, 1]);
});

test("where many codes have one value, a maximum's time is that of the first of them", () => {
  const rig = rigWithRamp(scaled({ kind: "linear", volts: [0, 10], to: [1e15, 1e15 + 10] }));
  const aggregates = ["MinimumActualTime", "MaximumActualTime", "NumberOfTransitions"];
  const asked = { from: 1, to: 900, intervals: 140, grid: 1n, aggregates, stepped: false };
  expectSameAsPlain(rig, SAMPLE, rig.now, asked);
});

test("on a slow disk the pass stops short, so that recording gets its turn", () => {
  const rig = rigWithRamp();
  let milliseconds = 0;
  jest.spyOn(performance, "now").mockImplementation(() => (milliseconds += 20));
  const pieces = piecesAt(rig, [5, 8005, 16_005, 24_005, 32_005]);
  expect(pieces).toEqual([8000, UNKNOWN, UNKNOWN, UNKNOWN]);
});

test("on a curve that changes with its cold junction, no more codes are scaled than there are samples", () => {
  const rig = openRig();
  const hum = Int16Array.from({ length: 10 }, (_, index) => 7000 + 200 * index);
  for (let from = 0; from < 1000; from += hum.length)
    rig.samples(blockOf(from, hum), SAMPLE, CONVERSIONS.furnace, 20 + from / 1000);
  restart(rig);
  const scaling = jest.spyOn(Converter.prototype, "value");
  expect(piecesAt(rig, [0, 505, 999])).toEqual([505, 494]);
  expect(scaling.mock.calls.length).toBeLessThanOrEqual(999);
});

test.each(["chunk", "joinedSpans"] as const)(
  "an error of the disk in %s passes through the pass, and leaves the file readable",
  (method) => {
    const rig = rigWithRamp();
    const error = Object.assign(new Error("disk I/O error"), { code: "SQLITE_IOERR_READ" });
    jest.spyOn(Segment.prototype, method).mockImplementationOnce(() => {
      throw error;
    });
    expect(() => piecesAt(rig, [5, 8005])).toThrow(error);
    expect(piecesAt(rig, [5, 8005])).toEqual([8000]);
  },
);

test("a thread that is ended during the pass does not take the process with it", async () => {
  const stuckInPass = `
    const { parentPort, workerData } = require("node:worker_threads");
    const wait = () => {
      parentPort.postMessage("in the pass");
      for (;;);
    };
    const rows = { spans: wait, chunk: wait, line: wait, values: wait };
    require(workerData).summarizePieces(rows, { index: 0, chunks: 1 }, BigInt64Array.of(0n, 1n), false);`;
  const workerData = packageFile("native/build/Release/pci9111.node");
  const thread = new Worker(stuckInPass, { eval: true, workerData });
  await once(thread, "message");
  expect(await thread.terminate()).toBe(1);
});

const CHANGED = "unhex(substr(hex(#), 1, 100) || 'A5' || substr(hex(#), 103))";
const ofNeighbour = (table: string) => `(SELECT # FROM ${table} WHERE key = 18)`;

test.each([
  ["a changed chunk", "chunks", "chunk", CHANGED],
  ["a chunk that is text", "chunks", "chunk", "'text'"],
  ["an empty chunk", "chunks", "chunk", "x''"],
  ["a changed span", "spans", "span", CHANGED],
  ["a span that is a number", "spans", "span", "7"],
  ["a span in the wrong place", "spans", "span", ofNeighbour("spans")],
  ["a chunk in the wrong place", "chunks", "chunk", ofNeighbour("chunks")],
])("the pass gives no answer from %s", (_, table, column, value) => {
  const rig = rigWithRamp();
  rig.close();
  const file = readdirSync(rig.folder).find((name) => name.startsWith("samples"))!;
  const database = new Sqlite(path.join(rig.folder, file));
  database.exec(`UPDATE ${table} SET ${column} = ${value.replaceAll("#", column)} WHERE key = 17`);
  database.close();
  rig.open();
  expect(piecesAt(rig, [5, 8005, 136_005, 152_000])).toEqual([8000, UNKNOWN, UNKNOWN]);
});
