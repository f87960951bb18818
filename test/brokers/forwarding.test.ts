import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { packageFile } from "../../server/common/package.js";
import { connect, sourceTicks, type TestClient } from "../support/client.js";
import { freePort, scratchFolder } from "../support/scratch.js";
import { simulatedCard, startServer } from "../support/server.js";
import { longTest } from "../support/tier.js";
import { waitFor } from "../support/wait.js";
import { ACCOUNT, startCluster } from "./cluster.js";

const SERIES = "Card0.AI.00.Sample";
const PATIENCE_MS = 240_000;
let cluster;

beforeAll(async () => {
  const ports = new Set<number>();
  while (ports.size < 9) ports.add(await freePort());
  cluster = await startCluster(scratchFolder(), [...ports]);
}, PATIENCE_MS);
afterAll(() => cluster?.kill(0, 1, 2));

async function startSite(site: string, folder?: string) {
  const card = simulatedCard({
    acquisition: { lastInput: 15, scanRateHz: 6250 },
    simulator: { signals: { 0: { kind: "counter" } } },
  });
  const kafka = { brokers: cluster.brokers, site, maxLagSeconds: 5 };
  const server = await startServer({ cards: [card], kafka }, { folder, patienceMs: PATIENCE_MS });
  return { site, server, client: await connect(server.url) };
}

function until(client: TestClient, name: string, check: (value) => boolean) {
  const probe = async () => check(await client.value(`Server.Kafka.${name}`));
  return waitFor(`${name} to pass ${check}`, probe, PATIENCE_MS);
}

async function forwardsMore({ client }: { client: TestClient }) {
  const before = await client.value("Server.Kafka.RecordsSent");
  await until(client, "RecordsSent", (sent) => sent > before + 2000);
}

/** What the example consumer, on librdkafka, makes of the topic. */
async function consumedLines(): Promise<string[]> {
  const { stdout } = await promisify(execFile)(
    packageFile(".cache/venv-brokers/bin/python"),
    [packageFile("docs/examples/kafka_consumer.py"), cluster.brokers.join(","), SERIES],
    { maxBuffer: 1e9, timeout: PATIENCE_MS },
  );
  return stdout.trimEnd().split("\n");
}

type Site = Awaited<ReturnType<typeof startSite>>;

/** Stops the sites, whose every sample and gap must then be in the topic. */
async function expectHistoryInTopic(sites: Site[], gapsDue: number[], leastSamples: number) {
  const stored = new Map<string, string[]>();
  for (const { client } of sites) {
    expect(await client.value("Card0.Acquisition.SamplesLost")).toBe(0);
    expect((await client.call("Card0.Acquisition.Stop")).status).toBe("Good");
  }
  for (const { site, client } of sites) {
    const lines = (await client.history(SERIES)).map((entry) =>
      entry.statusCode.name === "BadDataLost"
        ? "gap"
        : `${sourceTicks(entry)},${entry.value.value}`,
    );
    stored.set(site, lines);
  }
  const gaps = [...stored.values()].map((lines) => lines.filter((line) => line === "gap").length);
  expect(gaps).toEqual(gapsDue);

  const total = [...stored.values()].reduce((sum, lines) => sum + lines.length, 0);
  const consumed = await waitFor(
    "the topic to hold everything",
    async () => {
      const lines = (await consumedLines()).filter((line) => stored.has(line.split(",")[0]));
      return lines.length >= total ? lines : undefined;
    },
    PATIENCE_MS,
  );
  for (const [site, expected] of stored) {
    const rebuilt = consumed
      .map((line) => line.split(","))
      .filter(([from]) => from === site)
      .map(([, time, value]) => (time === "gap" ? "gap" : `${time},${Number(value)}`));
    expect(expected.length).toBeGreaterThan(leastSamples);
    expect(rebuilt).toHaveLength(expected.length);
    expect(rebuilt.find((line, at) => line !== expected[at])).toBeUndefined();
  }
  for (const { client, server } of sites) {
    await client.close();
    expect(await server.stop()).toBe(0);
  }
}

test(
  "a server's counter arrives whole",
  async () => {
    const site = await startSite("east");
    await forwardsMore(site);
    await expectHistoryInTopic([site], [1], 6250);
  },
  PATIENCE_MS,
);

longTest(
  "three servers' counters arrive whole through the death of a broker, of all, and of a server",
  async () => {
    const sites = await Promise.all(["north", "south", "west"].map((name) => startSite(name)));
    await Promise.all(sites.map(forwardsMore));
    await cluster.kill(0);
    await Promise.all(sites.map(forwardsMore));

    const heldUp = () => sites[0].server.output.stderr.split("Forwarding is interrupted").length;
    await until(sites[0].client, "Connected", Boolean);
    const linesBefore = heldUp();
    await cluster.kill(1, 2);
    for (const { client } of sites) {
      await until(client, "Connected", (connected) => !connected);
      await until(client, "LagSeconds", (lag) => lag > 10);
    }
    expect(heldUp()).toBe(linesBefore + 1);
    await cluster.start(0, 1, 2);
    await Promise.all(sites.map(forwardsMore));

    await sites[2].client.close();
    await sites[2].server.stop("SIGKILL");
    sites[2] = await startSite("west", sites[2].server.folder);
    await forwardsMore(sites[2]);

    await expectHistoryInTopic(sites, [1, 1, 2], 62_500);
  },
  3 * PATIENCE_MS,
);

test.each([
  ["the right password is let in", ACCOUNT.password, "Connected", Boolean],
  [
    "a wrong password is named as the problem",
    "wrong-secret",
    "Problem",
    (text) => /authenticat/i.test(text),
  ],
])(
  "over TLS, %s, and no password reaches the log",
  async (_, password, point, check) => {
    const sasl = { mechanism: "PLAIN", username: ACCOUNT.username, passwordVariable: "SECRET" };
    const kafka = {
      brokers: cluster.secureBrokers,
      topicPrefix: "tls",
      tls: { ca: cluster.ca },
      sasl,
    };
    const server = await startServer({ kafka }, { env: { SECRET: password } });
    const client = await connect(server.url);
    await until(client, point, check);
    await client.close();
    expect(await server.stop()).toBe(0);
    expect(server.output.stderr).not.toContain(password);
  },
  PATIENCE_MS,
);
