// What subscriptions may hold, beyond the limits that test/opcua/security/limits.test.ts covers.
import { afterEach, beforeAll, expect, test } from "@jest/globals";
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
