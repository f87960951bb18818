// The history of `Capture.nn` and `Capture.Number`, as a client of the whole server sees it.
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import fc from "fast-check";
import * as ua from "node-opcua";
import { cpSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../../server/common/package.js";
import { blockOf, ramp, rampVolts, STEP, VOLTS } from "../../history/store-rig.js";
import { connect, nodeId, sourceTicks, type TestClient } from "../../support/client.js";
import { hostServer, type HostedServer } from "../../support/hosted-server.js";
import { scratchFolder } from "../../support/scratch.js";
import { simulatedCard } from "../../support/server.js";
import { WireClient } from "../../support/wire-client.js";
import { raw } from "./raw-cases.js";
import { dateAt, historyRead, SECOND, statusOf, valuesOf, ZERO } from "./rig.js";

const IDLE = { acquisition: { lastInput: 1, scanRateHz: 10, autoStart: false } };
const EVERYTHING = raw(0n, 3000n * SECOND);
/** Of the short captures, which begin at these seconds. Each has its trigger at its third sample. */
const STARTS = [10n, 20n, 30n, 40n, 50n].map((seconds) => seconds * SECOND);
const LENGTHS = [100_000, 100_000, 600_000, 10];
const SMALL_MESSAGES = { transportSettings: { maxMessageSize: 500_000 } };

let server: HostedServer;
let client: TestClient;

function record(card: string, start: bigint, codes: Int16Array, inputs = [0]): void {
  const block = blockOf(0, codes, ZERO + start);
  const scaling = { conversion: VOLTS, junction: NaN };
  const waveforms = inputs.map((input) => ({ block: { ...block, input }, scaling }));
  const triggerTime = ZERO + start + 2n * STEP;
  server.core.history.recordCapture(card, { triggerTime, details: {}, waveforms });
}

beforeAll(async () => {
  const folder = scratchFolder();
  const firstRelease = packageFile("test/history/fixtures/store-v1");
  cpSync(firstRelease, path.join(folder, "data"), { recursive: true });
  const live = {
    acquisition: { lastInput: 1, scanRateHz: 2000, liveIntervalMs: 20 },
    capture: { mode: "level", level: 9, scansBefore: 20, scansAfter: 30 },
    simulator: { signals: { 1: { kind: "counter" } } },
  };
  const idle = ["Card0", "Short", "Long"].map((name) => simulatedCard({ name, ...IDLE }));
  server = await hostServer(
    { cards: [...idle, simulatedCard({ name: "Live", ...live })] },
    { folder },
  );
  client = await connect(server.url);
  STARTS.forEach((start, at) => {
    const codes = Int16Array.of(at, 0, 0, at === 1 ? 32_767 : 0);
    record("Short", start, codes, at === 2 ? [0] : [0, 1]);
  });
  LENGTHS.forEach((length, at) =>
    record("Long", BigInt(at) * 200n * SECOND, ramp(at, length), [0, 1]),
  );
  await server.core.history.flush();
});
afterAll(() => client.close());

/** Each node's values, and how many responses they took. */
async function readAll(
  details: ua.ExtensionObject,
  paths: string[],
  reader = client,
  range?: string,
) {
  const values = paths.map((): ua.DataValue[] => []);
  let open = paths.map((each, at) => ({ at, point: undefined as Buffer | undefined }));
  let responses = 0;
  for (; open.length > 0; responses++) {
    const nodesToRead = open.map(({ at, point }) => ({
      nodeId: nodeId(paths[at]),
      continuationPoint: point,
      indexRange: new ua.NumericRange(range),
    }));
    const timestampsToReturn = ua.TimestampsToReturn.Both;
    const results = await historyRead(reader, details, [], { nodesToRead, timestampsToReturn });
    open = open.flatMap(({ at }, index) => {
      const { statusCode, continuationPoint: point } = results[index];
      expect(statusCode.name).toMatch(/^Good/);
      values[at].push(...valuesOf(results[index]));
      return point?.length ? { at, point } : [];
    });
  }
  return { values, responses };
}

async function read(details: ua.ExtensionObject, node: string, reader = client, range?: string) {
  return (await readAll(details, [node], reader, range)).values[0];
}

function lastTicks({ serverTimestamp, serverPicoseconds }: ua.DataValue): bigint {
  const stamp = { sourceTimestamp: serverTimestamp, sourcePicoseconds: serverPicoseconds };
  return sourceTicks(stamp as ua.DataValue);
}

const shown = (each: ua.DataValue) => [sourceTicks(each), each.statusCode.value, each.value.value];

test("history has a capture as it was live, under the number of its event", async () => {
  expect(await client.write("Live.Capture.TriggerNow", true)).toBe("BadInvalidState");
  await client.write("Live.Capture.Armed", true);
  await client.until("Live.Capture.Ready", ({ value }) => value.value);
  expect(await client.write("Live.Capture.TriggerNow", true)).toBe("Good");
  await client.until("Live.Capture.Count", ({ value }) => value.value === 1);
  for (const name of ["00", "01", "02", "Number"]) {
    const node = `Live.Capture.${name}`;
    expect((await client.history(node)).map(shown)).toEqual([shown(await client.read(node))]);
  }
  const [waveform] = await read(raw(0n, 9000n * SECOND), "Live.Capture.00");
  const trigger = sourceTicks(await client.read("Live.Capture.Number"));
  // 2 kHz, which the sample clock steers by far less than a thousandth.
  expect(Number(lastTicks(waveform) - sourceTicks(waveform)) / 49 / 5000).toBeCloseTo(1, 2);
  expect(Number(trigger - sourceTicks(waveform)) / 20 / 5000).toBeCloseTo(1, 2);
  expect(await client.value("Live.Capture.Number")).toBe(1);
});

test("a capture of the first release has its number and its waveforms", async () => {
  const all = [new Date(0), new Date(Date.UTC(2100, 0))] as const;
  const [number, ...others] = await client.history("Card0.Capture.Number", ...all);
  expect([number.value.value, others]).toEqual([1, []]);
  expect(shown(await client.read("Card0.Capture.Number"))).toEqual(shown(number));
  // 2.5 V on a scale from 1 to 5 V, and ten scans before the trigger.
  const [level] = await client.history("Card0.Capture.01", ...all);
  expect([...level.value.value]).toEqual(Array(30).fill(37.5));
  expect(sourceTicks(level)).toBeLessThan(sourceTicks(number));
});

test("a waveform has its worst sample's quality, and an input that was not captured is marked", async () => {
  const values = await read(EVERYTHING, "Short.Capture.01");
  expect(values.map(({ statusCode }) => statusCode.value)).toEqual([
    0, 0x40930600, 0x808d0000, 0, 0,
  ]);
  expect(values.map((each) => lastTicks(each) - sourceTicks(each))).toEqual(
    [3n, 3n, 0n, 3n, 3n].map((steps) => steps * STEP),
  );
});

test("an archive starts at the first sample, and its numbers at the first trigger", async () => {
  const startOf = async (name: string) =>
    (await client.value(`Short.Capture.${name}.HAConfiguration.StartOfArchive`)).getTime();
  expect([await startOf("00"), await startOf("Number")]).toEqual(
    [STARTS[0], STARTS[0] + 2n * STEP].map((offset) => dateAt(offset).getTime()),
  );
});

/** Part 11, 6.5.3.2 and table 1, for entries at these times. */
function expected(times: bigint[], start: bigint, end: bigint, withBounds: boolean): string[] {
  const isBack = end < start;
  const ordered = isBack ? times.toReversed() : times;
  const past = (time: bigint, mark: bigint) => (isBack ? mark - time : time - mark);
  const within = ordered.filter((time) => past(time, start) >= 0 && past(time, end) < 0);
  if (!withBounds) return within.map(String);
  const opening = ordered.findLast((time) => past(time, start) < 0) ?? `X${start}`;
  const closing = ordered.find((time) => past(time, end) >= 0) ?? `X${end}`;
  return [...(within[0] === start ? [] : [opening]), ...within, closing].map(String);
}

test.each([
  ["00", STARTS],
  ["Number", STARTS.map((start) => start + 2n * STEP)],
])(
  "any range of Capture.%s selects by the entries' own times, in pages of any size",
  async (name, times) => {
    const near = fc.constantFrom(-SECOND, -1n, 0n, 1n, STEP, 2n * STEP, 2n * STEP + 1n);
    const time = fc.tuple(fc.constantFrom(...STARTS), near).map(([start, shift]) => start + shift);
    const ranges = fc.asyncProperty(
      time,
      time,
      fc.nat(3),
      fc.boolean(),
      async (start, end, count, withBounds) => {
        fc.pre(start !== end);
        const values = await read(raw(start, end, count, withBounds), `Short.Capture.${name}`);
        const spelt = values.map(
          (each) =>
            (statusOf(each) === "BadBoundNotFound" ? "X" : "") + String(sourceTicks(each) - ZERO),
        );
        expect(spelt).toEqual(expected(times, start, end, withBounds));
      },
    );
    await fc.assert(ranges, { seed: 9111, numRuns: 60 });
  },
);

test("a count with one time gives the oldest or the newest", async () => {
  const numbers = async (details: ua.ExtensionObject) =>
    (await read(details, "Short.Capture.Number")).map(({ value }) => value.value);
  expect(await numbers(raw(0n, null, 2))).toEqual([1, 2]);
  expect(await numbers(raw(null, 99n * SECOND, 2))).toEqual([5, 4]);
  const [none] = await historyRead(client, raw(0n, SECOND), ["Short.Capture.00"]);
  expect(statusOf(none)).toBe("GoodNoData");
});

test("waveforms come whole, also one that is larger than a page, for several nodes at once", async () => {
  // node-opcua's own client takes no response of over 800 kB.
  const wire = await WireClient.connect(server.url);
  const historyRead = ({
    nodesToRead,
    timestampsToReturn,
    historyReadDetails,
  }: ua.HistoryReadRequest) =>
    wire.request("HistoryRead", { nodesToRead, timestampsToReturn, historyReadDetails });
  const session = { historyRead };
  const reader = { session, close: () => wire.close() } as unknown as TestClient;
  const { values, responses } = await readAll(
    EVERYTHING,
    ["Long.Capture.00", "Long.Capture.01", "Long.Capture.Number"],
    reader,
  );
  await reader.close();
  expect(responses).toBeGreaterThan(2);
  expect(values.pop()!.map(({ value }) => value.value)).toEqual([1, 2, 3, 4]);
  for (const waveforms of values) {
    expect(waveforms.map(statusOf)).toEqual(LENGTHS.map(() => "Good"));
    expect(waveforms.map(({ value }) => value.value.length)).toEqual(LENGTHS);
    waveforms.forEach(({ value }, first) => {
      const isWrong = (volts: number, at: number) => volts !== Math.fround(rampVolts(first + at));
      expect(value.value.findIndex(isWrong)).toBe(-1);
    });
  }
});

test("one that no message of the client holds says so, and can be read in parts", async () => {
  const reader = await connect(server.url, SMALL_MESSAGES);
  const values = await read(EVERYTHING, "Long.Capture.00", reader);
  expect(values.map(statusOf)).toEqual(["Good", "Good", "BadResponseTooLarge", "Good"]);
  expect(lastTicks(values[2]) - sourceTicks(values[2])).toBe(599_999n * STEP);
  const parts = await read(EVERYTHING, "Long.Capture.00", reader, "599998:700000");
  await reader.close();
  const absent = "BadIndexRangeNoData";
  expect(parts.map(statusOf)).toEqual([absent, absent, "Good", absent]);
  expect([...parts[2].value.value]).toEqual([rampVolts(600_000), rampVolts(600_001)]);
});

test.each(["00", "Number"])("nothing is computed from Capture.%s", async (name) => {
  const times = { startTime: dateAt(0n), endTime: dateAt(SECOND) };
  const aggregateType = [ua.resolveNodeId(ua.AggregateFunction.Average)];
  const asked = [
    new ua.ReadProcessedDetails({ ...times, aggregateType }),
    new ua.ReadAtTimeDetails({ reqTimes: [times.endTime] }),
  ];
  const results = await Promise.all(
    asked.map((each) => historyRead(client, each, [`Short.Capture.${name}`])),
  );
  expect(results.flat().map(statusOf)).toEqual([
    "BadAggregateNotSupported",
    "BadHistoryOperationUnsupported",
  ]);
});
