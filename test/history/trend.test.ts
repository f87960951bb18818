import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { now } from "../../server/common/time.js";
import { historySchema } from "../../server/config/schema/history.js";
import { openHistory } from "../../server/history/open.js";
import { Registry } from "../../server/tags/registry.js";
import { Converter } from "../../server/signals/conversion.js";
import type { Trend } from "../../server/history/trend-columns.js";
import { TrendReader } from "../../server/history/trend.js";
import { blockOf, DATA_LOST, SAMPLE, SECOND, STEP, VOLTS } from "./store-rig.js";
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

/** What is drawn at a time, in a trend that begins at `from`. */
function drawnAt({ offsets, lows, highs, marks }: Trend, from: bigint, time: bigint) {
  const at = offsets.findLastIndex((offset) => offset <= Number(time - from) / 10_000);
  return [lows[at], highs[at], marks[at]];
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
    expect(trend.offsets.length).toBeLessThanOrEqual(3002);
    return drawnAt(trend, from, time);
  };
  expect((await around(first + BigInt(SPIKE) * STEP))[1]).toBe(5);
  const [low, , mark] = await around(second + BigInt(SPIKE) * STEP);
  expect(low).toBe(-10);
  expect(mark).not.toBe("good");
});

test("zoomed in, the trend is the samples themselves", async () => {
  const from = first + BigInt(SPIKE - 1) * STEP;
  expect(await trendOf(from, from + 3n * STEP)).toMatchObject({
    intervalMs: 0,
    offsets: [-0.16, 0, 0.16, 0.32, 0.48],
    highs: [0, 0, 5, 0, 0],
  });
});

test.each([
  ["around it", first - HOUR, second + HOUR],
  ["that begins inside it", first + HOUR / 4n, second + HOUR],
  ["that ends inside it", first, second - HOUR / 4n],
  ["wholly inside it", first + HOUR / 4n, second - HOUR / 4n],
])("a gap has no values in a view %s", async (_, from, to) => {
  expect(drawnAt(await trendOf(from, to), from, first + HOUR / 2n)).toEqual([null, null, "gap"]);
});

test("where the samples are gone, the extremes that are kept for longer stand in", async () => {
  const from = longAgo - DAY;
  const trend = await trendOf(from, now());
  expect(drawnAt(trend, from, longAgo - HOUR)).toEqual([null, null, "good"]);
  expect(drawnAt(trend, from, longAgo + 5n * HOUR)).toEqual([-1, 7, "good"]);
  expect(drawnAt(trend, from, longAgo + 2n * DAY)).toEqual([null, null, "gap"]);
});

test("a line holds its state between changes, and not beyond a loss", async () => {
  const from = first + HOUR / 2n;
  const trend = await trendOf(from, from + HOUR, LINE);
  expect(trend).toMatchObject({
    isStepped: true,
    offsets: [-1_800_000, 1_800_000, 3_600_000],
    lows: [1, null, null],
    marks: ["good", "gap", "gap"],
  });
});

test("a state is not drawn up to now while history is not being recorded", async () => {
  const series = "Card0.DO.09";
  const span = { from: now() - 60n * SECOND, to: now() };
  history.recordValue(series, { time: span.from + SECOND, value: 1, quality: 0 });
  const lastOffset = async (failure?: string) => {
    const reader = { read: history.read.bind(history), status: { failure } } as never;
    const trend = await new TrendReader(reader, { series, isStepped: true }, span, () => {}).read();
    return trend.offsets.at(-1);
  };
  expect(await lastOffset()).toBeGreaterThan(59_000);
  expect(await lastOffset("the disk is full")).toBe(1000);
});
