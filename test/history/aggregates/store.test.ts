// The aggregates on the real store, whose summaries stand in for nearly all of the samples.
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import fc from "fast-check";
import { isGood } from "../../../server/common/quality.js";
import { now } from "../../../server/common/time.js";
import { historySchema } from "../../../server/config/schema/history.js";
import type { AggregateName } from "../../../server/history/aggregates/catalog.js";
import { collectRows, runQuery, type Query } from "../../../server/history/aggregates/query.js";
import { DEFAULT_CONFIGURATION } from "../../../server/history/aggregates/status.js";
import { summaryOf } from "../../../server/history/aggregates/summary.js";
import type { History } from "../../../server/history/history.js";
import { openHistory } from "../../../server/history/open.js";
import { conversionFor } from "../../../server/signals/conversion.js";
import { memoryLog } from "../../support/log.js";
import { scratchFolder } from "../../support/scratch.js";
import { plainAggregates, type Entry } from "./plain.js";

const ORIGIN = now() - 36_000_000_000n;
const PERIOD = 1600;
const { min, max, round, sin } = Math;

let history: History;
beforeAll(async () => {
  const settings = historySchema.parse({});
  history = await openHistory({ dataDir: scratchFolder(), settings, log: memoryLog() });
});
afterAll(() => history.close());

/** A stretch of a sine at one gain. An amplitude above 32,767 codes clips. */
const stretch = fc.record({
  length: fc.oneof(fc.integer({ min: 1, max: 50 }), fc.integer({ min: 5000, max: 40_000 })),
  gain: fc.constantFrom(1, 2, 16),
  amplitude: fc.constantFrom(0, 3, 20_000, 40_000),
  missed: fc.constantFrom(0, 0, 1, 9000),
});
type Stretch = typeof stretch extends fc.Arbitrary<infer T> ? T : never;

/** Records the stretches, and returns what a reader of every sample should find. */
function record(series: string, stretches: Stretch[]): Entry[] {
  const entries: Entry[] = [];
  let first = 0;
  const quiet = { length: 1, gain: 1, amplitude: 0, missed: 0 };
  for (const { length, gain, amplitude, missed } of [quiet, ...stretches, quiet]) {
    if (missed > 0) {
      history.recordGap(series, ORIGIN + BigInt(first * PERIOD));
      entries.push({ time: first * PERIOD, value: NaN });
      first += missed;
    }
    const codes = Int16Array.from({ length }, (_, index) =>
      max(-32768, min(32767, round(amplitude * sin((first + index) / 300)))),
    );
    const timing = { pacing: { origin: ORIGIN, period: PERIOD }, first, stride: 1 };
    const scaling = { conversion: conversionFor(undefined, 16, gain), junction: NaN };
    history.recordSamples(series, { ...timing, input: 0, codes, bits: 16, gain }, scaling);
    for (const code of codes) {
      const value = code === -32768 || code === 32767 ? NaN : (code * 10) / 32768 / gain;
      entries.push({ time: first++ * PERIOD, value });
    }
  }
  return entries;
}

test("summaries give what a plain computation gives, across gaps, clipping and gain changes", async () => {
  let run = 0;
  const share = fc.nat(1000);
  const range = fc.tuple(share, share, fc.integer({ min: 1, max: 3 }), fc.constantFrom(1, PERIOD));
  const property = fc.asyncProperty(
    fc.array(stretch, { minLength: 4, maxLength: 10 }),
    fc.array(range, { minLength: 4, maxLength: 4 }),
    async (stretches, ranges) => {
      const series = `Series${run++}`;
      const entries = record(series, stretches);
      if (run % 2 === 0) await history.flush();
      const span = entries.at(-1)!.time;
      for (const [from, to, count, grid] of [[0, 1000, 1, 1], ...ranges]) {
        const [start, end] = [from, to].map((at) => Math.floor((at * span) / 1000 / grid) * grid);
        if (start !== end) await compare(series, entries, start, end, count);
      }
    },
  );
  await fc.assert(property, { seed: 13, numRuns: 12, endOnFailure: true });
});

async function compare(
  series: string,
  entries: Entry[],
  start: number,
  end: number,
  count: number,
) {
  const width = Math.ceil(Math.abs(end - start) / count) * Math.sign(end - start);
  const expected = [];
  for (let at = start; (end - at) * width > 0; at += width) {
    expected.push(plainAggregates(entries, at, (end - at - width) * width > 0 ? at + width : end));
  }
  const names = Object.keys(expected[0]).filter((key) => /^[A-Z]/.test(key)) as AggregateName[];
  const rows = await collectRows((query) => history.query(series, query), {
    kind: "processed",
    aggregates: [...names, "MinimumActualTime"],
    start: ORIGIN + BigInt(start),
    end: ORIGIN + BigInt(end),
    interval: BigInt(Math.abs(width)),
    limit: 10,
    stepped: false,
    configuration: DEFAULT_CONFIGURATION,
  });
  expect(rows).toHaveLength(expected.length);
  expected.forEach((plain, index) => {
    const got = Object.fromEntries(names.map((name, at) => [name, rows[index][at].value]));
    const wanted = names.map((name) => [name, plain[name as "Range"]] as const);
    expect(got).toEqual(
      Object.fromEntries(
        wanted.map(([name, value]) => [name, value === null ? null : expect.closeTo(value, 8)]),
      ),
    );
    if (plain.minimumTime === undefined) return;
    const minimum = rows[index].at(-1)!;
    expect([minimum.time, isGood(minimum.quality)]).toEqual([
      ORIGIN + BigInt(plain.minimumTime),
      plain.isAllGood,
    ]);
  });
}

test("a trend asks the store for one summary an interval, however many aggregates it shows", () => {
  const at = (time: bigint) => ({ time, value: 1, quality: 0 });
  const asked: bigint[][] = [];
  const reader = {
    summarize: (from: bigint, to: bigint) => (asked.push([from, to]), summaryOf(at(from))),
    before: (time: bigint) => at(time - 1n),
    atOrAfter: at,
  };
  const day = 864_000_000_000n;
  const query: Query = {
    kind: "processed",
    aggregates: ["Minimum", "Maximum2", "Average", "TimeAverage", "VarianceSample"],
    ...{ start: 0n, end: 100n * day, interval: day, limit: 1 },
    ...{ stepped: false, configuration: DEFAULT_CONFIGURATION },
  };
  expect(runQuery(reader, query).rows).toHaveLength(1);
  expect(asked).toEqual([[0n, day]]);
});
