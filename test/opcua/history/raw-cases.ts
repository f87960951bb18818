import { beforeAll, describe, expect, test } from "@jest/globals";
import {
  AttributeIds,
  DataType,
  HistoryUpdateRequest,
  NumericRange,
  ReadRawModifiedDetails,
  TimestampsToReturn,
  resolveNodeId,
  type DataValue,
  type HistoryUpdateResponse,
} from "node-opcua";
import { Quality } from "../../../server/common/quality.js";
import { nodeId, sourceTicks } from "../../support/client.js";
import { dateAt, historyRead, pagesOf, SECOND, statusOf, valuesOf, ZERO } from "./rig.js";
import type { Rig, SeriesPlan } from "./rig.js";

const MINUTE = 60n * SECOND;
const TABLES = ["Table.Double", "Table.Int32", "Table.Boolean"];

export const RAW_SERIES: SeriesPlan = {
  "Table.Double": { type: "Double", stepped: false },
  "Table.Int32": { type: "Int32", stepped: true },
  "Table.Boolean": { type: "Boolean", stepped: true },
  Close: { type: "Double", stepped: false },
  Gap: { type: "Double", stepped: false },
  Twice: { type: "Int32", stepped: true },
  Never: { type: "Double", stepped: false },
};

// Part 11, 4.6, for values at minutes 0, 2, 3, 5 and 6. X is a missing bound, at its minute.
const BOUNDING_TABLE: [number | null, number | null, number, string, string][] = [
  [0, 5, 0, "0 2 3", "0 2 3 5"],
  [1, 4, 0, "2 3", "0 2 3 5"],
  [5, 0, 0, "5 3 2", "5 3 2 0"],
  [4, 1, 0, "3 2", "5 3 2 0"],
  [-1, 5, 0, "0 2 3", "X-1 0 2 3 5"],
  [1, 7, 0, "2 3 5 6", "0 2 3 5 6 X7"],
  [7, -1, 0, "6 5 3 2 0", "X7 6 5 3 2 0 X-1"],
  [0, null, 6, "0 2 3 5 6", "0 2 3 5 6 X6+1s"],
  [0, null, 3, "0 2 3", "0 2 3"],
  [1, null, 1, "2", "0"],
  [7, null, 6, "", "6 X6+1s"],
  [null, 6, 6, "6 5 3 2 0", "6 5 3 2 0 X0-1s"],
  [null, 4, 2, "3 2", "5 3"],
  [null, -12, 6, "", "0 X0-1s"],
  [0, 0, 0, "0", "0 2"],
  [1, 1, 0, "", "0 2"],
  [-12, -12, 0, "", "X-12 0"],
];

export function raw(start: bigint | null, end: bigint | null, count = 0, returnBounds = false) {
  return new ReadRawModifiedDetails({
    startTime: dateAt(start),
    endTime: dateAt(end),
    numValuesPerNode: count,
    returnBounds,
    isReadModified: false,
  });
}

const minutes = (count: number | null) => (count === null ? null : BigInt(count) * MINUTE);

function spell(value: DataValue): string {
  const seconds = Number(sourceTicks(value) - ZERO) / 1e7;
  const minute = Math.round(seconds / 60) + 0;
  const rest = seconds - minute * 60;
  const time = rest === 0 ? `${minute}` : `${minute}${rest > 0 ? "+" : ""}${rest}s`;
  return statusOf(value) === "BadBoundNotFound" ? `X${time}` : time;
}

export const good = (offset: bigint, value: number | boolean) => ({
  time: ZERO + offset,
  value,
  quality: 0,
});
const plain = (values: DataValue[]) => values.map(({ value }) => value.value);

export function rawCases(rig: () => Rig): void {
  const read = async (path: string, details: ReadRawModifiedDetails) =>
    (await historyRead(rig().client, details, [path]))[0];

  describe("raw", () => {
    beforeAll(() => {
      [0n, 2n, 3n, 5n, 6n].forEach((minute, index) => {
        rig().record("Table.Double", [good(minute * MINUTE, index + 0.5)]);
        rig().record("Table.Int32", [good(minute * MINUTE, -index)]);
        rig().record("Table.Boolean", [good(minute * MINUTE, index % 2 === 1)]);
      });
      rig().record(
        "Close",
        Array.from({ length: 10 }, (_, at) => good(BigInt(at) * 1600n, at)),
      );
      rig().record("Gap", [good(0n, 1)]);
      rig().history.recordGap("Gap", ZERO + MINUTE);
      rig().record("Gap", [{ ...good(5n * MINUTE, 2), quality: Quality.clippedHigh }]);
      rig().record(
        "Twice",
        [0n, 1n, 1n, 1n, 1n, 2n].map((offset, at) => good(offset, at)),
      );
    });

    test.each(BOUNDING_TABLE)("from %s to %s, count %s", async (start, end, count, ...expected) => {
      for (const [index, wanted] of expected.entries()) {
        const details = raw(minutes(start), minutes(end), count, index === 1);
        for (const result of await historyRead(rig().client, details, TABLES)) {
          expect(valuesOf(result).map(spell).join(" ")).toBe(wanted);
          expect(statusOf(result)).toBe(wanted === "" ? "GoodNoData" : "Good");
          expect(result.continuationPoint?.length ?? 0).toBe(0);
        }
        // With both times, any count gives the same list in pages, and bounds count towards it.
        for (const size of count === 0 ? [1, 2] : []) {
          const paged = raw(minutes(start), minutes(end), size, index === 1);
          const pages = await pagesOf(rig().client, paged, TABLES[0]);
          expect(
            valuesOf(...pages)
              .map(spell)
              .join(" "),
          ).toBe(wanted);
          expect(pages.length).toBe(Math.ceil(wanted.split(" ").length / size));
        }
      }
    });

    test("values keep the type of their node", async () => {
      const results = await historyRead(rig().client, raw(0n, 3n * MINUTE), TABLES);
      expect(
        results.map((result) => valuesOf(result).map(({ value }) => [value.dataType, value.value])),
      ).toEqual([
        [
          [DataType.Double, 0.5],
          [DataType.Double, 1.5],
        ],
        [
          [DataType.Int32, 0],
          [DataType.Int32, -1],
        ],
        [
          [DataType.Boolean, false],
          [DataType.Boolean, true],
        ],
      ]);
    });

    test("a range is exact to 100 ns at both ends, in both directions", async () => {
      const between = async (from: bigint, to: bigint) =>
        plain(valuesOf(await read("Close", raw(from, to))));
      expect(await between(1600n, 4800n)).toEqual([1, 2]);
      expect(await between(1601n, 4801n)).toEqual([2, 3]);
      expect(await between(4800n, 1600n)).toEqual([3, 2]);
      expect(await between(4799n, 1599n)).toEqual([2, 1]);
    });

    test("ten samples within 2 ms come once each, three at a time, with a fresh point each page", async () => {
      const pages = await pagesOf(rig().client, raw(0n, SECOND, 3), "Close");
      expect(pages.map((page) => plain(valuesOf(page)))).toEqual([
        [0, 1, 2],
        [3, 4, 5],
        [6, 7, 8],
        [9],
      ]);
      const points = pages.slice(0, -1).map((page) => page.continuationPoint.toString("hex"));
      expect(new Set(points).size).toBe(3);
    });

    test("entries of one time all come, and no page exceeds its count", async () => {
      const pages = await pagesOf(rig().client, raw(0n, SECOND, 2), "Twice");
      expect(pages.map((page) => plain(valuesOf(page)))).toEqual([
        [0, 1],
        [2, 3],
        [4, 5],
      ]);
    });

    test("inside a gap there is no data, and the bounds are its marker and the next value", async () => {
      expect(statusOf(await read("Gap", raw(2n * MINUTE, 3n * MINUTE)))).toBe("GoodNoData");
      const bounds = valuesOf(await read("Gap", raw(2n * MINUTE, 3n * MINUTE, 0, true)));
      expect(
        bounds.map((bound) => [spell(bound), bound.statusCode.value, bound.value.value]),
      ).toEqual([
        ["1", Quality.dataLost, null],
        ["5", Quality.clippedHigh, 2],
      ]);
    });

    test("a node that was never recorded has no data and no bounds", async () => {
      const result = await read("Never", raw(0n, MINUTE, 0, true));
      expect([statusOf(result), ...valuesOf(result).map(spell)]).toEqual([
        "GoodNoData",
        "X0",
        "X1",
      ]);
    });

    test("the ends of time find the oldest and the newest value", async () => {
      const oldest = Object.assign(raw(null, null, 1), {
        startTime: new Date(Date.UTC(1601, 0, 1, 0, 0, 1)),
      });
      // The greatest Int64, which stands for the latest DateTime.
      const latest = Object.assign(new Date(910_692_730_085_477), { picoseconds: 5807 * 100_000 });
      const newest = Object.assign(raw(null, null, 1), { endTime: latest });
      expect(valuesOf(await read(TABLES[0], oldest)).map(spell)).toEqual(["0"]);
      expect(valuesOf(await read(TABLES[0], newest)).map(spell)).toEqual(["6"]);
      const all = Object.assign(raw(0n, null, 0, true), { endTime: latest });
      expect(
        valuesOf(await read(TABLES[0], all))
          .at(-1)!
          .sourceTimestamp!.getTime(),
      ).toBe(latest.getTime());
    });

    test("each choice of timestamps is honoured, and Neither is refused", async () => {
      const withTimes = (timestampsToReturn: TimestampsToReturn) =>
        historyRead(rig().client, raw(0n, 0n), ["Close"], { timestampsToReturn });
      const { Source, Server, Both, Neither } = TimestampsToReturn;
      const time = dateAt(0n).getTime();
      for (const [choice, ...expected] of [
        [Source, time, undefined],
        [Server, undefined, time],
        [Both, time, time],
      ]) {
        const [value] = valuesOf(...(await withTimes(choice!)));
        expect([value.sourceTimestamp?.getTime(), value.serverTimestamp?.getTime()]).toEqual(
          expected,
        );
      }
      await expect(withTimes(Neither)).rejects.toThrow("BadTimestampsToReturnInvalid");
    });

    test("what cannot be answered gets its own status", async () => {
      const modified = (bounds: boolean) =>
        Object.assign(raw(0n, MINUTE, 0, bounds), { isReadModified: true });
      const statuses = [
        await read("Close", raw(0n, null)),
        await read("Close", raw(null, null, 5)),
        await read("Close", modified(true)),
        await read("Close", modified(false)),
        await read("Nowhere", raw(0n, MINUTE)),
        await read("Card0", raw(0n, MINUTE)),
        await read("i=2258", raw(0n, MINUTE)),
        ...(await historyRead(rig().client, raw(0n, MINUTE), [], {
          nodesToRead: [{ nodeId: nodeId("Close"), indexRange: new NumericRange("0:1") }],
        })),
      ].map(statusOf);
      expect(statuses).toEqual([
        ...["BadHistoryOperationInvalid", "BadHistoryOperationInvalid", "BadInvalidArgument"],
        ...["GoodNoData", "BadNodeIdUnknown", "BadHistoryOperationUnsupported"],
        ...["BadHistoryOperationUnsupported", "BadNotSupported"],
      ]);
    });

    test("history cannot be altered", async () => {
      const range = { startTime: dateAt(0n), endTime: dateAt(MINUTE), isDeleteModified: false };
      const Details = await rig().client.session.getExtensionObjectConstructor(
        resolveNodeId("DeleteRawModifiedDetails"),
      );
      const historyUpdateDetails = [new Details({ nodeId: nodeId("Close"), ...range })];
      const session = rig().client.session as unknown as {
        performMessageTransaction(request: unknown, done: (...args: never[]) => void): void;
      };
      const { results } = await new Promise<HistoryUpdateResponse>((resolve, reject) =>
        session.performMessageTransaction(
          new HistoryUpdateRequest({ historyUpdateDetails }),
          (error, response) => (error ? reject(error) : resolve(response)),
        ),
      );
      expect(results!.map(statusOf)).toEqual(["BadHistoryOperationUnsupported"]);
      expect(valuesOf(await read("Close", raw(0n, MINUTE)))).toHaveLength(10);
    });

    test("a node says that it has history, how to read it, and since when", async () => {
      const { client, history } = rig();
      await history.flush();
      const attribute = async (id: AttributeIds) => (await client.read("Close", id)).value.value;
      expect(await attribute(AttributeIds.Historizing)).toBe(true);
      expect((await attribute(AttributeIds.AccessLevel)) & 0b1100).toBe(0b0100);
      const { references } = await client.session.browse({
        nodeId: nodeId("Close"),
        referenceTypeId: "HasHistoricalConfiguration",
        resultMask: 63,
      });
      expect(references!.map(({ browseName }) => browseName.toString())).toEqual([
        "HA Configuration",
      ]);
      expect(await client.value("Close.HAConfiguration.Stepped")).toBe(false);
      expect(await client.value("Twice.HAConfiguration.Stepped")).toBe(true);
      expect((await client.value("Close.HAConfiguration.StartOfArchive")).getTime()).toBe(
        dateAt(0n).getTime(),
      );
      expect(await client.status("Never.HAConfiguration.StartOfArchive")).toBe("BadNoData");
    });
  });
}
