import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { now } from "../../server/common/time.js";
import { historySchema } from "../../server/config/schema/history.js";
import { openHistory } from "../../server/history/open.js";
import { Registry } from "../../server/tags/registry.js";
import { Converter } from "../../server/signals/conversion.js";
import { withHighs } from "../../server/history/trend-pieces.js";
import type { Trend } from "../../server/history/trend-rows.js";
import { TrendReader } from "../../server/history/trend.js";
import { blockOf, DATA_LOST, SAMPLE, SECOND, seeded, STEP, VOLTS } from "./store-rig.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";

const [HOUR, DAY] = [3600n * SECOND, 86_400n * SECOND];
const LINE = "Card0.DO.00";
/** Ten seconds of 0 V with one sample of 5 V, then ten more an hour later with one clipped low. */
const first = now() - 2n * HOUR;
const second = first + HOUR;
const SPIKE = 31_234;
/** From this day only the extremes are left, which reach 7 V once. */
const longAgo = first - 3n * DAY;
let history: Awaited<ReturnType<typeof openHistory>>;

function recordExtremes(time: bigint, min: number | null, max: number | null): void {
  const quality = min === null ? DATA_LOST : 0;
  history.recordValue("Card0.AI.00.Min", { time, value: min, quality });
  history.recordValue("Card0.AI.00.Max", { time, value: max, quality });
}

function recordRun(origin: bigint, spikeVolts: number): void {
  const codes = new Int16Array(62_500).with(SPIKE, (spikeVolts * 32_768) / 10);
  history.recordSamples(SAMPLE, blockOf(0, codes, origin), new Converter(VOLTS));
  recordExtremes(origin, 0, 0);
  recordExtremes(origin + BigInt(SPIKE) * STEP, Math.min(spikeVolts, 0), Math.max(spikeVolts, 0));
  recordExtremes(origin + 10n * SECOND, null, null);
}

beforeAll(async () => {
  const dataDir = scratchFolder();
  const open = () => openHistory({ dataDir, settings: historySchema.parse({}), log: memoryLog() });
  history = await open();
  for (let minute = 0n; minute < 600n; minute++) {
    recordExtremes(longAgo + minute * 60n * SECOND, -1, minute === 300n ? 7 : 1);
  }
  recordExtremes(longAgo + 10n * HOUR, null, null);
  recordRun(first, 5);
  await history.close();
  history = await open();
  recordRun(second, -10);
  history.recordValue(LINE, { time: first, value: true, quality: 0 });
  history.recordValue(LINE, { time: second, value: null, quality: DATA_LOST });
});
afterAll(() => history.close());

const registry = new Registry();
for (const path of [SAMPLE, "Card0.AI.00.Min", "Card0.AI.00.Max", LINE]) {
  registry.scope("").point(path, "Double", { history: path === SAMPLE ? "samples" : "values" });
}

function trendOf(from: bigint, to: bigint, path = SAMPLE): Promise<Trend> {
  const { trendSource } = registry.points.get(path)!;
  return new TrendReader(history, trendSource, { from, to }, () => undefined).read();
}

const rowsOf = (trend: Trend) => trend.flatMap(({ rows }) => rows);

/** What is drawn at a time, in a trend that begins at `from`. */
function drawnAt(trend: Trend, from: bigint, time: bigint) {
  const at = Number(time - from) / 10_000;
  const row = rowsOf(trend).findLast(({ offset, width }) => offset <= at && at <= offset + width);
  return row && [row.low, row.high, row.quality];
}

test.each([
  ["a week", 7n * DAY],
  ["a day", DAY],
  ["an hour", HOUR],
  ["five seconds", 5n * SECOND],
  ["a tenth of a second", SECOND / 10n],
])("over %s, a spike of one sample shows where it was, clipped or not", async (_, length) => {
  const around = async (time: bigint) => {
    const from = time - length / 2n;
    const trend = await trendOf(from, from + length);
    expect(rowsOf(trend).length).toBeLessThanOrEqual(3010);
    return drawnAt(trend, from, time);
  };
  expect((await around(first + BigInt(SPIKE) * STEP))![1]).toBe(5);
  const [low, , quality] = (await around(second + BigInt(SPIKE) * STEP))!;
  expect(low).toBe(-10);
  expect(quality).not.toBe(0);
});

test("zoomed in, the trend is the samples themselves", async () => {
  const from = first + BigInt(SPIKE - 1) * STEP;
  const [{ basis, intervalMs, rows }] = await trendOf(from, from + 3n * STEP);
  expect([basis, intervalMs]).toEqual(["samples", 0]);
  expect(rows.map(({ offset }) => offset)).toEqual([-0.16, 0, 0.16, 0.32, 0.48]);
  expect(rows.map(({ high }) => high)).toEqual([0, 0, 5, 0, 0]);
});

test.each([
  ["around it", first - HOUR, second + HOUR],
  ["that begins inside it", first + HOUR / 4n, second + HOUR],
  ["that ends inside it", first, second - HOUR / 4n],
  ["wholly inside it", first + HOUR / 4n, second - HOUR / 4n],
])("a gap has no values in a view %s", async (_, from, to) => {
  expect(drawnAt(await trendOf(from, to), from, first + HOUR / 2n)).toEqual([
    null,
    null,
    DATA_LOST,
  ]);
});

test("where the samples are gone, the extremes that are kept for longer stand in", async () => {
  const from = longAgo - DAY;
  const trend = await trendOf(from, now());
  expect(drawnAt(trend, from, longAgo - HOUR)).toBeUndefined();
  expect(drawnAt(trend, from, longAgo + 5n * HOUR)).toEqual([-1, 7, 0]);
  expect(drawnAt(trend, from, longAgo + 2n * DAY)).toEqual([null, null, DATA_LOST]);
});

test("a line holds its state between changes, and not beyond a loss", async () => {
  const from = first + HOUR / 2n;
  const trend = await trendOf(from, from + HOUR, LINE);
  expect(rowsOf(trend)).toEqual([
    { offset: 0, width: 1_800_000, low: 1, high: 1, quality: 0 },
    { offset: 1_800_000, width: 1_800_000, low: null, high: null, quality: DATA_LOST },
  ]);
});

test("a state is not drawn up to now while history is not being recorded", async () => {
  const series = "Card0.DO.09";
  const span = { from: now() - 60n * SECOND, to: now() };
  history.recordValue(series, { time: span.from + SECOND, value: 1, quality: 0 });
  const widthDrawn = async (failure?: string) => {
    const reader = Object.create(history, { status: { value: { failure } } });
    const trend = await new TrendReader(reader, { series, isStepped: true }, span, () => {}).read();
    return rowsOf(trend)[0].width;
  };
  expect(await widthDrawn()).toBeGreaterThanOrEqual(59_000);
  expect(await widthDrawn("the disk is full")).toBeLessThan(0.001);
});

test.each([1, 2, 3])(
  "each row has exactly the extremes of the samples in its own time (seed %d)",
  async (seed) => {
    const [random, series] = [seeded(seed), `Card0.AI.0${seed}.Sample`];
    const codes = Int16Array.from({ length: 20_000 }, () => (random() - 0.5) * 60_000);
    history.recordSamples(series, blockOf(0, codes, first), new Converter(VOLTS));
    const from = first + BigInt(Math.floor(random() * 5000 * Number(STEP)));
    const span = { from, to: from + BigInt(Math.floor((4000 + random() * 9000) * Number(STEP))) };
    const source = { series, isStepped: false };
    const [{ rows, intervalMs }] = await new TrendReader(history, source, span, () => {}).read();
    const indexAt = (ms: number) =>
      Math.ceil((Number(from - first) + Math.round(ms * 10_000)) / Number(STEP));
    const expected = rows.map(({ offset, width }) => {
      const own = codes.subarray(indexAt(offset), indexAt(offset + width));
      return [Math.min(...own), Math.max(...own)].map((code) => (code * 10) / 32_768);
    });
    expect(intervalMs).toBeGreaterThan(0);
    expect(rows.map(({ low, high }) => [low, high])).toEqual(expected);
    const all = codes.subarray(indexAt(0), indexAt(Number(span.to - from) / 10_000));
    expect(Math.max(...rows.map(({ high }) => high!))).toBe((Math.max(...all) * 10) / 32_768);
  },
);

test("a line that switches too often to list keeps its state through the quiet intervals", async () => {
  const [series, from] = ["Card0.DO.05", first];
  for (let count = 0n; count <= 4000n; count++)
    history.recordValue(series, { time: from + count, value: count % 2n === 0n, quality: 0 });
  const span = { from, to: from + HOUR };
  const rows = rowsOf(
    await new TrendReader(history, { series, isStepped: true }, span, () => {}).read(),
  );
  expect(rows.map(({ low, high }) => [low, high])).toEqual([
    [0, 1],
    [1, 1],
  ]);
  expect(rows[1].offset + rows[1].width).toBeCloseTo(3_600_000, 3);
});

test("where only Min is thinned yet, each of its rows takes the greatest of Max", () => {
  const piece = (from: bigint, to: bigint, value: number) =>
    ({ from, to, low: value, high: value, quality: 0 }) as const;
  const highs = [piece(0n, 3n, 4), piece(3n, 6n, 9), piece(6n, 12n, 5)];
  expect(withHighs([piece(0n, 6n, 1), piece(6n, 12n, 2)], highs)).toMatchObject([
    { low: 1, high: 9 },
    { low: 2, high: 5 },
  ]);
});
