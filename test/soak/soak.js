// Holds a server at full rate while 50 clients come and go, stall and send broken messages.
// It fails if a sample is lost, a sound client is let down, or memory or descriptors grow.
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { blocksOf, Ramp, Subscriber } from "../support/subscriber.js";
import { WireClient } from "../support/wire-client.js";
import { crowdFor } from "./crowd.js";
import { HEAP_CAP_MB, startServer } from "./server.js";

const USAGE = "Usage: npm run soak -- [--minutes 10] [--strict]";
const RATE = 100_000;
const RESIDENT_CAP_MB = 1000;
const MOST_GROWTH = { liveMB: 10, descriptors: 10 };
const ROUND_MINUTES = 2;
const RENEWAL_MS = 60_000;

const failures = [];

function readOptions() {
  try {
    const options = { minutes: { type: "string", default: "10" }, strict: { type: "boolean" } };
    const { minutes, strict } = parseArgs({ options }).values;
    if (!(Number(minutes) > 0)) throw new Error(`--minutes: got ${minutes}; expected more than 0`);
    return { minutes: Number(minutes), timing: strict ? "strict" : "elastic" };
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    process.exit(2);
  }
}

function check(isMet, text) {
  console.log(`${isMet ? "ok    " : "FAILED"}  ${text}`);
  if (!isMet) failures.push(text);
}

/** Takes every block of every input until `stop`. */
async function startWitness(url) {
  const client = await WireClient.connect(url);
  const subscriber = await Subscriber.start(client, blocksOf());
  const renewal = setInterval(() => client.renew(), RENEWAL_MS);
  const witness = { client, subscriber, isOver: false };
  witness.finished = (async () => {
    while (!witness.isOver) await subscriber.publish();
  })();
  witness.stop = async () => {
    witness.isOver = true;
    await witness.finished;
    while ((await subscriber.publish()).moreNotifications);
    clearInterval(renewal);
  };
  return witness;
}

/** Keeps every member of the crowd visiting until the time is up. */
async function runRound(crowd, milliseconds, tally) {
  const end = performance.now() + milliseconds;
  const pause = (least, most) =>
    sleep(Math.min(1000 * (least + Math.random() * (most - least)), end - performance.now()));
  await Promise.all(
    crowd.map(async (visit) => {
      await pause(0, 3);
      do {
        await visit(pause).catch((error) => tally.errors.push(`${visit.name}: ${error.message}`));
        tally.visits++;
        await pause(1, 5);
      } while (performance.now() < end);
    }),
  );
}

/** Waits for the sessions and subscriptions of vanished clients to run out. */
async function waitForRest(client) {
  const counts = async () => [await client.value("i=2277"), await client.value("i=2285")];
  for (let second = 0; second < 120; second++) {
    if ((await counts()).every((count) => count === 1)) return;
    await sleep(1000);
  }
  check(false, `sessions and subscriptions left at rest: ${await counts()}; expected 1,1`);
}

async function storedRamp(client) {
  const ramp = new Ramp();
  const range = { startTime: new Date(1), endTime: new Date() };
  let continuationPoint;
  do {
    const nodeId = "ns=2;s=Card0.AI.15.Sample";
    const { values, next } = await client.historyPage(nodeId, { ...range, continuationPoint });
    for (const value of values) ramp.add(value);
    continuationPoint = next;
  } while (continuationPoint?.length);
  return ramp;
}

async function checkSamples({ client, subscriber }, seconds) {
  const { samples, breaks } = subscriber;
  const lost = await client.value("ns=2;s=Card0.Acquisition.SamplesLost");
  check(lost === 0, `the card lost ${lost} samples`);
  check(breaks === 0, `a subscriber had ${samples} samples, with ${breaks} breaks`);
  const rate = Math.round(samples / seconds);
  check(samples >= RATE * (seconds - 2), `that is ${rate} a second, of ${RATE}`);
  const stored = await storedRamp(client);
  check(
    stored.breaks === 0 && stored.samples >= subscriber.ramps[15].samples,
    `history has ${stored.samples} samples of input 15, with ${stored.breaks} breaks`,
  );
}

function checkHoldings(atRest, peakMB) {
  for (const [name, most] of Object.entries(MOST_GROWTH)) {
    const [first, last] = [atRest[0][name], atRest.at(-1)[name]].map(Math.round);
    check(last - first <= most, `${name} at rest went from ${first} to ${last}; ${most} more pass`);
  }
  check(
    peakMB <= RESIDENT_CAP_MB,
    `resident memory peaked at ${peakMB} MB, of ${RESIDENT_CAP_MB}, with the heap capped at ${HEAP_CAP_MB}`,
  );
}

async function soak(server, minutes) {
  const crowd = await crowdFor(server);
  const witness = await startWitness(server.url);
  const start = performance.now();
  const rounds = Math.max(2, Math.round(minutes / ROUND_MINUTES));
  const tally = { visits: 0, errors: [] };
  const atRest = [];
  for (let round = 1; round <= rounds; round++) {
    await Promise.race([runRound(crowd, (minutes * 60_000) / rounds, tally), witness.finished]);
    await waitForRest(witness.client);
    const held = await server.held();
    atRest.push(held);
    console.log(
      `Round ${round} of ${rounds}: ${tally.visits} visits by ${crowd.length} clients. At rest: ${held.liveMB.toFixed(1)} MB live, ${Math.round(held.residentMB)} MB resident, ${held.descriptors} descriptors.`,
    );
  }
  const seconds = (performance.now() - start) / 1000;
  await witness.stop();
  await checkSamples(witness, seconds);
  checkHoldings(atRest, server.peakResidentMB());
  const errors = [...new Set(tally.errors)].join("; ");
  check(errors === "", `${tally.errors.length} of ${tally.visits} visits went wrong. ${errors}`);
}

const { minutes, timing } = readOptions();
const server = await startServer(timing);
console.log(`Soaking ${server.url} for ${minutes} minutes, with ${timing} timing.`);
await soak(server, minutes).catch((error) => check(false, error.stack));
const ending = await server.stop();
check(ending === 0, `the server ended with ${ending}`);
if (failures.length > 0) console.log(`The end of the server's log:\n${server.logTail()}`);
process.exit(failures.length > 0 ? 1 : 0);
