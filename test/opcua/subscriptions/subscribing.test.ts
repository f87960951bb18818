import { afterAll, beforeAll, beforeEach, expect, test } from "@jest/globals";
import {
  AttributeIds,
  DataChangeFilter,
  DataChangeTrigger,
  DeadbandType,
  MonitoringMode,
  TimestampsToReturn,
  type DataValue,
} from "node-opcua-client";
import { connect, nodeId, sourceTicks, type TestClient } from "../../support/client.js";
import { hostServer, type HostedServer } from "../../support/hosted-server.js";
import { simulatedCard } from "../../support/server.js";
import { waitFor } from "../../support/wait.js";

let server: HostedServer;
let client: TestClient;
const RAMP = "Card0.AI.00.Sample";
const OVERFLOW = 0x480;

beforeAll(async () => {
  const acquisition = { lastInput: 15, scanRateHz: 6250 };
  const simulator = { signals: { 0: { kind: "counter" } } };
  const cards = [
    simulatedCard({ acquisition, simulator }),
    simulatedCard({ name: "Other", simulator }),
    simulatedCard({ name: "Spare", simulator }),
  ];
  server = await hostServer({ cards, limits: { queueBytesPerSession: "4MB" } });
  client = await connect(server.url);
  await client.until(RAMP, ({ statusCode }) => !statusCode.isBad());
});

beforeEach(() => client.until("Other.AI.03.Value", ({ statusCode }) => statusCode.isGood()));

afterAll(async () => {
  await client.close();
  expect(await server.stop()).toBe(0);
});

const codeOf = (volts: number) => Math.round((volts * 32768) / 10);
const stepsOf = (codes: number[]) => codes.slice(1).map((code, at) => (code - codes[at]) & 0xffff);
const rampSteps = (values: DataValue[]) => stepsOf(values.map(({ value }) => codeOf(value.value)));

async function collect(path: string, count: number, parameters = {}) {
  const { values, item, subscription } = await client.monitor(path, parameters);
  await waitFor(`${count} values of ${path}`, () => values.length >= count);
  await subscription.terminate();
  return { values, result: item.result! };
}

/** A subscription that publishes only when asked, as for a client that has stalled. */
async function byHand(owner: TestClient, paths: string[], maxNotificationsPerPublish = 0) {
  const session = owner.session;
  const { subscriptionId } = await session.createSubscription({
    requestedPublishingInterval: 50,
    requestedLifetimeCount: 60_000,
    requestedMaxKeepAliveCount: 20,
    maxNotificationsPerPublish,
    publishingEnabled: true,
  });
  const { results } = await session.createMonitoredItems({
    subscriptionId,
    timestampsToReturn: TimestampsToReturn.Source,
    itemsToCreate: paths.map((path, clientHandle) => ({
      itemToMonitor: { nodeId: nodeId(path), attributeId: AttributeIds.Value },
      monitoringMode: MonitoringMode.Reporting,
      requestedParameters: {
        clientHandle,
        samplingInterval: 0,
        queueSize: 1e9,
        discardOldest: true,
      },
    })),
  });
  const received: DataValue[][] = paths.map(() => []);
  async function publish() {
    const response = await new Promise((resolve, reject) =>
      session.publish({}, (error, result) => (error ? reject(error) : resolve(result))),
    );
    const items = response.notificationMessage.notificationData.flatMap(
      (data) => data.monitoredItems,
    );
    for (const { clientHandle, value } of items) received[clientHandle].push(value);
    return { count: items.length, more: response.moreNotifications };
  }
  return { results, received, publish };
}

async function letPass(samples: number) {
  const total = "Card0.Acquisition.SamplesAcquired";
  const start = await client.value(total);
  await client.until(total, ({ value }) => value.value > start + samples);
}

const blocksOf = (count: number) =>
  Array.from({ length: count }, (_, input) => `Card0.AI.${String(input).padStart(2, "0")}.Block`);

test("interval 0 gives every sample, in order, 160 µs apart", async () => {
  const { values, result } = await collect(RAMP, 8000);
  expect([result.revisedSamplingInterval, result.revisedQueueSize]).toEqual([0, 100_000]);
  expect(new Set(rampSteps(values))).toEqual(new Set([1]));
  const ticks = values.map(sourceTicks);
  expect(new Set(ticks.slice(1).map((time, at) => time - ticks[at]))).toEqual(new Set([1600n]));
});

test("with a queue of 10, exactly the values after a loss carry the Overflow bit", async () => {
  const { values } = await collect(RAMP, 50, { queueSize: 10 });
  const marked = values
    .slice(1)
    .map(({ statusCode }) => (statusCode.value & OVERFLOW) === OVERFLOW);
  expect(marked).toEqual(rampSteps(values).map((step) => step !== 1));
  expect(marked).toContain(true);
});

test("a longer interval thins the samples to that spacing", async () => {
  const { values, result } = await collect(RAMP, 6, { samplingInterval: 80 });
  expect(result.revisedSamplingInterval).toBe(80);
  for (const step of rampSteps(values).slice(1)) expect(step * 0.16).toBeGreaterThanOrEqual(79.9);
});

test("a steady input repeats on Sample and Block, and is silent on Value", async () => {
  const calm = await client.monitor("Card0.AI.05.Value");
  await collect("Card0.AI.05.Block", 3);
  await collect("Card0.AI.05.Sample", 1000);
  expect(calm.values).toHaveLength(1);
  await calm.subscription.terminate();
});

test.each([
  ["an absolute", DeadbandType.Absolute, 0.1, 328],
  ["a percent", DeadbandType.Percent, 1, 656],
])(
  "%s deadband is measured from the last value sent",
  async (_, deadbandType, deadbandValue, codes) => {
    const filter = new DataChangeFilter({
      trigger: DataChangeTrigger.StatusValue,
      deadbandType,
      deadbandValue,
    });
    const { values } = await collect(RAMP, 6, { filter });
    // Where the ramp clips and wraps, its status changes, and that always passes.
    const isGood = (at: number) =>
      values[at].statusCode.isGood() && values[at + 1].statusCode.isGood();
    expect(new Set(rampSteps(values).filter((_, at) => isGood(at)))).toEqual(new Set([codes]));
  },
);

test("a percent deadband without a range is refused", async () => {
  const filter = new DataChangeFilter({ deadbandType: DeadbandType.Percent, deadbandValue: 1 });
  const { item } = await client.monitor("Card0.DI.Word", { filter });
  expect(item.statusCode.name).toBe("BadDeadbandFilterInvalid");
});

test.each([
  ["Other.AI.02.Value", "Other.Simulator.AI.02", 5, 5],
  ["Other.AO.Value", "Other.AO.Value", -5, -5],
  ["Other.DO.07", "Other.DO.07", true, true],
  ["Other.DI.01", "Other.Simulator.DI", 2, true],
  ["Other.Acquisition.Overruns", "Other.Simulator.Overrun", true, 1],
  ["Other.Acquisition.Running", "Other.Acquisition.Running", false, false],
])("%s reports its first value and its change", async (path, cause, written, expected) => {
  const { values, subscription } = await client.monitor(path);
  await waitFor("the first value", () => values.length > 0);
  expect(values[0].value.value).not.toBe(expected);
  expect(await client.write(cause, written)).toBe("Good");
  await waitFor("the change", () => values.at(-1)!.value.value === expected);
  await subscription.terminate();
  await client.write("Other.Acquisition.Running", true);
});

test("a subscriber sees an overrun as Bad_DataLost, at the time that history gives it", async () => {
  const { values, subscription } = await client.monitor("Spare.AI.00.Sample");
  await waitFor("samples", () => values.at(-1)?.statusCode.isGood());
  await client.write("Spare.Simulator.Overrun", true);
  const gap = await waitFor("the gap", () =>
    values.find((v) => v.statusCode.name === "BadDataLost"),
  );
  await waitFor("samples after it", () => values.at(-1)!.statusCode.isGood());
  await subscription.terminate();
  const stored = await client.history("Spare.AI.00.Sample");
  expect(sourceTicks(stored.findLast((v) => v.statusCode.name === "BadDataLost")!)).toBe(
    sourceTicks(gap),
  );
  expect(sourceTicks(gap) - sourceTicks(values[values.indexOf(gap) - 1])).toBe(10_000n);
});

test("a change of gain sets SemanticsChanged on one notification", async () => {
  const { values, subscription } = await client.monitor("Other.AI.03.Sample");
  await waitFor("samples", () => values.length > 0);
  await client.write("Other.AI.Gain", 4);
  await client.until("Other.AI.03.Value", ({ statusCode }) => statusCode.isGood());
  const marked = () => values.filter(({ statusCode }) => statusCode.value & 0x4000);
  await waitFor(
    "the mark, and more",
    () => marked().length > 0 && values.at(-200) && !marked().includes(values.at(-1)!),
  );
  expect(marked()).toHaveLength(1);
  await subscription.terminate();
  await client.write("Other.AI.Gain", 1);
});

test("an item can be disabled, enabled and given another queue", async () => {
  const { values, item, subscription } = await client.monitor(RAMP, { queueSize: 1 });
  await item.setMonitoringMode(MonitoringMode.Disabled);
  expect((await item.modify({ samplingInterval: 0, queueSize: 50_000 })).revisedQueueSize).toBe(
    50_000,
  );
  await letPass(20_000);
  values.length = 0;
  await item.setMonitoringMode(MonitoringMode.Reporting);
  await waitFor("samples", () => values.length > 2000);
  expect(new Set(rampSteps(values))).toEqual(new Set([1]));
  await subscription.terminate();
});

test("a backlog reaches a client with small messages in several replies, unbroken", async () => {
  const small = await connect(server.url, {
    transportSettings: { maxMessageSize: 256 * 1024, maxChunkCount: 8 },
  });
  const { received, publish } = await byHand(small, blocksOf(16));
  await letPass(200_000);
  expect((await publish()).more).toBe(true);
  while ((await publish()).more);
  expect(received[0].length).toBeGreaterThanOrEqual(20);
  expect(
    new Set(stepsOf(received[0].flatMap(({ value }) => [...value.value].map(codeOf)))),
  ).toEqual(new Set([1]));
  await small.close();
});

test("the client's limit on notifications counts each sample", async () => {
  const limited = await connect(server.url);
  const { received, publish } = await byHand(limited, [RAMP, "Card0.AI.01.Sample"], 100);
  await letPass(20_000);
  for (let turn = 0; turn < 6; turn++) {
    expect((await publish()).count).toBe(100);
    // A publishing interval passes while the next message is staged.
    await letPass(10_000);
  }
  expect(new Set(rampSteps(received[0]))).toEqual(new Set([1]));
  expect(received[1].length).toBeGreaterThan(0);
  await limited.close();
});

test("a client that stops publishing is held to its budget, and another loses nothing", async () => {
  const stalled = await connect(server.url);
  const { received, publish } = await byHand(stalled, [
    ...blocksOf(16),
    ...blocksOf(16),
    ...blocksOf(16),
    ...blocksOf(16),
  ]);
  const { values, subscription } = await client.monitor(RAMP);
  await letPass(350_000);
  await publish();
  expect(received[0][0].statusCode.value & OVERFLOW).toBe(OVERFLOW);
  expect(new Set(rampSteps(values))).toEqual(new Set([1]));
  await subscription.terminate();
  await stalled.close();
});
