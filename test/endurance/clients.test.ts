// Long loads on one server at full rate, beside a witness that must lose nothing.
import { afterAll, afterEach, beforeAll, expect, test } from "@jest/globals";
import { connect, type TestClient } from "../support/client.js";
import { probeIn } from "../support/held.js";
import { scratchFolder } from "../support/scratch.js";
import { startServer, type RunningServer } from "../support/server.js";
import { blocksOf, rampCard, Subscriber } from "../support/subscriber.js";
import { longTest } from "../support/tier.js";
import { waitFor } from "../support/wait.js";
import { WireClient } from "../support/wire-client.js";

const RAMP = "Card0.AI.00.Sample";
const SESSION_COUNT = "i=2277";
const SUBSCRIPTION_COUNT = "i=2285";
const RATE = 6250;
const QUEUE_MB = 1;
const PATIENCE_MS = 900_000;

let server: RunningServer;
let held: () => Promise<{ liveMB: number; descriptors: number }>;
let witness: Subscriber;
let silent: TestClient;
let watching: Promise<void>;
let isOver = false;

const read = (nodeId: string) => witness.client.value(nodeId);

beforeAll(async () => {
  const folder = scratchFolder();
  const probe = probeIn(folder);
  const limits = { queueBytesPerSession: `${QUEUE_MB}MB`, queueValues: 1e6, messageSize: "1MB" };
  server = await startServer({ cards: [rampCard()], limits }, { folder, ...probe });
  held = () => probe.heldBy(server.child);
  silent = await connect(server.url);
  // Its queue holds a minute, so that the test's own pauses cost it nothing.
  witness = await Subscriber.start(await WireClient.connect(server.url), [RAMP]);
  watching = (async () => {
    while (!isOver) await witness.publish();
  })();
});

afterEach(async () => {
  await letPass(0.1);
  expect(witness.breaks).toBe(0);
  expect(await read("ns=2;s=Card0.Acquisition.SamplesLost")).toBe(0);
});

afterAll(async () => {
  isOver = true;
  await watching;
  expect(await server.stop()).toBe(0);
});

async function letPass(seconds: number) {
  const goal = witness.samples + seconds * RATE;
  await waitFor(`${seconds} s of samples`, () => witness.samples >= goal, PATIENCE_MS);
}

async function visit() {
  const client = await WireClient.connect(server.url);
  await Subscriber.start(client, ["Card0.AI.01.Value"]);
  const range = { startTime: new Date(1), endTime: new Date(), numValuesPerNode: 10 };
  const { values, next } = await client.historyPage(`ns=2;s=${RAMP}`, range);
  expect([values.length, next?.length > 0]).toEqual([10, true]);
  await client.close();
}

async function visits(count: number) {
  let left = count;
  const visitor = async () => {
    while (left-- > 0) await visit();
  };
  await Promise.all(Array.from({ length: 4 }, visitor));
}

test(
  "a client that never publishes holds no more than its budget",
  async () => {
    await letPass(2);
    const client = await WireClient.connect(server.url);
    const stalled = await Subscriber.start(client, blocksOf());
    // The blocks take 0.4 MB a second, so this fills the budget, and then offers it 8 MB more.
    await letPass(3);
    const full = await held();
    await letPass(20);
    expect((await held()).liveMB - full.liveMB).toBeLessThan(4 * QUEUE_MB);
    const [first] = (await stalled.publish()).values;
    expect(first.statusCode.hasOverflowBit).toBe(true);
    await client.close();
  },
  PATIENCE_MS,
);

test("a client that asks for samples and does not read them is dropped", async () => {
  const client = await WireClient.connect(server.url);
  const samples = blocksOf().map((block) => block.replace("Block", "Sample"));
  const deaf = await Subscriber.start(client, samples, { intervalMs: 200 });
  client.socket.pause();
  for (let asked = 0; asked < 90; asked++) deaf.publish().catch(() => undefined);
  await waitFor("the log's line", () => server.output.stderr.includes("has stopped reading"));
  client.drop();
  const again = await WireClient.open(server.url);
  await again.resume(client);
  await again.close();
});

test("the subscriptions of clients that vanish are freed when their lifetime ends", async () => {
  async function vanish() {
    const client = await WireClient.connect(server.url);
    await Subscriber.start(client, blocksOf(), { lifetimeMs: 10_000 });
    await letPass(1);
    // This message of 0.4 MB is kept for Republish.
    await client.request("Publish");
    await client.request("CloseSession", { deleteSubscriptions: false });
    client.drop();
  }
  const before = await held();
  await Promise.all(Array.from({ length: 40 }, vanish));
  await waitFor("their end", async () => (await read(SUBSCRIPTION_COUNT)) === 1);
  expect((await held()).liveMB - before.liveMB).toBeLessThan(4);
});

longTest(
  "5,000 visits that subscribe and leave a history read open leave nothing behind",
  async () => {
    await visits(1000);
    const before = await held();
    await visits(4000);
    const after = await held();
    // 1 kB kept for each visit would show.
    expect(after.liveMB - before.liveMB).toBeLessThan(4);
    expect(after.descriptors - before.descriptors).toBeLessThan(10);
    // The witness's, and the silent client's session.
    expect([await read(SESSION_COUNT), await read(SUBSCRIPTION_COUNT)]).toEqual([2, 1]);
  },
  PATIENCE_MS,
);

longTest("after a minute of samples, a client that said nothing is still connected", async () => {
  await waitFor("a minute of samples", () => witness.samples >= 60 * RATE, 110_000);
  expect(await silent.status("Card0.DO.Word")).toBe("Good");
});
