// The messages of all subscribers refer to one array for each block. Each must still get its own.
import { afterEach, expect, test } from "@jest/globals";
import { TimestampsToReturn, type DataValue } from "node-opcua-client";
import { sourceTicks } from "../../support/client.js";
import { hostServer } from "../../support/hosted-server.js";
import { simulatedCard } from "../../support/server.js";
import { itemOn, Subscriber } from "../../support/subscriber.js";
import { waitFor } from "../../support/wait.js";
import { WireClient } from "../../support/wire-client.js";
import { useRig } from "../security/rig.js";

const BLOCK = "Card0.AI.00.Block";
const [OVERFLOW, SEMANTICS_CHANGED] = [0x480, 0x4000];
const { Source, Server } = TimestampsToReturn;

const rig = useRig(() => {
  const acquisition = { lastInput: 0, scanRateHz: 6250 };
  const simulator = { signals: { 0: { kind: "counter" } } };
  return hostServer({ cards: [simulatedCard({ acquisition, simulator })] });
});
const clients: WireClient[] = [];
afterEach(() => Promise.all(clients.splice(0).map((client) => client.close())));

/** It publishes only when told. */
async function subscribe({ timestampsToReturn = Source, indexRange = "", queueSize = 1000 } = {}) {
  clients.push(await WireClient.connect(rig().server.url));
  const subscriber = await Subscriber.start(clients.at(-1), []);
  const item = itemOn(BLOCK, 0, queueSize);
  await subscriber.client.request("CreateMonitoredItems", {
    subscriptionId: subscriber.id,
    timestampsToReturn,
    itemsToCreate: [
      indexRange ? { ...item, itemToMonitor: { ...item.itemToMonitor, indexRange } } : item,
    ],
  });
  return subscriber;
}

/** An encrypted client that is first to get each block, and keeps up. */
async function startLeader() {
  const client = await rig().login("engineer");
  await client.until(BLOCK, ({ statusCode }) => !statusCode.isBad());
  const { values } = await client.monitor(BLOCK);
  const takeMore = async (count: number) => {
    const now = sourceTicks(await client.read(BLOCK));
    const later = () => values.filter((each) => sourceTicks(each) > now);
    await waitFor(`${count} more blocks`, () => later().length >= count);
  };
  return { client, values, takeMore };
}

const samplesOf = ({ value }: DataValue): number[] => Array.from(value.value ?? []);
const has = (bits: number) => (value: DataValue) => (value.statusCode.value & bits) === bits;

/** The counter rises by one code with each sample, until it wraps. */
function stepsOf(value: DataValue): Set<number> {
  const samples = samplesOf(value);
  const steps = samples.slice(1).map((volts, at) => volts - samples[at]);
  return new Set(steps.filter((step) => step >= 0));
}

test("clients that differ in security, timestamps, range and queue get the same blocks", async () => {
  const leader = await startLeader();
  const subscribers = [
    await subscribe(),
    await subscribe({ timestampsToReturn: Server }),
    await subscribe({ indexRange: "10:19" }),
    await subscribe({ indexRange: "10:409" }),
    await subscribe({ queueSize: 2 }),
  ];
  await leader.takeMore(5);
  const [plain, byServerTime, few, many, short] = await Promise.all(
    subscribers.map(async (each) => (await each.publish()).values as DataValue[]),
  );
  await leader.takeMore(2);

  const blocks = new Map(leader.values.map((each) => [sourceTicks(each), samplesOf(each)]));
  const blockOf = (value: DataValue) => blocks.get(sourceTicks(value))!;
  for (const each of [...plain, ...short]) expect(samplesOf(each)).toEqual(blockOf(each));
  for (const each of few) expect(samplesOf(each)).toEqual(blockOf(each).slice(10, 20));
  for (const each of many) expect(samplesOf(each)).toEqual(blockOf(each).slice(10, 410));
  for (const each of byServerTime) {
    expect([each.sourceTimestamp, each.serverTimestamp]).toEqual([null, expect.any(Date)]);
    expect([...blocks.values()]).toContainEqual(samplesOf(each));
  }
  for (const values of [plain, byServerTime, few, many]) {
    expect(values.length).toBeGreaterThan(2);
    expect(values.filter(has(OVERFLOW))).toEqual([]);
  }
  expect(short.map(has(OVERFLOW))).toEqual([true, false]);
});

test("after a change of scale, a waiting block and a republished one are still in the old scale", async () => {
  const leader = await startLeader();
  const gain = await leader.client.value("Card0.AI.Gain");
  const [waiting, unacknowledged] = [await subscribe(), await subscribe()];
  await leader.takeMore(3);
  const sent = await unacknowledged.publish({ acknowledge: false });
  const newGain = gain === 1 ? 2 : 1;
  expect(await leader.client.write("Card0.AI.Gain", newGain)).toBe("Good");
  await waitFor("the new scale", () => leader.values.some(has(SEMANTICS_CHANGED)));
  await leader.takeMore(3);

  const again = await unacknowledged.republish(sent.notificationMessage.sequenceNumber);
  expect(unacknowledged.take(again)).toEqual(sent.values);
  const values: DataValue[] = (await waiting.publish()).values;
  const [oldStep, newStep] = [gain, newGain].map((each) => 10 / 32_768 / each);
  const change = values.findIndex((each) => stepsOf(each).has(newStep));
  const [before, after] = [values.slice(0, change), values.slice(change)];
  const stepsIn = (part: DataValue[]) => new Set(part.flatMap((each) => [...stepsOf(each)]));
  expect([stepsIn(before), stepsIn(after)]).toEqual([new Set([oldStep]), new Set([newStep])]);
  // The range changes at once, so the last samples of the old gain may carry the bit.
  expect(values.filter(has(SEMANTICS_CHANGED))).toHaveLength(1);
  expect(values.findIndex(has(SEMANTICS_CHANGED))).toBeLessThanOrEqual(change);
});
