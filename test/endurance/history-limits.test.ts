// A real server at full rate in a small store, and then with a damaged file.
import { expect, test } from "@jest/globals";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { Catalog } from "../../server/history/files/catalog.js";
import { segmentFileName } from "../../server/history/files/folder.js";
import { folderSize } from "../history/store-rig.js";
import { connect } from "../support/client.js";
import { simulatedCard, startServer } from "../support/server.js";
import { waitFor } from "../support/wait.js";

const RAMP = "Card0.AI.00.Sample";
const MAX_SIZE = 4e6;
const noise = Array.from({ length: 15 }, (_, at) => [at + 1, { kind: "noise", noiseVolts: 2 }]);
const card = simulatedCard({
  acquisition: { lastInput: 15, scanRateHz: 6250 },
  simulator: { signals: { 0: { kind: "counter" }, ...Object.fromEntries(noise) } },
});

const isGap = ({ statusCode }) => statusCode.name === "BadDataLost";
const codeOf = ({ value }) => Math.round(value.value * 3276.8);

function filesOf(folder: string, series: string): string[] {
  const catalog = Catalog.forReading(path.join(folder, "catalog.db"));
  const segments = new Set(catalog.extentsOf(series).map(({ segment }) => segment));
  catalog.database.close();
  return [...segments].map((id) => segmentFileName({ tier: "samples", id }));
}

test("old samples make way without a gap, and a damaged file takes only itself", async () => {
  const server = await startServer({ history: { maxSize: "4MB" }, cards: [card] });
  const folder = path.join(server.dataDir, "history");
  let client = await connect(server.url);
  const firstValue = async () => (await client.history("Card0.AI.00.Value"))[0]?.sourceTimestamp;
  const start = await waitFor("a live value", firstValue);
  await waitFor("retention", async () => {
    expect(await client.value("Server.History.DiskBytes")).toBeLessThanOrEqual(MAX_SIZE);
    return (await client.value("Server.History.OldestTime")) > start.getTime() + 5000;
  });
  await waitFor("files on both sides of the victim", () => filesOf(folder, RAMP).length >= 6);
  expect(await client.write("Card0.Acquisition.Running", false)).toBe("Good");
  expect(await firstValue()).toEqual(start);
  await client.close();
  await server.stop();
  expect(folderSize(folder)).toBeLessThanOrEqual(MAX_SIZE);

  const files = filesOf(folder, RAMP);
  const victim = files[files.length >> 1];
  const bytes = readFileSync(path.join(folder, victim)).fill(0x55, 0, 4096);
  writeFileSync(path.join(folder, victim), bytes);
  const idle = { ...card, acquisition: { autoStart: false } };
  const restarted = await startServer({ cards: [idle] }, { folder: server.folder });
  client = await connect(restarted.url);
  const entries = await client.history(RAMP);
  await waitFor("the report", () => restarted.output.stderr.includes(`${victim} is damaged`));
  await client.close();
  await restarted.stop();

  expect(readFileSync(path.join(folder, "damaged", victim)).equals(bytes)).toBe(true);
  const follows = (entry, before) => ((codeOf(entry) - codeOf(before)) & 0xffff) === 1;
  const breaks = entries.flatMap((entry, at) =>
    at === 0 || (!isGap(entry) && (isGap(entries[at - 1]) || follows(entry, entries[at - 1])))
      ? []
      : at,
  );
  // The file's gap, and the stop.
  expect(breaks.map((at) => isGap(entries[at]))).toEqual([true, true]);
  expect(breaks[1]).toBe(entries.length - 1);
  expect(breaks[1] - breaks[0]).toBeGreaterThan(1000);
});
