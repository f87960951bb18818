import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { withoutDecoding } from "../support/client.js";
import { cpuPercent, megabytes, runFolder } from "../support/processes.js";
import { figure, interleave, median, milliseconds, target } from "../support/report.js";
import { defaultCards, INPUTS, startOurs } from "../support/servers.js";
import { dataFolderWith, DAY_SECONDS, firstSeconds, SERIES } from "../support/stores.js";

const WARM_UP_MS = 10_000;

export async function cards({ seconds = 20 }) {
  const [one, ten] = [await runCards(1, seconds), await runCards(10, seconds)];
  for (const key of Object.keys(one)) {
    target(`${key}, ten cards against one`, ten[key] / one[key], "×", { most: 10 });
  }
}

async function runCards(count, seconds) {
  const settings = defaultCards(count);
  const { client, pid, startMs, stop } = await startOurs({ cards: settings });
  await sleep(WARM_UP_MS);
  const cost = { CPU: await cpuPercent(pid, seconds), memory: megabytes(pid), "start-up": startMs };
  figure(`${count} × 100 kS/s: CPU`, cost.CPU, "% of a core");
  figure(`${count} × 100 kS/s: memory`, cost.memory, "MB");
  figure(`${count} × 100 kS/s: start-up`, startMs / 1000, "s");
  for (const { name } of settings) await client.write(`${name}.Acquisition.Running`, false);
  let samples = 0;
  for (const { name } of settings) samples += await checkAllStored(client, name);
  figure(`${count} × 100 kS/s: acquired, and all found in history`, samples, "samples");
  await client.close();
  await stop();
  return cost;
}

async function checkAllStored(client, card) {
  assert.equal(await client.value(`${card}.Acquisition.SamplesLost`), 0);
  const range = { startTime: new Date(0), endTime: new Date(Date.now() + 60_000) };
  let stored = 0;
  for (const input of INPUTS) {
    const read = () => client.readRaw(`${card}.AI.${input}.Sample`, range);
    // The stop left one gap entry.
    stored += (await withoutDecoding(read)) - 1;
  }
  assert.equal(stored, await client.value(`${card}.Acquisition.SamplesAcquired`));
  return stored;
}

export async function growth({ rounds = 3, stores = runFolder }) {
  const results = await interleave(rounds, {
    "2.4 hours": () => costOfHistory(DAY_SECONDS / 10, stores),
    "24 hours": () => costOfHistory(DAY_SECONDS, stores),
  });
  // Start-up is to stay the same; a tenth more is within its spread.
  const limits = { "start-up": 1.1, "trend of it all": 10, "raw read of 80 s": 10, memory: 10 };
  for (const [key, most] of Object.entries(limits)) {
    const [short, long] = Object.entries(results).map(([name, costs]) => {
      const values = costs.map((cost) => cost[key]);
      figure(`${name}: ${key}`, values, key === "memory" ? "MB" : "ms");
      return median(values);
    });
    target(`${key}, with ten times the history`, long / short, "×", { most });
  }
}

async function costOfHistory(seconds, stores) {
  const ours = await startOurs({ dataDir: dataFolderWith(seconds, stores) });
  const { client } = ours;
  const readRaw = () => withoutDecoding(() => client.readRaw(SERIES, firstSeconds(80)));
  const cost = {
    "start-up": ours.startMs,
    "trend of it all": await milliseconds(() => client.readTrend(SERIES, firstSeconds(seconds))),
    "raw read of 80 s": await milliseconds(readRaw),
    memory: megabytes(ours.pid),
  };
  await client.close();
  await ours.stop();
  return cost;
}
