// The history of `AI.nn.Block`, as a client of the whole server sees it.
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import fc from "fast-check";
import * as ua from "node-opcua";
import { disagreement, entriesOf, steps } from "../../history/block-cases.js";
import { blockOf, ramp, rampReadings, rampVolts, STEP, VOLTS } from "../../history/store-rig.js";
import { connect, nodeId, sourceTicks, type TestClient } from "../../support/client.js";
import { hostServer, type HostedServer } from "../../support/hosted-server.js";
import { simulatedCard } from "../../support/server.js";
import { raw } from "./raw-cases.js";
import { dateAt, historyRead, SECOND, statusOf, valuesOf, ZERO, type Target } from "./rig.js";

const { Source, Server, Both } = ua.TimestampsToReturn;
/** Card0 does not acquire, so the tests decide what it has recorded. */
const LONG = "Card0.AI.00.Block";
const SHORT = "Card0.AI.01.Block";
const EMPTY = "Card0.AI.02.Block";
const LONG_COUNT = 450_000;
const EVERYTHING = raw(0n, 3000n * SECOND);

let server: HostedServer;
let client: TestClient;

beforeAll(async () => {
  const acquisition = { lastInput: 1, scanRateHz: 2000, liveIntervalMs: 20 };
  server = await hostServer({
    cards: [
      simulatedCard({ acquisition: { lastInput: 3, scanRateHz: 10, autoStart: false } }),
      simulatedCard({
        name: "Live",
        acquisition,
        simulator: { signals: { 1: { kind: "counter" } } },
      }),
    ],
  });
  client = await connect(server.url);
  const { history } = server.core;
  const scaling = { conversion: VOLTS, junction: NaN };
  history.recordSamples("Card0.AI.00.Sample", blockOf(0, ramp(0, LONG_COUNT), ZERO), scaling);
  const codes = Int16Array.of(0, 4096, 8192, 32_767, 32_767, 16_384);
  history.recordSamples("Card0.AI.01.Sample", blockOf(0, codes, ZERO), scaling);
  history.recordGap("Card0.AI.01.Sample", ZERO + 6n * STEP);
  await history.flush();
});
afterAll(() => client.close());

async function pagesOf(details: ua.ExtensionObject, path: string, reader = client) {
  const pages: ua.HistoryReadResult[] = [];
  for (let target: Target | undefined = path; target;) {
    const [page] = await historyRead(reader, details, [target], { timestampsToReturn: Both });
    pages.push(page);
    target = page.continuationPoint?.length ? [path, page.continuationPoint] : undefined;
  }
  return pages;
}

function readingOf(each: ua.DataValue) {
  const { serverTimestamp: sourceTimestamp, serverPicoseconds: sourcePicoseconds } = each;
  return {
    time: sourceTicks(each),
    lastTime: sourceTicks({ sourceTimestamp, sourcePicoseconds } as ua.DataValue),
    value: each.value.value,
    quality: each.statusCode.value,
  };
}

const readingsOf = (pages: ua.HistoryReadResult[]) => valuesOf(...pages).map(readingOf);

/** The numbers of its first and last sample, its status and its values. */
function outline(each: ua.DataValue) {
  const { time, lastTime, value } = readingOf(each);
  const numbers = [time, lastTime].map((ticks) => Number(ticks - ZERO) / Number(STEP));
  return [...numbers, statusOf(each).split("#")[0], value && [...value]];
}

const outlineOf = async (details: ua.ExtensionObject) =>
  valuesOf(...(await pagesOf(details, SHORT))).map(outline);
const TOP = Math.fround((32_767 * 10) / 32_768);
const CLIPPED = "UncertainSensorNotAccurate";

test("each block has one quality, and the times of its first and last sample", async () => {
  expect(await outlineOf(EVERYTHING)).toEqual([
    [0, 2, "Good", [0, 1.25, 2.5]],
    [3, 4, CLIPPED, [TOP, TOP]],
    [5, 5, "Good", [5]],
    [6, 6, "BadDataLost", null],
  ]);
  const [{ value }] = valuesOf(...(await pagesOf(EVERYTHING, SHORT)));
  expect(value).toMatchObject({
    dataType: ua.DataType.Float,
    arrayType: ua.VariantArrayType.Array,
  });
});

test("backwards, blocks come newest first and are cut to the range, but are not reversed", async () => {
  expect(await outlineOf(raw(3n * STEP, 0n))).toEqual([
    [3, 3, CLIPPED, [TOP]],
    [1, 2, "Good", [1.25, 2.5]],
  ]);
});

test("with one end open, the count is of blocks, and bounds are among them", async () => {
  expect(await outlineOf(raw(STEP, null, 1))).toEqual([[1, 2, "Good", [1.25, 2.5]]]);
  expect(await outlineOf(raw(null, 4n * STEP, 1))).toEqual([[3, 4, CLIPPED, [TOP, TOP]]]);
  expect(await outlineOf(raw(STEP - 1n, null, 2, true))).toEqual([
    [0, 0, "Good", [0]],
    [1, 2, "Good", [1.25, 2.5]],
  ]);
});

test("blocks and their bounds hold just what Sample gives, however they are asked for", async () => {
  const edge = fc.bigInt(-50n, 600n).chain((at) => fc.constantFrom(at * STEP, at * STEP + 1n));
  const read = fc.record({
    edges: fc.tuple(edge, edge),
    count: fc.constantFrom(0, 1, 3, 50),
    bounds: fc.boolean(),
  });
  let origin = 0n;
  const reads = fc.array(read, { minLength: 3, maxLength: 3 });
  const property = fc.asyncProperty(steps, reads, async (plan, ranges) => {
    origin += 10n * SECOND;
    for (const entry of entriesOf(plan.slice(0, 8), "Card0.AI.03.Sample", ZERO + origin)) {
      const { history } = server.core;
      if (entry.kind === "samples") history.recordSamples(entry.series, entry.block, entry);
      else if (entry.kind === "gap") history.recordGap(entry.series, entry.time);
    }
    for (const { edges, count, bounds } of ranges) {
      const [start, end] = edges.map((offset) => origin + offset);
      const blocks = await pagesOf(raw(start, end, count, bounds), "Card0.AI.03.Block");
      const samples = await pagesOf(raw(start, end, 0, bounds), "Card0.AI.03.Sample");
      expect(disagreement(readingsOf(blocks), readingsOf(samples), start > end)).toBeUndefined();
      expect(statusOf(blocks.at(-1)!)).toBe(statusOf(samples.at(-1)!));
      for (const page of blocks)
        expect(valuesOf(page).length).toBeLessThanOrEqual(count || Infinity);
    }
  });
  await fc.assert(property, { seed: 9111, numRuns: 25, endOnFailure: true });
});

test.each([
  [0n, null],
  [1n, null],
  [7n * STEP, null],
  [null, 6n * STEP],
  [null, -1n],
  [STEP, STEP],
  [STEP + 1n, STEP + 1n],
  [-SECOND, -SECOND],
])("from %s to %s, the bounds are those of Sample", async (start, end) => {
  const details = raw(start, end, 100, true);
  const blocks = readingsOf(await pagesOf(details, SHORT));
  const samples = readingsOf(await pagesOf(details, "Card0.AI.01.Sample"));
  expect(disagreement(blocks, samples, start === null)).toBeUndefined();
});

test.each([
  ["its default limits", {}, 800_000],
  ["a small message size", { transportSettings: { maxMessageSize: 65_536 } }, 65_536],
])("a client with %s gets every sample once", async (_, options, limit) => {
  const reader = await connect(server.url, options);
  const pages = await pagesOf(EVERYTHING, LONG, reader).finally(() => reader.close());
  expect(pages.length).toBeGreaterThan(1);
  for (const page of pages) expect(page.binaryStoreSize()).toBeLessThan(limit);
  let next = 0;
  for (const { time, lastTime, value } of readingsOf(pages)) {
    expect(value.length).toBeLessThan(65_536);
    expect(time).toBe(ZERO + BigInt(next) * STEP);
    expect(value.findIndex((volts) => volts !== Math.fround(rampVolts(next++)))).toBe(-1);
    expect(lastTime).toBe(ZERO + BigInt(next - 1) * STEP);
  }
  expect(next).toBe(LONG_COUNT);
});

test.each([false, true])(
  "a page that was read ahead follows on, bounds and all (backward: %s)",
  async (isBackward) => {
    const edges = [STEP + 1n, BigInt(LONG_COUNT - 2) * STEP - 1n];
    const [start, end] = isBackward ? edges.toReversed() : edges;
    const blocks = readingsOf(await pagesOf(raw(start, end, 0, true), LONG));
    const entries = rampReadings(1, LONG_COUNT - 1, ZERO);
    expect(
      disagreement(blocks, isBackward ? entries.reverse() : entries, isBackward),
    ).toBeUndefined();
  },
);

test("nodes share a response, and a released point is gone", async () => {
  const results = await historyRead(client, EVERYTHING, [LONG, "Card0.AI.00.Sample", LONG]);
  for (const result of results) expect(valuesOf(result)).not.toEqual([]);
  const target: Target = [LONG, results[0].continuationPoint];
  const release = { releaseContinuationPoints: true };
  expect(statusOf((await historyRead(client, EVERYTHING, [target], release))[0])).toBe("Good");
  const [again] = await historyRead(client, EVERYTHING, [target]);
  expect(statusOf(again)).toBe("BadContinuationPointInvalid");
});

test("only the timestamps that are asked for come", async () => {
  const stamps = async (timestampsToReturn: ua.TimestampsToReturn) => {
    const [first] = valuesOf(
      ...(await historyRead(client, EVERYTHING, [SHORT], { timestampsToReturn })),
    );
    return [first.sourceTimestamp !== null, first.serverTimestamp !== null];
  };
  expect(await stamps(Source)).toEqual([true, false]);
  expect(await stamps(Server)).toEqual([false, true]);
});

test("an IndexRange selects from each block, which keeps its times and its status", async () => {
  const read = async (range: string) => {
    const nodesToRead = [{ nodeId: nodeId(SHORT), indexRange: new ua.NumericRange(range) }];
    return (
      await historyRead(client, EVERYTHING, [], { nodesToRead, timestampsToReturn: Both })
    )[0];
  };
  const parts = valuesOf(await read("1:5"));
  expect(parts.map(outline)).toEqual([
    [0, 2, "Good", [1.25, 2.5]],
    [3, 4, CLIPPED, [TOP]],
    [5, 5, "BadIndexRangeNoData", null],
    [6, 6, "BadDataLost", null],
  ]);
  expect(parts[1].statusCode.value).toBe(0x40930600);
  expect(statusOf(await read("5:1"))).toBe("BadIndexRangeInvalid");
});

test("other kinds of read are refused or empty, as is an input that was never scanned", async () => {
  const range = { startTime: dateAt(0n), endTime: dateAt(SECOND) };
  const answer = async (details: ua.ExtensionObject, path = SHORT) =>
    statusOf((await historyRead(client, details, [path]))[0]);
  const aggregateType = [ua.AggregateFunction.Average];
  expect([
    await answer(new ua.ReadProcessedDetails({ ...range, aggregateType })),
    await answer(new ua.ReadAtTimeDetails({ reqTimes: [range.startTime] })),
    await answer(
      new ua.ReadRawModifiedDetails({ ...range, isReadModified: true, returnBounds: false }),
    ),
    await answer(EVERYTHING, EMPTY),
    await answer(raw(0n, SECOND, 0, true), EMPTY),
  ]).toEqual([
    "BadAggregateNotSupported",
    "BadHistoryOperationUnsupported",
    ...["GoodNoData", "GoodNoData", "GoodNoData"],
  ]);
});

test("the node says that it has history, and since when", async () => {
  const attribute = async (id: ua.AttributeIds) => (await client.read(SHORT, id)).value.value;
  const { CurrentRead, HistoryRead } = ua.AccessLevelFlag;
  expect(await attribute(ua.AttributeIds.Historizing)).toBe(true);
  expect(await attribute(ua.AttributeIds.AccessLevel)).toBe(CurrentRead | HistoryRead);
  expect(await attribute(ua.AttributeIds.UserAccessLevel)).toBe(CurrentRead | HistoryRead);
  expect((await client.value(`${SHORT}.HAConfiguration.StartOfArchive`)).getTime()).toBe(
    dateAt(0n).getTime(),
  );
});

test("a second card's history has what its subscriber saw, through a new rate and gain", async () => {
  const path = "Live.AI.01.Block";
  const { values, subscription } = await client.monitor(path);
  for (const [setting, value] of [
    ["Acquisition.ScanRateHz", 500],
    ["AI.Gain", 4],
    ["Acquisition.Running", false],
  ] as const) {
    const before = values.length;
    await client.until(path, () => values.length > before + 3);
    expect(await client.write(`Live.${setting}`, value)).toBe("Good");
  }
  await client.until(path, () => values.at(-1)!.statusCode.isBad());
  await subscription.terminate();

  // A block that is late is notified again, as Uncertain.
  const byTime = new Map(values.map((each) => [sourceTicks(each), each]));
  const seen = [...byTime.values()].filter(({ value }) => value.value);
  const details = raw(sourceTicks(seen[0]) - ZERO, 100_000n * SECOND);
  const blocks = readingsOf(await pagesOf(details, path));
  const samples = readingsOf(await pagesOf(details, "Live.AI.01.Sample"));
  expect(disagreement(blocks, samples, false)).toBeUndefined();
  expect(blocks.flatMap(({ value }) => [...(value ?? [])])).toEqual(
    seen.flatMap(({ value }) => [...value.value]),
  );
});
