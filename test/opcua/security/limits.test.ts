// One server with small limits and every concession to old clients.
import { afterAll, afterEach, beforeAll, describe, expect, test } from "@jest/globals";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { AttributeIds, MessageSecurityMode, SecurityPolicy } from "node-opcua-client";
import { UserNameIdentityToken, UserTokenType } from "node-opcua";
import { makeCertificate } from "../../security/pki.js";
import { byHand } from "../../support/request.js";
import { scratchFolder } from "../../support/scratch.js";
import { blocksOf, itemOn, rampCard, Subscriber } from "../../support/subscriber.js";
import { waitFor } from "../../support/wait.js";
import { WireClient } from "../../support/wire-client.js";
import { hostServer } from "../../support/hosted-server.js";
import { rigAround, PASSWORD, type Rig } from "./rig.js";

const LIMITS = {
  sessions: 5,
  subscriptionsPerSession: 2,
  itemsPerSession: 20,
  itemsPerWaveform: 2,
  items: 30,
  queueValues: 90_000,
  operationsPerCall: 50,
  messageSize: "1MB",
};
const RAMP = "Card0.AI.00.Block";
const GAIN = "ns=2;s=Card0.AI.Gain";
const SESSION_COUNT = "i=2277";

let rig: Rig;
let own;
/** Subscribed throughout. Whatever the other clients do, it must lose nothing. */
let bystander: Subscriber;
const wires: WireClient[] = [];

async function wire(options = {}) {
  const client = await WireClient.connect(rig.server.url, options);
  wires.push(client);
  return client;
}

const statuses = (results) => results.map(({ statusCode }) => statusCode.name);
const many = (count: number, make) => Array.from({ length: count }, (_, at) => make(at));
const plainItems = (count: number) => many(count, (at) => itemOn(GAIN, at));

async function letPass(samples: number) {
  const total = () => bystander.client.value("ns=2;s=Card0.Acquisition.SamplesAcquired");
  const start = await total();
  await waitFor("samples", async () => (await total()) > start + samples);
}

beforeAll(async () => {
  const folder = scratchFolder();
  own = await makeCertificate("daq", { daysLeft: 5 });
  writeFileSync(path.join(folder, "daq.pem"), own.certificate.toString());
  writeFileSync(path.join(folder, "daq.key"), own.keyPem, { mode: 0o600 });
  const security = {
    anonymous: "observer",
    allowUnencrypted: true,
    allowOldPolicies: true,
    certificate: { file: "daq.pem", key: "daq.key" },
  };
  rig = await rigAround(
    await hostServer({ security, cards: [rampCard()], limits: LIMITS }, { folder }),
  );
  bystander = await Subscriber.start(await WireClient.connect(rig.server.url), [RAMP]);
});

afterEach(async () => {
  await Promise.all(wires.splice(0).map((client) => client.close().catch(() => undefined)));
  await rig.closeClients();
  await bystander.publish();
  expect(bystander.breaks).toBe(0);
});

afterAll(async () => {
  expect(bystander.samples).toBeGreaterThan(0);
  await bystander.client.close();
  expect(await rig.server.stop()).toBe(0);
});

describe("concessions", () => {
  test("the user's own certificate is served, and its expiry is in the log ahead", async () => {
    const [endpoint] = await rig.endpoints();
    expect(endpoint.serverCertificate).toEqual(own.certificate.raw);
    expect(endpoint.server.applicationUri).toBe(own.uri);
    await rig.logged(/warn .*daq\.pem expires on \d{4}-\d\d-\d\d\. Get a new one/);
  });

  test("an old policy works, with a warning", async () => {
    const client = await rig.login("operator", { securityPolicy: SecurityPolicy.Basic256 });
    expect(await client.write("Card0.DO.00", true)).toBe("Good");
    await rig.logged(/warn .*security\.allowOldPolicies .* weak/);
  });

  test("without encryption, a password is taken encrypted and refused in clear", async () => {
    const open = { securityMode: MessageSecurityMode.None, securityPolicy: SecurityPolicy.None };
    expect(await (await rig.login("operator", open)).write("Card0.DO.00", false)).toBe("Good");

    const client = await wire();
    const offers = client.identities.filter(
      ({ tokenType }) => tokenType === UserTokenType.UserName,
    );
    expect(offers).not.toHaveLength(0);
    for (const { policyId, securityPolicyUri } of offers) {
      expect(securityPolicyUri).toMatch(/#(Basic|Aes)/);
      const clear = { policyId, userName: "operator", password: Buffer.from(PASSWORD) };
      await expect(client.activate(new UserNameIdentityToken(clear))).rejects.toThrow(/^Bad/);
    }
  });
});

describe("past a limit, the client gets its status and the log names the setting", () => {
  test("sessions: those whose links have dropped make room when they time out", async () => {
    const others = await Promise.all(many(4, () => wire({ sessionTimeout: 10_000 })));
    for (const client of others) client.drop();
    await expect(wire()).rejects.toThrow("BadTooManySessions");
    await rig.logged(/127.0.0.1 with BadTooManySessions. See limits.sessions/);
    await waitFor("them to end", async () => (await bystander.client.value(SESSION_COUNT)) === 1);
    expect(await (await wire()).value(GAIN)).toBe(1);
  });

  test("subscriptions", async () => {
    const client = await wire();
    await Promise.all(many(2, () => Subscriber.start(client, [])));
    await expect(Subscriber.start(client, [])).rejects.toThrow("BadTooManySubscriptions");
    await rig.logged(/See limits.subscriptionsPerSession/);
  });

  test("items, in a session and in all", async () => {
    const client = await wire();
    await (await Subscriber.start(client, [])).monitor(plainItems(19));
    const second = await Subscriber.start(client, []);
    const tooMany = "BadTooManyMonitoredItems";
    expect(statuses(await second.monitor(plainItems(2)))).toEqual(["Good", tooMany]);
    await rig.logged(/See limits.itemsPerSession/);

    const other = await Subscriber.start(await wire(), []);
    const results = await other.monitor(plainItems(10));
    expect(statuses(results)).toEqual([...many(9, () => "Good"), tooMany]);
    await rig.logged(/See limits.items\./);
  });

  test("items on one waveform, of which a deleted one frees its place", async () => {
    const subscriber = await Subscriber.start(await wire(), [RAMP, RAMP, RAMP]);
    expect(statuses(subscriber.results)).toEqual(["Good", "Good", "BadTooManyMonitoredItems"]);
    await rig.logged(/See limits.itemsPerWaveform/);
    const monitoredItemIds = [subscriber.results[0].monitoredItemId];
    const request = { subscriptionId: subscriber.id, monitoredItemIds };
    await subscriber.client.request("DeleteMonitoredItems", request);
    expect(statuses(await subscriber.monitor([itemOn(RAMP)]))).toEqual(["Good"]);
  });

  test("a transfer counts against the session that takes it", async () => {
    const [from, to] = [byHand(await rig.login("observer")), byHand(await rig.login("observer"))];
    const transfer = async ({ id }: Subscriber) =>
      statuses((await to.request("TransferSubscriptions", { subscriptionIds: [id] })).results)[0];
    const small = await Subscriber.start(from, [RAMP, RAMP]);
    const large = await Subscriber.start(
      from,
      many(18, () => GAIN),
    );
    const own = await Subscriber.start(
      to,
      many(3, () => GAIN),
    );
    expect(await transfer(large)).toBe("BadTooManyMonitoredItems");
    expect(await transfer(small)).toBe("Good");
    expect(statuses(await own.monitor([itemOn(RAMP)]))).toEqual(["BadTooManyMonitoredItems"]);
    expect(await transfer(large)).toBe("BadTooManySubscriptions");
  });

  test("queues are revised down, on the card's nodes and on the standard ones", async () => {
    const { results } = await Subscriber.start(await wire(), [RAMP, "i=2256"]);
    expect(results.map(({ revisedQueueSize }) => revisedQueueSize)).toEqual([90_000, 100]);
  });

  test.each([
    ["Read", "nodesToRead", { nodeId: GAIN }],
    ["Write", "nodesToWrite", { nodeId: GAIN }],
    ["Browse", "nodesToBrowse", { nodeId: GAIN }],
    ["Call", "methodsToCall", { objectId: GAIN, methodId: GAIN }],
    ["RegisterNodes", "nodesToRegister", GAIN],
    ["TranslateBrowsePathsToNodeIds", "browsePaths", { startingNode: GAIN }],
  ])("operations in one %s", async (service, field, operation) => {
    const client = await wire();
    const ask = (count: number) =>
      client.request(service, { [field]: many(count, () => operation) });
    await ask(50);
    await expect(ask(51)).rejects.toThrow("BadTooManyOperations");
    await rig.logged(/See limits.operationsPerCall/);
  });

  test("a message too large ends its own connection", async () => {
    const client = await WireClient.connect(rig.server.url);
    const nodesToRead = many(30, () => ({ nodeId: `ns=2;s=${"x".repeat(40_000)}` }));
    await expect(client.request("Read", { nodesToRead })).rejects.toThrow(/TooLarge|closed/);
    await client.closed;
    await rig.logged(/Dropped the connection from 127.0.0.1: .* larger than limits.messageSize/);
    const again = await WireClient.open(rig.server.url);
    await again.resume(client);
    wires.push(again);
  });

  test("a megabyte without a login ends its own connection", async () => {
    const client = await WireClient.open(rig.server.url);
    const ask = () => client.request("FindServers", { serverUris: ["x".repeat(600_000)] });
    await ask();
    await expect(ask()).rejects.toThrow("closed");
    await rig.logged(/Dropped the connection from 127.0.0.1: it sent a megabyte without logging/);
  });

  test("the limits are published", async () => {
    // MaxSessions, MaxMonitoredItems, MaxSubscriptionsPerSession and MaxNodesPerRead.
    const ids = [24095, 24097, 24098, 11705];
    const values = await Promise.all(ids.map((id) => bystander.client.value(`i=${id}`)));
    expect(values).toEqual([5, 30, 2, 50]);
  });
});

test("of 150 unacknowledged messages, a resumed session gets the last again but not the first", async () => {
  const first = await WireClient.connect(rig.server.url);
  const { subscriptionId } = await first.request("CreateSubscription", {
    requestedPublishingInterval: 10,
    requestedLifetimeCount: 60_000,
    maxNotificationsPerPublish: 10,
    publishingEnabled: true,
  });
  const subscriber = new Subscriber(first, subscriptionId, [RAMP]);
  await subscriber.monitor([itemOn("Card0.AI.00.Sample")]);
  let last;
  while (subscriber.taken.length < 150) last = await subscriber.publish({ acknowledge: false });
  first.drop();

  subscriber.client = await WireClient.open(rig.server.url);
  wires.push(subscriber.client);
  await subscriber.client.resume(first);
  const again = await subscriber.republish(subscriber.taken.at(-1));
  expect(again.toString()).toBe(last.notificationMessage.toString());
  await expect(subscriber.republish(subscriber.taken[0])).rejects.toThrow("BadMessageNotAvailable");
  expect((await subscriber.publish()).values).toHaveLength(10);
  expect(subscriber.breaks).toBe(0);
});

test("a backlog of blocks fits a client's 256 kB messages, plain and encrypted", async () => {
  const small = { maxMessageSize: 256 * 1024, maxChunkCount: 5 };
  const encrypted = byHand(await rig.login("observer", { transportSettings: small }));
  const subscribers = [
    await Subscriber.start(await wire(small), blocksOf().slice(0, 13)),
    await Subscriber.start(encrypted, blocksOf()),
  ];
  await letPass(300_000);
  for (const subscriber of subscribers) {
    let replies = 1;
    while ((await subscriber.publish()).moreNotifications) replies++;
    expect(replies).toBeGreaterThan(3);
    expect(subscriber.samples).toBeGreaterThan(200_000);
    expect(subscriber.breaks).toBe(0);
  }
});

test("an item with an index range gets that part of each block", async () => {
  const subscriber = await Subscriber.start(await wire(), []);
  const itemToMonitor = { nodeId: `ns=2;s=${RAMP}`, attributeId: AttributeIds.Value };
  await subscriber.monitor([
    { ...itemOn(RAMP), itemToMonitor: { ...itemToMonitor, indexRange: "2:4" } },
  ]);
  const values = [];
  while (values.length < 3) values.push(...(await subscriber.publish()).values);
  expect(new Set(values.map(({ value }) => value.value.length))).toEqual(new Set([3]));
});
