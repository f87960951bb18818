import { expect, test } from "@jest/globals";
import { setTimeout as sleep } from "node:timers/promises";
import { connect, sourceTicks, type TestClient } from "../support/client.js";
import { clockIn } from "../support/clock.js";
import { hostServer } from "../support/hosted-server.js";
import { scratchFolder } from "../support/scratch.js";
import { simulatedCard, startServer } from "../support/server.js";

const RAMP = "Card0.AI.00.Sample";
const DAY_MS = 86_400_000;
const cards = [
  simulatedCard({
    acquisition: { lastInput: 7, scanRateHz: 500 },
    simulator: { signals: { 0: { kind: "counter" } } },
  }),
];

const codeOf = (volts: number) => Math.round(volts * 3276.8);

async function moreScans(client: TestClient) {
  const target = (await client.value("Card0.Acquisition.SamplesAcquired")) + 8 * 600;
  await client.until("Card0.Acquisition.SamplesAcquired", ({ value }) => value.value > target);
}

test("steps of the clock overwrite nothing and purge nothing", async () => {
  // The files of an earlier run are the ones that an age limit could take.
  const earlier = await hostServer({ cards });
  let client = await connect(earlier.url);
  await moreScans(client);
  await client.close();
  await earlier.stop();

  const { folder } = earlier;
  const clock = clockIn(folder);
  const server = await startServer({ cards }, { folder, ...clock });
  client = await connect(server.url);
  await moreScans(client);
  const everything = () => client.history(RAMP, new Date(0), new Date("2200-01-01"));
  const oldest = await client.value("Server.History.OldestTimeText");
  const [first] = await everything();
  // Back into times that are on record, then far past every age limit.
  for (const milliseconds of [-500, 500 * DAY_MS]) {
    await clock.step(server.child, milliseconds);
    await moreScans(client);
  }
  const entries = await everything();
  const times = entries.map(sourceTicks);
  expect(times.findIndex((time, at) => time < times[at - 1])).toBe(-1);
  expect(times[0]).toBe(sourceTicks(first));
  expect(await client.value("Server.History.OldestTimeText")).toBe(oldest);

  const sinceRestart = entries.slice(entries.findIndex(({ value }) => value.value === null) + 1);
  const samples = sinceRestart.filter(({ value }) => value.value !== null);
  expect(sinceRestart.length - samples.length).toBe(2);
  const codes = samples.map(({ value }) => codeOf(value.value) & 0xffff);
  const inOrderTaken = codes.map((_, number) => number);
  expect(codes).not.toEqual(inOrderTaken);
  expect(codes.toSorted((a, b) => a - b)).toEqual(inOrderTaken);
});

const SERIES = ["AI.00.Sample", "AI.00.Value", "AI.00.Max", "DI.00", "DO.03", "AO.Value"];

/** The series that have no value at a time, by their last entry before it. */
async function inGapAt(client: TestClient, timeMs: number): Promise<string[]> {
  const found: string[] = [];
  for (const name of SERIES) {
    const entries = await client.history(`Card0.${name}`, new Date(1), new Date(timeMs));
    if (entries.at(-1)?.statusCode.name === "BadDataLost") found.push(name);
  }
  return found;
}

test("the dates that a step skips are a gap in every series, and the present is not", async () => {
  const folder = scratchFolder();
  const clock = clockIn(folder);
  const server = await startServer({ cards }, { folder, ...clock });
  const client = await connect(server.url);
  await moreScans(client);
  await clock.step(server.child, 60_000);
  await moreScans(client);
  expect(await inGapAt(client, Date.now() + 30_000)).toEqual(SERIES);
  expect(await inGapAt(client, Date.now() + 60_000)).toEqual([]);
});

test("a frozen process has not seen its input lines, but has held its outputs", async () => {
  const server = await startServer({ cards });
  const client = await connect(server.url);
  await moreScans(client);
  server.child.kill("SIGSTOP");
  const frozenAtMs = Date.now();
  await sleep(1500);
  server.child.kill("SIGCONT");
  await moreScans(client);
  // This simulator has no FIFO to overflow, so its samples have no gap.
  expect(await inGapAt(client, frozenAtMs + 750)).toEqual(["DI.00"]);
  expect(await inGapAt(client, Date.now())).toEqual([]);
});
