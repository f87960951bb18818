import { expect, test } from "@jest/globals";
import { connect, sourceTicks, type TestClient } from "../support/client.js";
import { clockIn } from "../support/clock.js";
import { hostServer } from "../support/hosted-server.js";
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
  const codes = sinceRestart.map(({ value }) => codeOf(value.value) & 0xffff);
  const inOrderTaken = codes.map((_, number) => number);
  expect(codes).not.toEqual(inOrderTaken);
  expect(codes.toSorted((a, b) => a - b)).toEqual(inOrderTaken);
});
