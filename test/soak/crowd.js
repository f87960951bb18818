// The soak's clients. Each is one visit, which throws if the server lets it down.
// `pause(least, most)` waits for some seconds, but not past the end of the round.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import path from "node:path";
import { blocksOf, Subscriber } from "../support/subscriber.js";
import { WireClient } from "../support/wire-client.js";

const { OPCUACertificateManager, OPCUAClient, UserTokenType } = await import("node-opcua");

const GAIN = "ns=2;s=Card0.AI.Gain";
const VALUES = blocksOf().map((block) => block.replace("Block", "Value"));
/** What a client that vanishes leaves behind ends after this. */
const BRIEF_MS = 10_000;
const MESSAGE_LIMIT = 16e6;

async function publishWhile(subscriber, pausing) {
  let isOver = false;
  void pausing.then(() => (isOver = true));
  do await subscriber.publish();
  while (!isOver);
}

function soundClients(url) {
  async function screen(pause) {
    const client = await WireClient.connect(url);
    await publishWhile(await Subscriber.start(client, VALUES, { intervalMs: 500 }), pause(5, 30));
    await client.close();
  }
  async function scope(pause) {
    const client = await WireClient.connect(url);
    const subscriber = await Subscriber.start(client, ["Card0.AI.03.Sample"], { intervalMs: 200 });
    await publishWhile(subscriber, pause(2, 10));
    await client.close();
    assert.equal(subscriber.breaks, 0, "samples were missing");
  }
  async function historian() {
    const client = await WireClient.connect(url);
    const range = { startTime: new Date(1), endTime: new Date(), numValuesPerNode: 2000 };
    const { values } = await client.historyPage("ns=2;s=Card0.AI.07.Sample", range);
    await client.close();
    assert.equal(values.length, 2000, "the page was short");
  }
  return [
    [14, screen],
    [4, scope],
    [5, historian],
  ];
}

function faultyClients(url) {
  const connectBriefly = () => WireClient.connect(url, { sessionTimeout: BRIEF_MS });
  const subscribeBriefly = (client) =>
    Subscriber.start(client, blocksOf(), { lifetimeMs: BRIEF_MS });

  async function stalling(pause) {
    const client = await WireClient.connect(url);
    await Subscriber.start(client, blocksOf());
    await pause(20, 120);
    await client.close();
  }
  async function vanishing(pause) {
    const client = await connectBriefly();
    await publishWhile(await subscribeBriefly(client), pause(1, 3));
    client.drop();
  }
  async function deaf(pause) {
    const client = await connectBriefly();
    const subscriber = await subscribeBriefly(client);
    client.socket.pause();
    for (let asked = 0; asked < 50; asked++) subscriber.publish().catch(() => undefined);
    await pause(5, 20);
    client.drop();
  }
  async function cutOff(pause) {
    const client = await connectBriefly();
    const bytes = client.bytesOf("Read", { nodesToRead: Array(3000).fill({ nodeId: GAIN }) });
    client.socket.write(bytes.subarray(0, 1 + Math.floor(Math.random() * (bytes.length - 1))));
    await pause(1, 8);
    client.drop();
  }
  async function oversized(pause) {
    const client = await connectBriefly();
    const nodesToRead = Array(170).fill({ nodeId: `ns=2;s=${"x".repeat(MESSAGE_LIMIT / 160)}` });
    await assert.rejects(client.request("Read", { nodesToRead }), /TooLarge|closed/);
    client.drop();
    await pause(5, 15);
  }
  return [
    [6, stalling],
    [5, vanishing],
    [4, deaf],
    [5, cutOff],
    [2, oversized],
  ];
}

async function encryptedClients(server) {
  const clientCertificateManager = new OPCUACertificateManager({
    rootFolder: path.join(server.folder, "client"),
    automaticallyAcceptUnknownCertificate: true,
    disableFileWatchers: true,
  });
  const options = {
    clientCertificateManager,
    securityMode: "SignAndEncrypt",
    securityPolicy: "Basic256Sha256",
    connectionStrategy: { maxRetry: 0 },
    defaultTransactionTimeout: 60_000,
  };
  await clientCertificateManager.initialize();
  const first = OPCUAClient.create(options);
  await first.createDefaultCertificate();
  const user = { type: UserTokenType.UserName, userName: "hmi", password: randomUUID() };
  server.run(["cert", "trust", first.certificateFile]);
  server.run(["user", "add", user.userName, "--role", "operator"], user.password);

  async function operator(pause) {
    const client = OPCUAClient.create(options);
    await client.connect(server.url);
    const session = await client.createSession(user);
    const value = { value: { dataType: "Int32", value: Math.floor(Math.random() * 65_536) } };
    const status = await session.write({ nodeId: "ns=2;s=Card0.DO.Word", attributeId: 13, value });
    await pause(2, 10);
    await session.close();
    await client.disconnect();
    assert.equal(status.name, "Good");
  }
  return [[5, operator]];
}

export async function crowdFor(server) {
  const { url } = server;
  const kinds = [...soundClients(url), ...faultyClients(url), ...(await encryptedClients(server))];
  return kinds.flatMap(([count, visit]) => Array(count).fill(visit));
}
