import { beforeAll, describe, expect, jest, test } from "@jest/globals";
import {
  CreateSessionRequest,
  HistoryReadResponse,
  TimestampsToReturn,
  type HistoryReadResult,
} from "node-opcua";
import { conversionFor } from "../../../server/signals/conversion.js";
import { connect, type TestClient } from "../../support/client.js";
import { processed } from "./aggregate-cases.js";
import { good, raw } from "./raw-cases.js";
import { historyRead, LIMITS, pagesOf, SECOND, statusOf, valuesOf, ZERO } from "./rig.js";
import type { Rig, SeriesPlan, Target } from "./rig.js";

const SAMPLES = 60_000;
const ALL = raw(0n, 100n * SECOND);
const BY_ONE = raw(0n, 100n * SECOND, 1);

export const SESSION_SERIES: SeriesPlan = {
  Ramp: { type: "Double", stepped: false },
  Other: { type: "Double", stepped: false },
};

const next = (result: HistoryReadResult): Target => ["Ramp", result.continuationPoint];
const many = (count: number) => Array<string>(count).fill("Ramp");

export function sessionCases(rig: () => Rig): void {
  async function withClient(options: object, use: (client: TestClient) => Promise<void>) {
    const client = await connect(rig().url, options);
    await use(client).finally(() => client.close());
  }

  /** node-opcua's client has no option for this, and always says 800,000. */
  function withResponseLimit(limit: number, use: (client: TestClient) => Promise<void>) {
    const { encode } = CreateSessionRequest.prototype;
    const spy = jest.spyOn(CreateSessionRequest.prototype, "encode");
    spy.mockImplementation(function (this: CreateSessionRequest, stream) {
      encode.call(Object.assign(this, { maxResponseMessageSize: limit }), stream);
    });
    return withClient({}, use).finally(() => spy.mockRestore());
  }

  describe("pages and sessions", () => {
    beforeAll(() => {
      rig().record("Other", [good(0n, 1)]);
      const codes = Int16Array.from({ length: SAMPLES }, (_, index) => index - 30_000);
      const timing = { pacing: { origin: ZERO, period: 1600 }, first: 0, stride: 1 };
      const scaling = { conversion: conversionFor(undefined, 16, 1), junction: NaN };
      rig().history.recordSamples(
        "Ramp",
        { ...timing, input: 0, codes, bits: 16, gain: 1 },
        scaling,
      );
    });

    test("a read without a count comes in pages of the size that the server announces", () =>
      withResponseLimit(0, async (client) => {
        const pages = await pagesOf(client, ALL, "Ramp");
        const announced = await rig().client.value("i=11273");
        expect(pages.map((page) => valuesOf(page).length)).toEqual([
          announced,
          SAMPLES - announced,
        ]);
        const codes = valuesOf(...pages).map(({ value }) => Math.round((value.value * 32768) / 10));
        expect(codes.findIndex((code, index) => code !== index - 30_000)).toBe(-1);
      }));

    test("large pages that are ready together go out in different turns of the event loop", async () => {
      const { history, ua, url } = rig();
      const clients = await Promise.all([0, 1, 2].map(() => connect(url)));
      const read = history.read.bind(history);
      const ready: (() => void)[] = [];
      jest.spyOn(history, "read").mockImplementation(async (series, range) => {
        const page = await read(series, range);
        await new Promise<void>((resolve) => {
          if (ready.push(resolve) === clients.length) for (const release of ready) release();
        });
        return page;
      });
      let turn = 0;
      let ticker = setImmediate(function tick() {
        turn++;
        ticker = setImmediate(tick);
      });
      const turnsOfPages = new Set<number>();
      const note = (response: unknown) => {
        if (response instanceof HistoryReadResponse) turnsOfPages.add(turn);
      };
      ua.server.on("response", note);
      const reads = clients.map((client) => historyRead(client, raw(0n, SECOND), ["Ramp"]));
      await Promise.all(reads).finally(() => clearImmediate(ticker));
      ua.server.off("response", note);
      await Promise.all(clients.map((client) => client.close()));
      expect(turnsOfPages.size).toBe(clients.length);
    });

    test("many nodes share one response of under 2 MiB", () =>
      withResponseLimit(0, async (client) => {
        const timestampsToReturn = TimestampsToReturn.Both;
        const results = await historyRead(client, ALL, many(8), { timestampsToReturn });
        const bytes = results.reduce((sum, result) => sum + result.binaryStoreSize(), 0);
        expect(bytes).toBeGreaterThan(1.5e6);
        expect(bytes).toBeLessThan(2 ** 21);
        for (const result of results) expect(valuesOf(result).length).toBeGreaterThan(8000);
      }));

    test.each([
      ["message size", { maxMessageSize: 131_072 }, 131_072],
      [
        "chunk count",
        { maxChunkCount: 3, receiveBufferSize: 8192, sendBufferSize: 8192 },
        3 * 8192,
      ],
    ])("a response keeps within the client's %s", (_name, transportSettings, limit) =>
      withClient({ transportSettings }, async (client) => {
        const [result] = await historyRead(client, ALL, ["Ramp"]);
        expect(result.binaryStoreSize()).toBeLessThan(limit);
        expect(result.binaryStoreSize()).toBeGreaterThan(limit / 2);
      }),
    );

    test("a response keeps within the limit given in CreateSession", async () => {
      await withResponseLimit(1000, async (client) => {
        const [result] = await historyRead(client, ALL, ["Ramp"]);
        expect(result.binaryStoreSize()).toBeLessThan(1000);
        expect(valuesOf(result).length).toBeGreaterThan(20);
        await expect(historyRead(client, ALL, many(30))).rejects.toThrow("BadResponseTooLarge");
      });
    });

    test("aggregates of one variable get on, even if a response has no room for one of each", () =>
      withResponseLimit(1000, async (client) => {
        const details = processed(Array<string>(15).fill("Count"), [0, 1, 1]);
        const results = await historyRead(client, details, many(15));
        expect(new Set(results.map(statusOf))).toEqual(new Set(["Good"]));
        expect(valuesOf(results.at(-1)!).map(({ value }) => value.value)).toEqual([6250]);
      }));

    test("a point is good for one use, on its own node, in its own session", async () => {
      const { client } = rig();
      const statusAfter = async (target: Target, reader = client) =>
        statusOf((await historyRead(reader, BY_ONE, [target]))[0]);
      const [first] = await historyRead(client, BY_ONE, ["Ramp"]);
      const invalid = "BadContinuationPointInvalid";
      expect(await statusAfter(["Other", first.continuationPoint])).toBe(invalid);
      await withClient({}, async (other) =>
        expect(await statusAfter(next(first), other)).toBe(invalid),
      );
      expect(await statusAfter(next(first))).toBe("Good");
      expect(await statusAfter(next(first))).toBe(invalid);
      expect(await statusAfter(["Ramp", Buffer.from("made up")])).toBe(invalid);
    });

    test("a released point returns no data and is gone", async () => {
      const { client } = rig();
      const [first] = await historyRead(client, BY_ONE, ["Ramp"]);
      const [released] = await historyRead(client, BY_ONE, [next(first)], {
        releaseContinuationPoints: true,
      });
      expect([statusOf(released), valuesOf(released)]).toEqual(["Good", []]);
      const [reused] = await historyRead(client, BY_ONE, [next(first)]);
      expect(statusOf(reused)).toBe("BadContinuationPointInvalid");
    });

    test("old points give way to new requests, but a continued read is never refused", async () => {
      const { client } = rig();
      const most = LIMITS.historyContinuationPoints;
      const [oldest, kept] = await historyRead(client, BY_ONE, many(2));
      const results = await historyRead(client, BY_ONE, [...many(most), next(kept)]);
      expect(results.map(statusOf)).toEqual([
        ...Array(most - 1).fill("Good"),
        "BadNoContinuationPoints",
        "Good",
      ]);
      const [evicted] = await historyRead(client, BY_ONE, [next(oldest)]);
      expect(statusOf(evicted)).toBe("BadContinuationPointInvalid");
    });

    test("too many nodes, or too many requests at once, are refused", async () => {
      const { client, history } = rig();
      await expect(
        historyRead(client, BY_ONE, many(LIMITS.nodesPerHistoryRead + 1)),
      ).rejects.toThrow("BadTooManyOperations");

      // The store answers nothing until the surplus request has been refused.
      let open = () => {};
      const gate = new Promise<void>((resolve) => (open = resolve));
      const read = history.read.bind(history);
      const spy = jest.spyOn(history, "read").mockImplementation(async (series, range) => {
        if (series === "Ramp") await gate;
        return read(series, range);
      });
      const admitted = many(LIMITS.historyReadsPerSession).map(() =>
        historyRead(client, BY_ONE, ["Ramp"]),
      );
      await expect(historyRead(client, BY_ONE, ["Ramp"])).rejects.toThrow("BadTooManyOperations");
      expect(spy).toHaveBeenCalledTimes(1);
      await withClient({}, async (other) => {
        expect(statusOf((await historyRead(other, BY_ONE, ["Other"]))[0])).toBe("Good");
      });
      open();
      expect((await Promise.all(admitted)).flat().map(statusOf)).toEqual(
        admitted.map(() => "Good"),
      );
      spy.mockRestore();
    });

    test("a store that fails gives Bad_DataUnavailable, and the log says why", async () => {
      const spy = jest.spyOn(rig().history, "read").mockRejectedValueOnce(new Error("I/O error"));
      const results = await historyRead(rig().client, BY_ONE, many(2));
      spy.mockRestore();
      expect(results.map(statusOf)).toEqual(["BadDataUnavailable", "Good"]);
      expect(rig().log.lines.at(-1)).toMatch(
        /^error: A history read failed: Error: I\/O error\n +at /,
      );
    });

    test("a session without a role reads nothing, not even by an earlier point", async () => {
      const { client, access } = rig();
      const [first] = await historyRead(client, BY_ONE, ["Ramp"]);
      access.hasRole = false;
      const results = await historyRead(client, BY_ONE, ["Ramp", next(first), "Nowhere"]);
      access.hasRole = true;
      expect(results.map(statusOf)).toEqual(Array(3).fill("BadUserAccessDenied"));
      expect(valuesOf(...results)).toEqual([]);
    });
  });
}
