import { afterEach, beforeEach, expect, jest, test } from "@jest/globals";
import { DataType } from "node-opcua";
import { Owner } from "../../../server/common/owner.js";
import { Quality } from "../../../server/common/quality.js";
import { ticksFromMs } from "../../../server/common/time.js";
import { DEFAULT_CONFIGURATION } from "../../../server/history/aggregates/status.js";
import { AggregateStore, Aggregator } from "../../../server/opcua/subscriptions/aggregator.js";
import { ChangeFilter } from "../../../server/opcua/subscriptions/change-filter.js";
import { OVERFLOW } from "../../../server/opcua/subscriptions/entry.js";
import { Poller } from "../../../server/opcua/subscriptions/poller.js";
import { Relays } from "../../../server/opcua/subscriptions/relays.js";
import { Point } from "../../../server/tags/point.js";
import { memoryLog } from "../../support/log.js";

const START_MS = Date.UTC(2026, 0, 1);
const DAY_MS = 86_400_000;

beforeEach(() => void jest.useFakeTimers({ now: START_MS }));
afterEach(() => void jest.useRealTimers());

/** An average of each second. The store answers one interval at a time, as a busy one does. */
function aggregate(isStoreBroken = () => false) {
  const owner = new Owner(memoryLog());
  const point = new Point("Level", "Double", { history: "values", thinning: "mean", initial: 0 });
  const query = async (_series, { start }) => {
    if (isStoreBroken()) throw new Error("The store is away");
    return { rows: [[{ time: start, value: 1, quality: 0 }]] };
  };
  const aggregates = new AggregateStore({ query, status: {} } as never);
  const results: { second: number; quality: number }[] = [];
  const filter = new ChangeFilter(({ reading, flags }) => {
    const second = (Number(reading.time / 10_000n) - START_MS) / 1000;
    results.push({ second, quality: (reading.quality | flags) >>> 0 });
  });
  const aggregator = new Aggregator(
    { point, dataType: DataType.Double } as never,
    {
      name: "Average",
      start: ticksFromMs(START_MS),
      interval: ticksFromMs(1000),
      configuration: DEFAULT_CONFIGURATION,
    },
    filter,
    { aggregates, poller: new Poller(owner), relays: new Relays(owner), owner },
  );
  async function measure(durationMs: number) {
    for (let passed = 0; passed < durationMs; passed += 100) {
      await jest.advanceTimersByTimeAsync(100);
      point.publish({ value: 0, quality: 0, time: ticksFromMs(Date.now()) });
    }
  }
  return {
    point,
    aggregator,
    results,
    measure,
    seconds: () => results.map(({ second }) => second),
  };
}

test("an interval waits for its last reading, and none is left out when they come late", async () => {
  const { measure, seconds } = aggregate();
  await jest.advanceTimersByTimeAsync(3200);
  expect(seconds()).toEqual([]);
  await measure(500);
  expect(seconds()).toEqual([0, 1, 2]);
});

test("intervals go on while the input is out of service, and end with the item", async () => {
  const { point, aggregator, seconds } = aggregate();
  point.setBad(Quality.outOfService);
  await jest.advanceTimersByTimeAsync(3500);
  aggregator.stop();
  expect([seconds(), jest.getTimerCount()]).toEqual([[0, 1], 0]);
});

test("an interval that the store cannot give is Bad", async () => {
  let queries = 0;
  const { measure, results } = aggregate(() => ++queries === 2);
  await measure(3500);
  expect(results.map(({ quality }) => quality)).toEqual([0, 0x809e0000, 0]);
});

test.each([
  [DAY_MS, { second: 86_401, quality: OVERFLOW }],
  [-DAY_MS, { second: -86_399, quality: 0 }],
])("after the clock steps by %d ms, intervals go on from the present", async (stepMs, expected) => {
  const { measure, results } = aggregate();
  await measure(1500);
  jest.setSystemTime(Date.now() + stepMs);
  await measure(1000);
  expect(results).toEqual([{ second: 0, quality: 0 }, expected]);
});
