// Calculated signals and interlocks are tags like any other, wherever tags are listed or named.
import { beforeAll, expect, test } from "@jest/globals";
import { parse } from "csv-parse/sync";
import fs from "node:fs";
import path from "node:path";
import { coerceNodeId, DataType } from "node-opcua-client";
import { loadSettings, type Settings } from "../../server/config/load.js";
import { runExport, type ExportOptions } from "../../server/export/export.js";
import { Forwarder } from "../../server/kafka/forwarder.js";
import { connect } from "../support/client.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { FORMULA_PLANT, FORMULA_TAGS } from "./formula-plant.js";
import { startConsole, type Console } from "./rig.js";

let web: Console;
let settings: Settings;

beforeAll(async () => {
  web = await startConsole(FORMULA_PLANT);
  settings = loadSettings(web.configFile);
  const becomes = (tag: string, value: unknown) =>
    waitFor(tag, () => web.core.registry.points.get(tag).reading.value === value);
  await becomes("F1.Twice", 500);
  await becomes("OverTemp", false);
  await web.write("Simulator.AI.01", 7.5);
  await becomes("OverTemp", true);
  await becomes("F1.Twice", 1500);
  await web.core.history.flush();
});

async function exported(options: ExportOptions, changes: Partial<Settings> = {}) {
  const out = path.join(scratchFolder(), "out.csv");
  await runExport(
    { ...settings, ...changes },
    { out, ...options },
    { print() {}, tell() {}, progress() {} },
  );
  return parse(fs.readFileSync(out), { bom: true }).map((row: string[]) => row.slice(2));
}

test("export gives their values by tag, also once the settings have lost them", async () => {
  for (const changes of [{}, { calculated: [], interlocks: [] }]) {
    const rows = await exported({ tag: "f1.twice" }, changes);
    expect([rows[0][0], rows[1], rows.at(-1)]).toEqual([
      "F1.Twice (°C)",
      ["500", "good"],
      ["1500", "good"],
    ]);
    expect((await exported({ tag: "OverTemp" }, changes)).slice(1)).toEqual([
      ["0", "good"],
      ["1", "good"],
    ]);
  }
  expect((await exported({ tag: "Void" })).at(-1)).toEqual(["", "no result"]);
});

test("export says what it lacks, and neither shows nor takes a stored name", async () => {
  const calculated = [{ ...settings.calculated[0], tag: "New" }];
  await expect(exported({ tag: "New" }, { calculated })).rejects.toThrow(
    "History holds no values of New.",
  );
  await expect(exported({ tag: "Warm.Max" })).rejects.toThrow(
    "History holds no values of Warm.Max.",
  );
  await expect(exported({ input: "Warm" })).rejects.toThrow("For its values, use --tag Warm.");
  for (const tag of ["Nope", "=warm/line"])
    await expect(exported({ tag })).rejects.toThrow(/has history, such as [\w.-]+$/);
  const samples = (tag: string) =>
    web.request(`/api/samples.csv?tags=${encodeURIComponent(tag)}&from=0&to=${Date.now() + 1000}`);
  expect((await samples("=warm/line")).status).toBe(400);
  expect((await samples("F1.Twice")).text).toContain("F1.Twice (°C)");
});

test("FindAlias finds them, and nothing below them", async () => {
  const client = await connect(web.url);
  const { outputArguments } = await client.session.call({
    ...{ objectId: "i=23470", methodId: "i=23476" },
    inputArguments: [
      { dataType: DataType.String, value: "%" },
      { dataType: DataType.NodeId, value: coerceNodeId("i=23469") },
    ],
  });
  await client.close();
  const found = outputArguments![0].value.map(({ aliasName }) => aliasName.name);
  expect(found.sort()).toEqual([...FORMULA_TAGS, "TT-1", "XY-1"].sort());
});

test("each has one series in /metrics, unless it is Bad", async () => {
  const { text } = await web.request("/metrics");
  expect(text.match(/(?<=^pci9111_tag_value)\{tag="(?!Card0).*/gm)!.sort()).toEqual([
    '{tag="F1.Twice",name="Doubled",unit="°C",plant_tag="F1.Twice"} 1500',
    '{tag="Hours",name="Hours",unit="s",plant_tag="Hours"} 0',
    '{tag="OverTemp",name="OverTemp",unit="",plant_tag="OverTemp"} 1',
    '{tag="Warm",name="Warm",unit="",plant_tag="Warm"} 1',
  ]);
});

test("Kafka gets their values and their alarms, each with its tag", async () => {
  const records: Record<string, unknown>[] = [];
  const sink = {
    send: async (request) => void records.push(...request.map(({ json }) => JSON.parse(json))),
  };
  const source = { site: "north", pointOf: () => undefined };
  const forwarder = new Forwarder(
    () => web.core.history.openCursor("kafka"),
    sink,
    source,
    memoryLog(),
  );
  const running = forwarder.run();
  const arrives = (wanted: Record<string, unknown>) =>
    waitFor(JSON.stringify(wanted), () =>
      records.find((record) =>
        Object.entries(wanted).every(([key, value]) => record[key] === value),
      ),
    );
  try {
    const value = await arrives({ tag: "F1.Twice", value: 1500 });
    expect(value).toMatchObject({ series: "=f1.twice/input", name: "Doubled", unit: "°C" });
    expect(value).not.toHaveProperty("card");
    await arrives({ tag: "OverTemp", series: "=overtemp/line", value: 1 });
    await arrives({ tag: "F1.Twice", type: "ExclusiveLevelAlarmType" });
    await arrives({ tag: "OverTemp", type: "OffNormalAlarmType", severity: 900 });
  } finally {
    forwarder.stop();
    await running;
  }
});

test("the tag list has them among the plant's own, and what is below them with --alarms", async () => {
  const listed = async (...args: string[]) =>
    (await runCommand(["tags", "--config", web.configFile, ...args])).stdout;
  const named = (await listed("--format", "telegraf")).match(/(?<=name = ")[^"]+/g)!;
  expect(named.sort()).toEqual([...FORMULA_TAGS, "TT-1", "XY-1"].sort());
  const intouch = await listed("--format", "intouch", "--alarms");
  expect(intouch).toMatch(/^"Warm",.*"Cold","Glowing"/m);
  for (const item of [
    "OverTemp.Reset",
    "OverTemp.Cause",
    "Hours.MissedSeconds",
    "F1.Twice.Alarm.Level",
  ])
    expect(intouch).toContain(`"s=${item}"`);
});

test("selftest and calibrate say that no interlock acts", async () => {
  const warning = /interlocks do not act while this command runs.*: OverTemp\./;
  const config = ["--config", web.configFile];
  expect((await runCommand(["selftest", ...config, "--tests", "digital"])).stderr).toMatch(warning);
  expect((await runCommand(["calibrate", ...config])).stdout).toMatch(warning);
});
