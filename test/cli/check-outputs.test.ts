import { expect, test } from "@jest/globals";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describeSettings } from "../../server/cli/check/report.js";
import { loadSettings, parseSettings } from "../../server/config/load.js";
import { withCard } from "../config/samples.js";
import { connect } from "../support/client.js";
import { hostServer } from "../support/hosted-server.js";
import { scratchFolder } from "../support/scratch.js";
import { simulatedCard } from "../support/server.js";

const warningsOf = (settings: ReturnType<typeof withCard>) =>
  describeSettings(settings)
    .split("\n")
    .filter((line) => line.startsWith("Warning"));

test.each([
  [5000, "{ safe: hold }", 1],
  [5000, "{ safe: hold, watchdog: 0 }", 0],
  [5000, "{ safe: hold, watchdog: hold }", 0],
  [5000, "{ safe: 0 }", 0],
  [0, "{ safe: hold }", 0],
])("a watchdog of %d ms over outputs with %s gives %d warnings for each", (ms, output, count) => {
  for (const key of ["analogOutput", "digitalOutputs", "extendedOutputs"]) {
    const settings = withCard(`watchdog: { timeoutMs: ${ms} }, ${key}: ${output}`);
    const warning = expect.stringContaining(
      `${key} has safe: hold, so a watchdog trip does not turn it off`,
    );
    expect(warningsOf(settings)).toEqual(Array(count).fill(warning));
  }
});

test.each(["analogOutput", "digitalOutputs", "extendedOutputs"])(
  "a `watchdog` value of %s is not taken for a watchdog that is on",
  (key) => {
    expect(warningsOf(withCard(`${key}: { watchdog: 5 }`))).toEqual([
      expect.stringMatching(`${key} has watchdog: 5, .*not a time\\. The watchdog is off`),
    ]);
    expect(warningsOf(withCard(`${key}: { watchdog: hold }`))).toEqual([]);
  },
);

const valve = (keys: string, volts = "[2, 10]") =>
  withCard(`analogOutput: { unit: "%", scale: { volts: ${volts}, to: [0, 100] }, ${keys} }`);

test.each([
  ["", /initial 0 V \(-25 %\), safe 0 V \(-25 %\)\..*\{ initial: 2, safe: 2 \} for 2 V \(0 %\)/],
  ["initial: last, safe: 1", /Good: safe 1 V \(-12.5 %\)\..*\{ safe: 2 \}/],
])("a valve for 2-10 V with {%s} is said to rest outside its scale", (keys, warning) => {
  expect(warningsOf(valve(keys))).toEqual([expect.stringMatching(warning)]);
  expect(warningsOf(valve("initial: 2, safe: 2"))).toEqual([]);
});

test("check shows that a valve with a falling scale starts fully open", () => {
  expect(describeSettings(valve("", "[10, 0]"))).toContain("at start AO 0 V (100 %)");
});

test("the calibration records of a renamed card are named", () => {
  const settings = { ...withCard("name: Oven"), dataDir: scratchFolder() };
  const folderOf = (card: string) => path.join(settings.dataDir, "calibration", card);
  mkdirSync(folderOf("Card0"), { recursive: true });
  expect(warningsOf(settings)).toEqual([
    expect.stringMatching(/no card Card0.*calibration\/Card0 to match/),
  ]);
  renameSync(folderOf("Card0"), folderOf("Oven"));
  expect(warningsOf(settings)).toEqual([]);
});

test("`check` and the start name what a renamed card has left, and their remedy keeps it", async () => {
  const keys = { digitalOutputs: { initial: "last" }, inputs: [{ input: 1, alarms: { high: 5 } }] };
  const first = await hostServer({ cards: [simulatedCard(keys)] });
  const client = await connect(first.url);
  await client.write("Card0.DO.Word", 6);
  await client.write("Card0.AI.01.Alarm.HighLimit", 7);
  await client.close();
  await first.stop();

  const renamed = { cards: [simulatedCard({ ...keys, name: "Oven" })] };
  const unaware = await hostServer(renamed, { folder: first.folder });
  await unaware.stop();
  const settings = await loadSettings(unaware.configFile);
  const { dataDir } = settings;
  const orphans = [/no card Card0.*outputs\/Card0\.json/, /no alarm Card0\.AI\.01\.Alarm.*high: 7/];
  expect(warningsOf(settings)).toEqual(orphans.map((text) => expect.stringMatching(text)));
  for (const text of orphans) expect(unaware.output.stderr).toMatch(text);

  renameSync(path.join(dataDir, "outputs/Card0.json"), path.join(dataDir, "outputs/Oven.json"));
  const alarms = path.join(dataDir, "alarms.json");
  writeFileSync(alarms, readFileSync(alarms, "utf8").replaceAll("Card0.AI.01", "Oven.AI.01"));
  expect(warningsOf(settings)).toEqual([]);
  const second = await connect((await hostServer(renamed, { folder: first.folder })).url);
  expect(await second.value("Oven.Simulator.DO")).toBe(6);
  expect(await second.value("Oven.AI.01.Alarm.HighLimit")).toBe(7);
  await second.close();
});

test.each([
  ["backend: simulator", true],
  ["backend: comedi", false],
  [
    "backend: simulator, multiplexers: { boards: 1 }, acquisition: { clock: software, scanRateHz: 2 }",
    false,
  ],
])("with %s, the watchdog is said to set EDO: %s", (keys, setsEdo) => {
  const text = `cards: [{ model: HR, ${keys}, watchdog: { timeoutMs: 5000 } }]`;
  const lines = describeSettings(parseSettings(text, "plant.yaml", scratchFolder())).split("\n");
  expect(lines.find((line) => line.includes("Watchdog:"))!.includes("EDO")).toBe(setsEdo);
});
