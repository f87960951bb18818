// History through the real commands.
import { afterEach, beforeEach, expect, test } from "@jest/globals";
import { parse } from "csv-parse/sync";
import { readFileSync } from "node:fs";
import path from "node:path";
import { connect, type TestClient } from "../support/client.js";
import { scratchFolder } from "../support/scratch.js";
import { hostServer, type HostedServer } from "../support/hosted-server.js";
import { runCommand, simulatedCard, writeSettings } from "../support/server.js";

const signals = {
  0: { kind: "counter" },
  3: { kind: "dc", volts: 1.25 },
  6: { kind: "dc", volts: 2.5 },
  7: { kind: "dc", volts: -5 },
};
let folder: string;
let server: HostedServer;
let client: TestClient;

async function serve(inputs: number[]) {
  const card = simulatedCard({
    acquisition: { lastInput: 7, scanRateHz: 500 },
    inputs: inputs.map((input) => ({ input, name: `Signal ${input}`, alarms: { high: 9 } })),
    simulator: { signals },
  });
  server = await hostServer({ cards: [card] }, { folder });
  client = await connect(server.url);
  await moreScans(600);
}

async function moreScans(count: number) {
  const target = (await client.value("Card0.Acquisition.SamplesAcquired")) + 8 * count;
  await client.until("Card0.Acquisition.SamplesAcquired", ({ value }) => value.value > target);
}

async function nodeIdsBelow(parents: string[]): Promise<string[]> {
  if (parents.length === 0) return [];
  const results = await client.session.browse(parents);
  const ids = results.flatMap(({ references }) => references!.map((each) => `${each.nodeId}`));
  const children = ids.filter((id) => id.startsWith("ns=2;s=Card0."));
  return [...children, ...(await nodeIdsBelow(children))];
}

const everything = (tag: string) => client.history(tag, new Date(0), new Date("2200-01-01"));
const codeOf = (volts: number) => Math.round(volts * 3276.8);
const run = (...args: string[]) => runCommand([...args, "--config", server.configFile]);

async function stop() {
  await client.close();
  await server.stop();
}

beforeEach(() => {
  folder = scratchFolder();
  return serve([3, 7]);
});
afterEach(stop);

test("export and backup work beside a running server", async () => {
  const out = path.join(folder, "signal.csv");
  const exported = await run("export", "--input", "0,Signal 7", "--from", "-10m", "--out", out);
  expect([exported.code, exported.stderr]).toEqual([0, expect.stringContaining("no gaps")]);
  const [header, ...rows] = parse(readFileSync(out), { bom: true });
  expect(header.slice(2)).toEqual([
    "Input 0 (V)",
    "Input 0 quality",
    "Signal 7 (V)",
    "Signal 7 quality",
  ]);
  // The last scan may have been under way.
  rows.pop();
  expect(rows.length).toBeGreaterThan(0);
  expect(rows.map((row) => [codeOf(Number(row[2])), row[4]])).toEqual(
    rows.map((_, scan) => [scan, "-5"]),
  );

  const copy = scratchFolder();
  expect((await run("backup", "--out", path.join(copy, "data"))).code).toBe(0);
  const args = ["export", "--input", "0,7", "--out", "-", "--config", writeSettings({}, copy)];
  const [, ...copied] = parse((await runCommand(args)).stdout, { bom: true });
  expect(copied.slice(0, rows.length)).toEqual(rows);
});

test("with a signal added and the list reordered, each NodeId keeps its input and its history", async () => {
  const before = await nodeIdsBelow(["ns=2;s=Card0"]);
  expect(before).toContain("ns=2;s=Card0.AI.07.Alarm.Level");
  expect(before).toContain("ns=2;s=Card0.AI.07.Value.EURange");
  await stop();
  await serve([6, 7, 3]);

  const after = new Set(await nodeIdsBelow(["ns=2;s=Card0"]));
  expect(before.filter((id) => !after.has(id))).toEqual([]);
  for (const input of [3, 6, 7]) {
    const { volts } = signals[input];
    expect(await client.value(`Card0.AI.0${input}.Value`)).toBe(volts);
    for (const name of ["Sample", "Value"]) {
      const values = (await everything(`Card0.AI.0${input}.${name}`)).map(
        ({ value }) => value.value,
      );
      expect(values.filter((value, at) => value !== values[at - 1])).toEqual([volts, null, volts]);
    }
  }
});
