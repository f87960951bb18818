import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { packageFile } from "../../../dist/common/package.js";
import { WireClient } from "../../support/wire-client.js";
import { cpuPercent, launch, megabytes, runFolder } from "../support/processes.js";
import { Ramp } from "../support/ramp.js";
import { figure, milliseconds, target } from "../support/report.js";
import { cardOf, connectForRow, INPUTS, serveCommand, startOurs } from "../support/servers.js";
import { RATE_HZ } from "../support/stores.js";

const [ORDINARY_CLIENTS, BARE_CLIENTS] = [10, 190];
const BLOCK_CLIENTS = ORDINARY_CLIENTS + BARE_CLIENTS;
/** What is still under way when the time is up gets this long to arrive. */
const GRACE_MS = 500;
const cards = [cardOf({ kind: "counter" })];

export async function samples({ seconds = 60 }) {
  const { client, pid } = await startOurs({ cards });
  const ramps = INPUTS.map(() => new Ramp());
  const names = INPUTS.map((input) => `Card0.AI.${input}.Sample`);
  await client.subscribe(names, (input, { value, statusCode }) => {
    ramps[input].take(value.value, statusCode.value);
  });
  const totals = () => ramps.map((ramp) => ({ ...ramp }));
  figure("server", await deliver("Sample, to one client", pid, totals, seconds), "% of a core");
  await reportServer(pid, client);
}

export async function blocks({ seconds = 60 }) {
  // One more session is the row's own.
  const { args } = serveCommand({ cards, limits: { sessions: BLOCK_CLIENTS + 1 } });
  const server = onCore(0, args);
  const [, url] = await server.line(/^OPC UA:\s+(opc\.tcp:\S+)/);
  const client = await connectForRow(url);
  const script = packageFile("test/bench/support/block-load.js");
  const load = onCore(1, [script, url, runFolder, ORDINARY_CLIENTS, BARE_CLIENTS]);
  const joiningMs = await milliseconds(() => load.line(/^subscribed/));
  figure(
    `${BLOCK_CLIENTS} clients connect and subscribe, one after another`,
    joiningMs / 1000,
    "s",
  );
  async function totals() {
    load.say("totals");
    return JSON.parse((await load.line(/^\[.*/))[0]);
  }
  const [share, clientsShare] = await Promise.all([
    deliver(`Block, to the slowest of ${BLOCK_CLIENTS} clients`, server.pid, totals, seconds),
    // If the clients have ended, `totals` says why.
    cpuPercent(load.pid, seconds).catch(() => NaN),
  ]);
  target("server, held to one core", share, "% of it", { most: 100 });
  figure("clients, held to another", clientsShare, "% of it");
  const refuse = () => assert.rejects(WireClient.connect(url), /BadTooManySessions/);
  figure("refusing a client past limits.sessions", await milliseconds(refuse), "ms");
  await reportServer(server.pid, client);
}

function onCore(core, nodeArguments) {
  return launch("taskset", ["--cpu-list", core, process.execPath, ...nodeArguments]);
}

/** `totals` gives the counts of each Ramp. Returns the server's share of a core. */
async function deliver(label, pid, totals, seconds) {
  const before = await totals();
  const share = await cpuPercent(pid, seconds);
  await sleep(GRACE_MS);
  const after = await totals();
  const fewest = Math.min(...after.map(({ received }, place) => received - before[place].received));
  const rate = Math.min(fewest / seconds, RATE_HZ) * INPUTS.length;
  target(`${label}, for ${seconds} s`, rate, "samples/s", { least: 100_000 });
  const breaks = after.reduce((sum, ramp) => sum + ramp.breaks, 0);
  target("breaks in the counters", breaks, "", { most: 0 });
  assert.equal(breaks, 0, "Samples were lost");
  return share;
}

async function reportServer(pid, client) {
  figure("server's peak memory", megabytes(pid, "VmHWM"), "MB");
  const lost = await client.value("Card0.Acquisition.SamplesLost");
  figure("samples that acquisition lost", lost);
  assert.equal(lost, 0, "Acquisition lost samples");
}
