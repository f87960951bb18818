import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { packageFile } from "../../../dist/common/package.js";
import { startCluster } from "../../brokers/cluster.js";
import { afterRow, bytesBelow, childPids, cpuSeconds, freePort } from "../support/processes.js";
import { scratchFolder, until } from "../support/processes.js";
import { figure, target } from "../support/report.js";
import { defaultCards, startOurs } from "../support/servers.js";

const BACKLOG_CARDS = 10;
const LIVE_SECONDS = 15;

export async function kafka({ seconds = 30 }) {
  execFileSync("bash", [packageFile("test/brokers/prepare.sh")], { stdio: "inherit" });
  const [dataDir, brokers] = await Promise.all([recordBacklog(seconds), startBrokers()]);
  const ours = await startOurs({ dataDir, kafka: { brokers: brokers.addresses } });
  const status = (name) => ours.client.value(`Server.Kafka.${name}`);
  const brokerPids = childPids().filter((pid) => pid !== ours.pid);

  /** Taken just as the count of records changes, since it is shown only now and then. */
  async function snapshot() {
    const before = await status("RecordsSent");
    let records;
    await until("more records", async () => (records = await status("RecordsSent")) > before);
    return {
      seconds: performance.now() / 1000,
      records,
      serverCpu: cpuSeconds(ours.pid),
      brokerCpu: brokerPids.reduce((sum, pid) => sum + cpuSeconds(pid), 0),
      // Each broker holds a replica of everything.
      bytes: bytesBelow(path.join(brokers.folder, "log-0"), ".log"),
      lag: await status("LagSeconds"),
    };
  }

  const behind = [];
  let latest;
  while ((latest = await snapshot()).lag > 3) {
    behind.push(latest);
    assert(behind.length < 10 * seconds, "The backlog does not shrink");
  }
  assert(behind.length > 2, "The backlog drained too soon to be timed: give more --seconds");
  const drain = ratesBetween(behind[0], behind.at(-1));
  const caughtUp = await snapshot();
  await sleep(LIVE_SECONDS * 1000);
  const live = ratesBetween(caughtUp, await snapshot());
  assert.equal(await ours.client.value("Card0.Acquisition.SamplesLost"), 0);

  for (const [name, rates] of Object.entries({ "one card, live": live, draining: drain })) {
    figure(`${name}: records`, rates.records, "a second");
    figure(`${name}: log of one replica`, rates.bytes / 1e6, "MB/s");
    figure(`${name}: server`, 100 * rates.serverCpu, "% of a core");
    figure(`${name}: three brokers together`, 100 * rates.brokerCpu, "% of a core");
  }
  figure("draining: timed for", behind.at(-1).seconds - behind[0].seconds, "s");
  // Records differ a hundredfold in size, so the lesser of the two ratios counts.
  const ratio = Math.min(drain.records / live.records, drain.bytes / live.bytes);
  target("backlog against the live rate", ratio, "×", { least: 10 });
}

function ratesBetween(first, last) {
  const rate = (key) => [key, (last[key] - first[key]) / (last.seconds - first.seconds)];
  return Object.fromEntries(Object.keys(first).map(rate));
}

/** Ten cards record in a minute what one would in an outage of ten. */
async function recordBacklog(seconds) {
  const { client, dataDir, stop } = await startOurs({ cards: defaultCards(BACKLOG_CARDS) });
  await client.close();
  await sleep(seconds * 1000);
  await stop();
  return dataDir;
}

async function startBrokers() {
  const [folder, ports] = [scratchFolder(), new Set()];
  while (ports.size < 9) ports.add(await freePort());
  const cluster = await startCluster(folder, [...ports]);
  afterRow(() => cluster.kill(0, 1, 2));
  return { folder, addresses: cluster.brokers };
}
