import { beforeAll, describe, expect, jest, test } from "@jest/globals";
import {
  DataType,
  ObjectIds,
  ReadAtTimeDetails,
  ReadProcessedDetails,
  type AggregateConfigurationOptions,
  type DataValue,
} from "node-opcua";
import { Quality } from "../../../server/common/quality.js";
import { connect, sourceTicks } from "../../support/client.js";
import { dateAt, historyRead, pagesOf, SECOND, statusOf, valuesOf, ZERO } from "./rig.js";
import type { Rig, SeriesPlan } from "./rig.js";

export const AGGREGATE_SERIES: SeriesPlan = {
  Level: { type: "Double", stepped: false },
  Word: { type: "Int32", stepped: true },
  Line: { type: "Boolean", stepped: true },
};

export function processed(
  names: string[],
  [start, end, interval]: number[],
  configuration?: AggregateConfigurationOptions,
) {
  return new ReadProcessedDetails({
    startTime: dateAt(BigInt(start) * SECOND),
    endTime: dateAt(BigInt(end) * SECOND),
    processingInterval: interval * 1000,
    aggregateType: names.map(
      (name) => `i=${ObjectIds[`AggregateFunction_${name}` as "Server"] ?? 1}`,
    ),
    aggregateConfiguration: { useServerCapabilitiesDefaults: !configuration, ...configuration },
  });
}

/** Seconds, value and the whole status code. */
function row(value: DataValue) {
  return [Number(sourceTicks(value) - ZERO) / 1e7, value.value.value, value.statusCode.value];
}

const CALCULATED = 0x401;
const INTERPOLATED = 0x402;
const PARTIAL = 0x404;
const SUB_NORMAL = 0x40a40000;
const NO_DATA = 0x809b0000;

export function aggregateCases(rig: () => Rig): void {
  const rows = async (path: string, details: ReadProcessedDetails | ReadAtTimeDetails) =>
    valuesOf(...(await pagesOf(rig().client, details, path))).map(row);
  const statuses = async (details: ReadProcessedDetails, ...paths: string[]) =>
    (await historyRead(rig().client, details, paths)).map(statusOf);

  describe("processed and at-time", () => {
    beforeAll(() => {
      const at = (second: number) => ZERO + BigInt(second) * SECOND;
      // The level equals the time in seconds. It is clipped at 50 and lost at 70.
      for (let second = 0; second <= 100; second += 10) {
        const quality = second === 50 ? Quality.clippedHigh : Quality.good;
        if (second === 70) rig().history.recordGap("Level", at(second));
        else rig().record("Level", [{ time: at(second), value: second, quality }]);
      }
      rig().record(
        "Word",
        [3, 8].map((value, index) => ({ time: at(index * 10), value, quality: 0 })),
      );
      rig().record(
        "Line",
        [true, false, true].map((value, index) => ({ time: at(index * 10), value, quality: 0 })),
      );
    });

    test("each node gets its own aggregate, and the lists must match", async () => {
      const details = processed(["Average", "Maximum"], [0, 40, 0]);
      const results = await historyRead(rig().client, details, ["Level", "Word"]);
      expect(valuesOf(...results).map(({ value }) => [value.dataType, value.value])).toEqual([
        [DataType.Double, 15],
        [DataType.Int32, 8],
      ]);
      expect(await statuses(processed(["Average"], [0, 40, 0]), "Level", "Word")).toEqual(
        Array(2).fill("BadAggregateListMismatch"),
      );
    });

    test("the aggregates of one variable are computed together, and each gets its own", async () => {
      const query = jest.spyOn(rig().history, "query");
      const details = processed(["Maximum", "Count", "Minimum", "Maximum"], [0, 40, 20]);
      const results = await historyRead(rig().client, details, ["Level", "Word", "Level", "Level"]);
      expect(results.map((result) => valuesOf(result).map(({ value }) => value.value))).toEqual([
        [10, 30],
        [2, 0],
        [0, 20],
        [10, 30],
      ]);
      const asked = query.mock.calls.map(([series, { aggregates }]) => [series, aggregates].join());
      expect(new Set(asked)).toEqual(new Set(["Level,Maximum,Minimum", "Word,Count"]));
    });

    test("reads that have got to different places share nothing", async () => {
      const details = processed(["StartBound", "StartBound"], [0, 40, 0.0005]);
      const [first] = await historyRead(rig().client, details, ["Level", "Word"]);
      const done = valuesOf(first).length;
      const next = await historyRead(rig().client, details, [
        ["Level", first.continuationPoint],
        "Level",
      ]);
      const seconds = next.map((result) => row(valuesOf(result)[0])[0]);
      expect(seconds).toEqual([expect.closeTo(done * 0.0005, 9), 0]);
      const held = next.map(({ continuationPoint }) => ["Level", continuationPoint]);
      await historyRead(rig().client, details, held, { releaseContinuationPoints: true });
    });

    test("all 37 aggregates are advertised, and each answers", async () => {
      const { references } = await rig().client.session.browse({
        nodeId: "i=11201",
        referenceTypeId: "Organizes",
        resultMask: 63,
      });
      const names = references!.map(({ browseName }) => browseName.name!);
      expect(new Set(names).size).toBe(37);
      const results = await historyRead(
        rig().client,
        processed(names, [10, 30, 0]),
        names.map(() => "Level"),
      );
      expect(valuesOf(...results).map(({ statusCode }) => statusCode.value >>> 30)).toEqual(
        names.map(() => 0),
      );
    });

    test("backwards, an interval includes its late end and is stamped with it", async () => {
      expect(await rows("Level", processed(["Average"], [40, 0, 20]))).toEqual([
        [40, 35, CALCULATED],
        [20, 15, CALCULATED],
      ]);
      expect(await rows("Level", processed(["TimeAverage2"], [35, 0, 20]))).toEqual([
        [35, 25, CALCULATED],
        [15, 7.5, CALCULATED | PARTIAL],
      ]);
      expect(await rows("Level", processed(["Maximum"], [40, 20, 0]))).toEqual([[40, 40, 0]]);
      expect(await rows("Level", processed(["StartBound"], [35, 5, 0]))).toEqual([
        [35, 35, INTERPOLATED],
      ]);
      expect(await rows("Level", processed(["MinimumActualTime2"], [35, 5, 0]))).toEqual([
        [5.0000001, 5, INTERPOLATED],
      ]);
    });

    test("the client's configuration is honoured, or rejected", async () => {
      const given = { treatUncertainAsBad: true, percentDataBad: 100, percentDataGood: 100 };
      const count = (changes: object) =>
        processed(["Count"], [40, 80, 0], { ...given, ...changes });
      expect(await rows("Level", count({}))).toEqual([[40, 2, SUB_NORMAL + CALCULATED]]);
      expect(await rows("Level", count({ percentDataGood: 50 }))).toEqual([[40, 2, CALCULATED]]);
      expect(await rows("Level", count({ percentDataBad: 50 }))).toEqual([
        [40, null, 0x80000000 + CALCULATED],
      ]);
      for (const changes of [
        { percentDataBad: 80, percentDataGood: 0 },
        { percentDataGood: 101 },
      ]) {
        expect(await statuses(count(changes), "Level")).toEqual([
          "BadAggregateConfigurationRejected",
        ]);
      }
    });

    test("what cannot be computed gets its own status", async () => {
      expect(await statuses(processed(["Median", "Average"], [0, 40, 0]), "Level", "Line")).toEqual(
        Array(2).fill("BadAggregateNotSupported"),
      );
      for (const times of [
        [5, 5, 1],
        [0, 5, -1],
        [0, 5, NaN],
        [0, 5, Infinity],
      ]) {
        expect(await statuses(processed(["Average"], times), "Level")).toEqual([
          "BadInvalidArgument",
        ]);
      }
    });

    test("a line that has not changed since holds its state until now", async () => {
      expect(await rows("Line", processed(["DurationInStateNonZero"], [0, 600, 300]))).toEqual([
        [0, 290_000, CALCULATED],
        [300, 300_000, CALCULATED],
      ]);
      expect(await rows("Line", processed(["StartBound"], [90_000, 90_001, 0]))).toEqual([
        [90_000, null, NO_DATA],
      ]);
    });

    test("a long list of intervals comes in pages, each interval once", async () => {
      const client = await connect(rig().url, { transportSettings: { maxMessageSize: 65_536 } });
      const details = processed(["Interpolative"], [40, 0, 0.005]);
      const pages = await pagesOf(client, details, "Level").finally(() => client.close());
      expect(pages.length).toBeGreaterThan(2);
      const times = valuesOf(...pages).map((value) => sourceTicks(value) - ZERO);
      expect(times.length).toBe(8000);
      expect(times.findIndex((time, at) => time !== 40n * SECOND - BigInt(at) * 50_000n)).toBe(-1);
    });

    test("at-time answers in the order asked, with either kind of bounds", async () => {
      const reqTimes = [25, 10, 50, 65, 75, -5].map((second) => dateAt(BigInt(second) * SECOND));
      const common = [
        [25, 25, INTERPOLATED],
        [10, 10, 0],
        [50, 50, Quality.clippedHigh],
      ];
      expect(
        await rows("Level", new ReadAtTimeDetails({ reqTimes, useSimpleBounds: false })),
      ).toEqual([
        ...common,
        [65, 65, SUB_NORMAL + INTERPOLATED],
        [75, 75, SUB_NORMAL + INTERPOLATED],
        [-5, null, NO_DATA],
      ]);
      expect(
        await rows("Level", new ReadAtTimeDetails({ reqTimes, useSimpleBounds: true })),
      ).toEqual([
        ...common,
        [65, 60, SUB_NORMAL + INTERPOLATED],
        [75, null, NO_DATA],
        [-5, null, NO_DATA],
      ]);
      const offByOneTick = new ReadAtTimeDetails({
        reqTimes: [dateAt(10n * SECOND - 1n), dateAt(10n * SECOND)],
      });
      expect(await rows("Line", offByOneTick)).toEqual([
        [9.9999999, true, INTERPOLATED],
        [10, false, 0],
      ]);
    });
  });
}
