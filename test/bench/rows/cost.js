// What acquiring and recording 100 kS/s costs.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { ticksAfter } from "../support/client.js";
import { bytesBelow, exactCpuSeconds, megabytes } from "../support/processes.js";
import { figure, interleave, median, target } from "../support/report.js";
import { cardOf, defaultCard, startOurs, startPeer } from "../support/servers.js";

const SAMPLES_PER_SECOND = 100_000;
/** Until the compiler has settled, and node-opcua's history is full. */
const WARM_UP_SECONDS = 60;

export async function cpu({ seconds = 5, rounds = 5 }) {
  const [ours, peer] = await Promise.all([startOurs(), startPeer("node-opcua", "stream")]);
  const acquired = () => ours.client.value("Card0.Acquisition.SamplesAcquired");
  // Each rests while the other works, and each is charged for the samples that it took.
  async function ourShare(length) {
    await ours.client.write("Card0.Acquisition.Running", true);
    await sleep(500);
    const [samples, before] = [await acquired(), exactCpuSeconds(ours.pid)];
    await sleep(length * 1000);
    const used = exactCpuSeconds(ours.pid) - before;
    const taken = (await acquired()) - samples;
    await ours.client.write("Card0.Acquisition.Running", false);
    return (100 * used) / (taken / SAMPLES_PER_SECOND);
  }
  async function peerShare(length) {
    const before = exactCpuSeconds(peer.pid);
    peer.say(length);
    await peer.line(/^done/);
    return (100 * (exactCpuSeconds(peer.pid) - before)) / length;
  }
  await Promise.all([ourShare(WARM_UP_SECONDS), peerShare(WARM_UP_SECONDS)]);
  const shares = await interleave(rounds, {
    ours: () => ourShare(seconds),
    peer: () => peerShare(seconds),
  });
  assert.equal(await ours.client.value("Card0.Acquisition.SamplesLost"), 0);
  figure("pci9111-opcua, to disk, with the simulator", shares.ours, "% of a core");
  figure("node-opcua, the last 10 s in memory", shares.peer, "% of a core");
  figure("node-opcua's memory", megabytes(peer.pid), "MB");
  target("CPU against node-opcua", median(shares.ours) / median(shares.peer), "×", { most: 0.07 });
}

export async function disk({ seconds = 300 }) {
  const [noise, usual] = await Promise.all([
    bytesPerSample(cardOf({ kind: "noise", noiseVolts: 5 }), seconds),
    bytesPerSample(defaultCard(), seconds),
  ]);
  target("disk, full-scale noise", noise, "bytes a sample", { most: 2.2 });
  target("disk, default signals", usual, "bytes a sample", { most: 1.2 });
}

/** Of the whole data folder after a stop. A restart must give back what a subscriber saw live. */
async function bytesPerSample(card, seconds) {
  const SERIES = "Card0.AI.15.Sample";
  const { client, dataDir, stop } = await startOurs({ cards: [card] });
  const startTime = new Date(Date.now() + 1000);
  const endTime = new Date(startTime.getTime() + Math.min(seconds * 500, 10_000));
  const plain = (entry) => `${ticksAfter(startTime, entry)} ${entry.value.value}`;
  const live = [];
  await client.subscribe([SERIES], (_, entry) => {
    const time = entry.sourceTimestamp;
    if (time >= startTime && time < endTime) live.push(plain(entry));
  });
  await sleep(seconds * 1000);
  await client.write("Card0.Acquisition.Running", false);
  const samples = await client.value("Card0.Acquisition.SamplesAcquired");
  await client.close();
  await stop();
  const bytes = bytesBelow(dataDir);

  const again = await startOurs({ cards: [card], dataDir });
  let stored = [];
  const onPage = (values) => (stored = stored.concat(values.map(plain)));
  await again.client.readRaw(SERIES, { startTime, endTime }, { onPage });
  assert(live.length > 0 && stored.join() === live.join(), "History differs from the live samples");
  return bytes / samples;
}

export async function memory({ seconds = 900 }) {
  const { pid, client } = await startOurs();
  const quarters = [];
  for (let quarter = 1; quarter <= 4; quarter++) {
    const sizes = [];
    while (sizes.length < seconds / 4) sizes.push(await sleep(1000).then(() => megabytes(pid)));
    figure(`quarter ${quarter} of ${seconds} s`, sizes, "MB");
    quarters.push(median(sizes));
  }
  assert(
    (await client.value("Card0.Acquisition.SamplesAcquired")) >=
      seconds * SAMPLES_PER_SECOND * 0.99,
  );
  assert.equal(await client.value("Card0.Acquisition.SamplesLost"), 0);
  assert.equal(await client.value("Server.History.Recording"), true);
  target("peak memory, start-up included", megabytes(pid, "VmHWM"), "MB", { most: 220 });
  target("memory, last quarter against second", quarters[3] / quarters[1], "×", { most: 1.02 });
}
