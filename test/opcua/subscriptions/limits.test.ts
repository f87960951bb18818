// What subscriptions may hold, beyond the limits that test/opcua/security/limits.test.ts covers.
import { afterEach, beforeAll, describe, expect, test } from "@jest/globals";
import { constructEventFilter } from "node-opcua";
import { hostServer, type HostedServer } from "../../support/hosted-server.js";
import { itemOn, Subscriber } from "../../support/subscriber.js";
import { waitFor } from "../../support/wait.js";
import { WireClient } from "../../support/wire-client.js";

const WORD = "Card0.DO.Word";
const ALL_DIAGNOSTICS = "i=2290";
const limits = {
  sessions: 3,
  subscriptionsPerSession: 2,
  itemsPerSession: 6,
  items: 8,
  itemsPerWaveform: 2,
};

let server: HostedServer;
const clients: WireClient[] = [];

beforeAll(async () => void (server = await hostServer({ limits })));
afterEach(() => Promise.all(clients.splice(0).map((client) => client.close())));

async function subscribe(paths: string[]): Promise<Subscriber> {
  clients.push(await WireClient.connect(server.url));
  return Subscriber.start(clients.at(-1), paths);
}

async function leaveBehind(itemCount: number): Promise<number> {
  const { client, id } = await subscribe(Array(itemCount).fill(WORD));
  await client.request("CloseSession", { deleteSubscriptions: false });
  clients.pop()!.drop();
  return id;
}

async function existing({ client }: Subscriber, ids: number[]): Promise<number[]> {
  const all = (await client.value(ALL_DIAGNOSTICS)).map(({ subscriptionId }) => subscriptionId);
  return ids.filter((id) => all.includes(id));
}

const statuses = (results) => results.map(({ statusCode }) => statusCode.name);

test("no more sessions leave subscriptions behind than may be open", async () => {
  const left = [];
  for (let count = 0; count < 5; count++) left.push(await leaveBehind(0));
  expect(await existing(await subscribe([]), left)).toEqual(left.slice(2));
});

test("the oldest that was left behind gives its items to a live session", async () => {
  const left = [await leaveBehind(4), await leaveBehind(4)];
  const live = await subscribe([WORD, WORD]);
  expect(statuses(live.results)).toEqual(["Good", "Good"]);
  expect(await existing(live, left)).toEqual(left.slice(1));
});

test("an item that is refused for another reason takes nothing from them", async () => {
  const left = [await leaveBehind(4), await leaveBehind(4)];
  const live = await subscribe(["Nothing"]);
  expect(await existing(live, left)).toEqual(left);
});

test("a list of diagnostics counts as an array node", async () => {
  const subscriber = await subscribe([]);
  const results = await subscriber.monitor(Array(3).fill(itemOn(ALL_DIAGNOSTICS)));
  expect(statuses(results)).toEqual(["Good", "Good", "BadTooManyMonitoredItems"]);
});

test("a subscription has no more links than a session has items", async () => {
  const { client, id: subscriptionId, results } = await subscribe(Array(5).fill(WORD));
  const ids = results.map(({ monitoredItemId }) => monitoredItemId);
  async function linkOthersTo(triggeringItemId: number) {
    const linksToAdd = ids.filter((id) => id !== triggeringItemId);
    const request = { subscriptionId, triggeringItemId, linksToAdd };
    return (await client.request("SetTriggering", request)).addResults.map(({ name }) => name);
  }
  await linkOthersTo(ids[0]);
  const full = "BadResourceUnavailable";
  expect(await linkOthersTo(ids[1])).toEqual(["Good", "Good", full, full]);
});

test("a request whose connection has dropped takes no message", async () => {
  const first = await WireClient.connect(server.url);
  const { subscriptionId } = await first.request("CreateSubscription", {
    requestedPublishingInterval: 10,
    requestedMaxKeepAliveCount: 10_000,
    publishingEnabled: true,
  });
  const subscriber = new Subscriber(first, subscriptionId, []);
  await subscriber.monitor([itemOn("Card0.DO.05")]);
  await subscriber.publish();
  subscriber.publish().catch(() => undefined);
  await first.value(ALL_DIAGNOSTICS);
  first.drop();

  subscriber.client = await WireClient.open(server.url);
  clients.push(subscriber.client);
  await subscriber.client.resume(first);
  const value = { value: { dataType: "Boolean", value: true } };
  const nodesToWrite = [{ nodeId: "ns=2;s=Card0.DO.05", attributeId: 13, value }];
  await subscriber.client.request("Write", { nodesToWrite });
  await waitFor("the message to wait", async () => {
    const all = await subscriber.client.value(ALL_DIAGNOSTICS);
    return all.find((each) => each.subscriptionId === subscriptionId).latePublishRequestCount > 1;
  });
  expect((await subscriber.publish()).values.map((each) => each.value.value)).toEqual([true]);
});

test("one request modifies an item on a list only once", async () => {
  const { client, id: subscriptionId, results } = await subscribe([ALL_DIAGNOSTICS, WORD]);
  const itemsToModify = [...results, ...results].map(({ monitoredItemId }) => ({
    monitoredItemId,
  }));
  const request = { subscriptionId, timestampsToReturn: 0, itemsToModify };
  const modified = await client.request("ModifyMonitoredItems", request);
  expect(statuses(modified.results)).toEqual(["Good", "Good", "BadTooManyOperations", "Good"]);
});

test("a read that repeats a structure gets each attribute and range as if it were alone", async () => {
  const { client } = await subscribe([]);
  const [list, name] = [13, 3].map((attributeId) => ({ nodeId: ALL_DIAGNOSTICS, attributeId }));
  const nodesToRead = [
    list,
    name,
    { ...list, indexRange: "99" },
    { ...list, nodeId: "i=2261" },
    list,
  ];
  const { results } = await client.request("Read", { nodesToRead });
  expect(results.slice(1, 4).map(({ value }) => value.value?.name ?? value.value)).toEqual([
    "SubscriptionDiagnosticsArray",
    null,
    "pci9111-opcua",
  ]);
  expect(results[4].value.value).toEqual(results[0].value.value);
});

test("a read repeats only so many of a list's structures, and any number of other values", async () => {
  const { client } = await subscribe([]);
  const first = { nodeId: ALL_DIAGNOSTICS, attributeId: 13, indexRange: "0" };
  const others = Array(1002).fill({ nodeId: "i=2255", attributeId: 13 });
  const nodesToRead = [...Array(1002).fill(first), ...others];
  const found = statuses((await client.request("Read", { nodesToRead })).results);
  expect(found).toEqual(Array(2004).fill("Good").with(1001, "BadTooManyOperations"));
});

describe("a session with many items", () => {
  let roomy: HostedServer;
  beforeAll(
    async () => void (roomy = await hostServer({ limits: { queueBytesPerSession: "1MB" } })),
  );

  async function start(paths: string[]): Promise<Subscriber> {
    clients.push(await WireClient.connect(roomy.url));
    return Subscriber.start(clients.at(-1), paths);
  }

  test.each([
    ["GetMonitoredItems", "i=2253", "i=11492", "Good"],
    ["ResendData", "i=2253", "i=12873", "Good"],
    ["ConditionRefresh", "i=2782", "i=3875", "BadNothingToDo"],
  ])("cannot repeat %s without end in one request", async (_name, objectId, methodId, status) => {
    const { client, id } = await start(Array(1000).fill(WORD));
    const call = { objectId, methodId, inputArguments: [{ dataType: "UInt32", value: id }] };
    const many = await client.request("Call", { methodsToCall: Array(101).fill(call) });
    expect(statuses(many.results)).toEqual([...Array(100).fill(status), "BadTooManyOperations"]);
    const later = await client.request("Call", { methodsToCall: [call] });
    expect(statuses(later.results)).toEqual([status]);
  });

  test("shows each of many subscriptions that come at once, unless it has gone again", async () => {
    const subscriber = await start([]);
    const { client } = subscriber;
    const made = await Promise.all(Array.from({ length: 30 }, () => Subscriber.start(client, [])));
    const ids = made.map(({ id }) => id);
    await client.request("DeleteSubscriptions", { subscriptionIds: ids.slice(10, -1) });
    await waitFor("the last", async () => (await existing(subscriber, ids.slice(-1))).length > 0);
    expect(await existing(subscriber, ids)).toEqual([...ids.slice(0, 10), ids.at(-1)]);
  });

  test("has room for only so many clauses in its event filters", async () => {
    const subscriber = await start([]);
    const { client, id: subscriptionId } = subscriber;
    function itemWith(count: number) {
      const filter = constructEventFilter(["Message"]);
      filter.selectClauses = Array(count).fill(filter.selectClauses![0]);
      const itemToMonitor = { nodeId: "i=2253", attributeId: 12 };
      return { ...itemOn(WORD), itemToMonitor, requestedParameters: { filter } };
    }
    const results = await subscriber.monitor([...Array(9).fill(1000), 500, 500, 1].map(itemWith));
    expect(statuses(results)).toEqual([...Array(11).fill("Good"), "BadOutOfMemory"]);
    const { monitoredItemId } = results[10];
    const itemsToModify = [501, 499].map((count) => ({ monitoredItemId, ...itemWith(count) }));
    const request = { subscriptionId, timestampsToReturn: 0, itemsToModify };
    const modified = await client.request("ModifyMonitoredItems", request);
    expect(statuses(modified.results)).toEqual(["BadOutOfMemory", "Good"]);
    expect(statuses(await subscriber.monitor([itemWith(1)]))).toEqual(["Good"]);
  });
});
