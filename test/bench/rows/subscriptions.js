import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { cpuPercent, megabytes } from "../support/processes.js";
import { figure, target } from "../support/report.js";
import { cardOf, connectForRow, INPUTS, startOurs } from "../support/servers.js";
import { RATE_HZ, VOLTS_PER_CODE } from "../support/stores.js";

const BLOCK_CLIENTS = 50;
/** What is still under way when the time is up gets this long to arrive. */
const GRACE_MS = 2000;

/** Follows one input's counter, which shows any sample that is missing, repeated or out of order. */
class Ramp {
  received = 0;
  breaks = 0;
  next;

  take(volts) {
    const code = Math.round(volts / VOLTS_PER_CODE) & 0xffff;
    // The first notification is the value from before the subscription.
    if (this.received++ > 1 && code !== this.next) this.breaks++;
    this.next = (code + 1) & 0xffff;
  }
}

export function samples({ seconds = 60 }) {
  return deliver("Sample", 1, seconds);
}

export function blocks({ seconds = 60 }) {
  return deliver("Block", BLOCK_CLIENTS, seconds);
}

async function deliver(node, clients, seconds) {
  const { url, pid } = await startOurs({ cards: [cardOf({ kind: "counter" })] });
  const names = INPUTS.map((input) => `Card0.AI.${input}.${node}`);
  const sessions = [];
  while (sessions.length < clients) sessions.push(await connectForRow(url));
  const ramps = [];
  for (const session of sessions) {
    const own = names.map(() => new Ramp());
    ramps.push(...own);
    await session.subscribe(names, (input, { value: { value } }) => {
      if (node === "Sample") own[input].take(value);
      else for (let index = 0; index < value.length; index++) own[input].take(value[index]);
    });
  }
  const before = ramps.map(({ received }) => received);
  const share = await cpuPercent(pid, seconds);
  await sleep(GRACE_MS);
  const wanted = seconds * RATE_HZ;
  const arrived = ramps.map(({ received }, place) => Math.min(wanted, received - before[place]));
  const rate = arrived.reduce((sum, count) => sum + count) / clients / seconds;
  target(`${node}, to each of ${clients} for ${seconds} s`, rate, "samples/s", { least: 100_000 });
  figure("server", share, "% of a core");
  figure("server's peak memory", megabytes(pid, "VmHWM"), "MB");
  const breaks = ramps.reduce((sum, ramp) => sum + ramp.breaks, 0);
  figure("breaks in the counters", breaks);
  assert.equal(breaks, 0, "Samples were lost");
}
