// Stored samples into an ordinary client's array: from our blocks, and from a peer's single values.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { TimestampsToReturn } from "node-opcua-client";
import { packageFile } from "../../../dist/common/package.js";
import { nodeId, ticksAfter } from "../support/client.js";
import { launch, runFolder, scratchFolder } from "../support/processes.js";
import { figure, interleave, median, milliseconds, target } from "../support/report.js";
import { startOurs } from "../support/servers.js";
import { dataFolderWith, DAY_SECONDS, firstSeconds, voltsAt } from "../support/stores.js";
import { RATE_HZ, SERIES, START, TICKS_PER_SAMPLE } from "../support/stores.js";
import { filledPeer } from "./history.js";

const BLOCK = SERIES.replace(/Sample$/, "Block");
const NODE_OPCUA_SECONDS = 80;
/** It decodes single values ten times more slowly. */
const ASYNCUA_SECONDS = 20;

export async function blockHistory({ rounds = 7, stores = runFolder }) {
  const { url, client } = await startOurs({ dataDir: dataFolderWith(DAY_SECONDS, stores) });
  const servers = {
    // A block needs both timestamps to tell the times of its samples.
    "pci9111-opcua": { url, client, node: BLOCK, timestampsToReturn: TimestampsToReturn.Both },
    open62541: await filledPeer("open62541", NODE_OPCUA_SECONDS),
  };
  await checkTimes(servers["pci9111-opcua"]);
  const readers = { "node-opcua": readWithNodeOpcua, asyncua: startAsyncua() };
  for (const [name, read] of Object.entries(readers)) await compare(name, read, servers, rounds);
}

async function compare(clientName, read, servers, rounds) {
  const timers = {};
  for (const [name, server] of Object.entries(servers)) {
    checkValues(`${name} to ${clientName}`, await read(server, { keepsSamples: true }));
    timers[name] = async () => {
      const { count, ms } = await read(server, {});
      return count / ms / 1000;
    };
  }
  await interleave(1, timers);
  const rates = await interleave(rounds, timers);
  for (const [name, rate] of Object.entries(rates)) {
    figure(`${name} to ${clientName}'s client`, rate, "million samples/s");
  }
  const ratio = median(rates["pci9111-opcua"]) / median(rates.open62541);
  target(`blocks against open62541, to ${clientName}'s client`, ratio, "×", { least: 10 });
}

async function readWithNodeOpcua({ client, node, timestampsToReturn }) {
  const samples = new Float64Array(NODE_OPCUA_SECONDS * RATE_HZ);
  let count = 0;
  function onPage(entries) {
    for (const { value } of entries) {
      if (typeof value.value === "number") {
        samples[count++] = value.value;
      } else {
        samples.set(value.value, count);
        count += value.value.length;
      }
    }
  }
  const range = firstSeconds(NODE_OPCUA_SECONDS);
  const ms = await milliseconds(() => client.readRaw(node, range, { onPage, timestampsToReturn }));
  assert.equal(count, samples.length);
  return { count, ms, samples };
}

function startAsyncua() {
  const python = packageFile(".cache/venv-bench/bin/python");
  const reader = launch(python, [packageFile("test/bench/peers/asyncua_reader.py")]);
  const file = path.join(scratchFolder(), "samples");
  return async ({ url, node }, { keepsSamples }) => {
    const request = [url, nodeId(node), START.toISOString(), ASYNCUA_SECONDS];
    reader.say([...request, ...(keepsSamples ? [file] : [])].join(" "));
    const [, count, ms] = (await reader.line(/^Read (\d+) (\S+)/)).map(Number);
    assert.equal(count, ASYNCUA_SECONDS * RATE_HZ);
    if (!keepsSamples) return { count, ms };
    return { count, ms, samples: new Float64Array(new Uint8Array(readFileSync(file)).buffer) };
  };
}

/** In volts, every code is exact as a Float. */
function checkValues(name, { count, samples }) {
  for (let index = 0; index < count; index++) {
    assert.equal(samples[index], voltsAt(index), `A wrong value from ${name}`);
  }
}

async function checkTimes({ client, node, timestampsToReturn }) {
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
  await client.readRaw(node, firstSeconds(NODE_OPCUA_SECONDS), { onPage, timestampsToReturn });
}
