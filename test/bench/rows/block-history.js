// Stored samples into an ordinary client's array: from our blocks, and from a peer's single values.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { TimestampsToReturn } from "node-opcua-client";
import { packageFile } from "../../../dist/common/package.js";
import { nodeId, ticksAfter } from "../support/client.js";
import { launch, runFolder, scratchFolder } from "../support/processes.js";
import { figure, interleave, median, target } from "../support/report.js";
import { startOurs } from "../support/servers.js";
import { dataFolderWith, DAY_SECONDS, firstSeconds, voltsAt } from "../support/stores.js";
import { RATE_HZ, SERIES, START, TICKS_PER_SAMPLE } from "../support/stores.js";
import { filledPeer } from "./history.js";

const BLOCK = SERIES.replace(/Sample$/, "Block");
const SECONDS = 80;
const script = (name) => packageFile(`test/bench/peers/${name}`);
const CLIENTS = {
  "node-opcua": {
    command: process.execPath,
    file: script("node-opcua-reader.js"),
    seconds: SECONDS,
  },
  // It decodes single values ten times more slowly, so it reads fewer.
  asyncua: {
    command: packageFile(".cache/venv-bench/bin/python"),
    file: script("asyncua_reader.py"),
    seconds: SECONDS / 4,
  },
};

export async function blockHistory({ rounds = 15, stores = runFolder }) {
  const ours = await startOurs({ dataDir: dataFolderWith(DAY_SECONDS, stores) });
  await checkTimes(ours.client);
  const servers = {
    "pci9111-opcua": { url: ours.url, node: BLOCK },
    open62541: await filledPeer("open62541", SECONDS),
  };
  for (const name of Object.keys(CLIENTS)) await compare(name, servers, rounds);
}

async function compare(client, servers, rounds) {
  const readers = {};
  for (const [name, server] of Object.entries(servers)) {
    readers[name] = await startReader(CLIENTS[client], server);
  }
  await interleave(1, readers);
  const rates = await interleave(rounds, readers);
  for (const [name, rate] of Object.entries(rates)) {
    figure(`${name} to ${client}'s client`, rate, "million samples/s");
  }
  const ratio = median(rates["pci9111-opcua"]) / median(rates.open62541);
  target(`blocks against open62541, to ${client}'s client`, ratio, "×", { least: 10 });
}

/** Each has a process, so that one server's turn does not collect the garbage of the other's. */
async function startReader({ command, file, seconds }, { url, node }) {
  const folder = scratchFolder();
  const reader = launch(command, [file, url, nodeId(node), START.toISOString(), seconds, folder]);
  async function rateOf(order) {
    reader.say(order);
    const [, count, ms] = (await reader.line(/^Read (\d+) (\S+)/)).map(Number);
    assert.equal(count, seconds * RATE_HZ);
    return count / ms / 1000;
  }
  await rateOf("keep");
  checkValues(readFileSync(path.join(folder, "samples")), seconds * RATE_HZ);
  return () => rateOf("time");
}

/** In volts, every code is exact as a Float. */
function checkValues(doubles, count) {
  for (let index = 0; index < count; index++) {
    assert.equal(doubles.readDoubleLE(8 * index), voltsAt(index), "A wrong value");
  }
}

async function checkTimes(client) {
  let next = 0;
  function onPage(blocks) {
    for (const block of blocks) {
      const { serverTimestamp: sourceTimestamp, serverPicoseconds: sourcePicoseconds } = block;
      assert.equal(ticksAfter(START, block), next * TICKS_PER_SAMPLE, "A wrong first time");
      next += block.value.value.length;
      const last = ticksAfter(START, { sourceTimestamp, sourcePicoseconds });
      assert.equal(last, (next - 1) * TICKS_PER_SAMPLE, "A wrong last time");
    }
  }
  const timestampsToReturn = TimestampsToReturn.Both;
  await client.readRaw(BLOCK, firstSeconds(SECONDS), { onPage, timestampsToReturn });
}
