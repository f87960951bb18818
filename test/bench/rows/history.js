import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { ENCRYPTED, ticksAfter, withoutDecoding } from "../support/client.js";
import { CountingClient } from "../support/counting-client.js";
import { afterRow, runFolder, scratchFolder } from "../support/processes.js";
import { figure, interleave, median, milliseconds, target } from "../support/report.js";
import { connectForRow, startOurs, startPeer } from "../support/servers.js";
import { dataFolderWith, DAY_SECONDS, firstSeconds, voltsAt } from "../support/stores.js";
import { RATE_HZ, SERIES, START, TICKS_PER_SAMPLE } from "../support/stores.js";

const RAW_SECONDS = 80;
/** One page. All 80 s would take asyncua minutes. */
const ASYNCUA_SECONDS = 8;
const WARM_UP_ROUNDS = 2;

export async function history({ rounds = 9, stores = runFolder }) {
  const ours = await startOurs({ dataDir: dataFolderWith(DAY_SECONDS, stores) });
  ours.client.trustIn(ours.dataDir);
  const plain = { url: ours.url, client: ours.client, seconds: RAW_SECONDS };
  const encrypted = { ...plain, client: await connectForRow(ours.url, ENCRYPTED) };
  const servers = {
    "pci9111-opcua": plain,
    open62541: await filledPeer("open62541", RAW_SECONDS),
    "node-opcua": await filledPeer("node-opcua", RAW_SECONDS),
    asyncua: await filledPeer("asyncua", ASYNCUA_SECONDS),
  };
  const all = { ...servers, "pci9111-opcua, encrypted": encrypted };
  for (const [name, contender] of Object.entries(all)) await checkValues(name, contender);

  const rates = await compare("counting", await withCountingClients(servers), rounds);
  const ratio = (peer) => median(rates["pci9111-opcua"]) / median(rates[peer]);
  target("raw history against open62541", ratio("open62541"), "×", { least: 1.5 });
  const byRound = rates["pci9111-opcua"].map((rate, round) => rate / rates.open62541[round]);
  figure("the same, round by round", byRound, "×");
  figure("raw history against node-opcua", ratio("node-opcua"), "×");
  figure("raw history against asyncua", ratio("asyncua"), "×");
  // The counting client cannot decrypt.
  await withoutDecoding(() => compare("node-opcua's, skipping", { plain, encrypted }, rounds));
  await compare("node-opcua's, decoding", all, 1, 0);
}

async function compare(clientKind, contenders, rounds, warmUpRounds = WARM_UP_ROUNDS) {
  const entries = Object.entries(contenders);
  const timers = Object.fromEntries(entries.map(([name, peer]) => [name, () => rateOf(peer)]));
  await interleave(warmUpRounds, timers);
  const rates = await interleave(rounds, timers);
  for (const [name] of entries) figure(`${name} (${clientKind})`, rates[name], "million values/s");
  return rates;
}

async function withCountingClients(servers) {
  const counted = {};
  for (const [name, server] of Object.entries(servers)) {
    const client = await CountingClient.connect(server.url);
    afterRow(() => client.drop());
    counted[name] = { ...server, client };
  }
  return counted;
}

export async function filledPeer(name, seconds) {
  const file = path.join(scratchFolder(), "values");
  const values = Float64Array.from({ length: seconds * RATE_HZ }, (_, index) => voltsAt(index));
  writeFileSync(file, values);
  const { url, client } = await startPeer(name, "history", file);
  return { url, client, seconds, node: `ns=1;s=${SERIES}` };
}

async function rateOf({ client, seconds, node = SERIES }) {
  const count = seconds * RATE_HZ;
  const read = async () => assert.equal(await client.readRaw(node, firstSeconds(seconds)), count);
  return count / (await milliseconds(read)) / 1000;
}

async function checkValues(name, { client, seconds, node = SERIES }) {
  const onPage = (values, first) =>
    values.forEach((entry, place) => {
      assert.equal(entry.value.value, voltsAt(first + place), `${name} gave a wrong value`);
      const ticks = (first + place) * TICKS_PER_SAMPLE;
      assert.equal(ticksAfter(START, entry), ticks, `${name} gave a wrong time`);
    });
  assert.equal(await client.readRaw(node, firstSeconds(seconds), { onPage }), seconds * RATE_HZ);
}
