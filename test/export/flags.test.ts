// Flags, zones, batches and formats, on a store that spans the end of summer time.
import { expect, test } from "@jest/globals";
import { parse } from "csv-parse/sync";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";
import { isoFromTicks, ticksFromMs } from "../../server/common/time.js";
import { loadSettings } from "../../server/config/load.js";
import { parquetWriter } from "../../server/export/parquet.js";
import { spreadsheetCell } from "../../server/export/spreadsheet.js";
import { timeWriter } from "../../server/export/time-zone.js";
import { batchEvent, type Batch } from "../../server/journal/batch-events.js";
import { Journal } from "../../server/journal/journal.js";
import { blockOf, ramp, SECOND, StoreRig } from "../history/store-rig.js";
import { scratchFolder } from "../support/scratch.js";
import { writeSettings } from "../support/server.js";
import { exporter, parquetRows } from "./rig.js";

/** Half an hour before Europe's summer time ends. */
const START = ticksFromMs(Date.UTC(2024, 9, 27, 0, 30));
const minute = (count: number) => START + BigInt(60 * count) * SECOND;
const FORMULA = '=HYPERLINK("x")\t1';

const journalOf = ({ store }: StoreRig) =>
  new Journal({
    recordEvent: (event, series = "#events") => store.record({ kind: "event", series, event }),
    readEvents: () => Promise.resolve([]),
  });

const rig = new StoreRig();
const journal = journalOf(rig);
const batch: Batch = {
  number: 1,
  name: "Heat 12",
  note: FORMULA,
  user: "anna",
  from: minute(0),
  to: undefined,
};
journal.record(batchEvent(batch, "began", "anna", minute(0)));
journal.record(batchEvent({ ...batch, to: minute(90) }, "ended", "anna", minute(90)));
rig.value("Card0.DO.00", { value: 1, time: minute(-5) });
rig.value("Card0.DO.01", { value: 0, time: minute(-5) });
rig.value("Card0.DO.01", { value: 1, time: minute(60) });
rig.value("Card0.DO.01", { value: 0, time: minute(90) });
rig.value("Card0.AI.00.Value", { value: 1, time: minute(0) }, "mean", {});
rig.value("Card0.AI.00.Value", { value: 2, time: minute(1) }, "mean", { unit: "m" });
// Two inputs at 1.5 Hz.
for (const input of [0, 1]) {
  const pacing = { origin: START, period: Number(SECOND) / 3 };
  const block = { ...blockOf(0, ramp(0, 6)), input, pacing, first: input, stride: 2 };
  rig.samples(block, `Card0.AI.0${input}.Sample`);
}
rig.now = minute(100);
rig.close();
const inputs = [0, 1].map((input) => ({ input, name: "Spare" }));
const config = writeSettings({
  dataDir: rig.dataDir,
  cards: [{ name: "Card0", model: "HR", backend: "simulator", inputs }],
});
const { run, csv, parquet } = exporter(await loadSettings(config));

function command(line: string) {
  const args = [packageFile("dist/cli/main.js"), "export", "-c", config, ...line.split(" ")];
  const env = { ...process.env, TZ: "Europe/Berlin" };
  return spawnSync(process.execPath, args, { env, encoding: "utf8" });
}

test("repeated flags all count, and local times keep their offsets as summer time ends", () => {
  const { stdout } = command(
    "--tag Card0.DO.01 --input 1 --tag Card0.DO.00 --input 0 --batch last --every 30min --local-time -o -",
  );
  const [headings, ...rows]: string[][] = parse(stdout, { bom: true });
  expect(headings.filter((_, at) => at % 2 === 0)).toEqual([
    "Time (Europe/Berlin)",
    "Spare (V)",
    "Spare (V)",
    "Card0.DO.01",
    "Card0.DO.00",
  ]);
  expect(rows.map((row) => [row[0], row[6], row[8]])).toEqual([
    ["2024-10-27T02:30:00.0000000+02:00", "0", "1"],
    ["2024-10-27T02:00:00.0000000+01:00", "0", "1"],
    ["2024-10-27T02:30:00.0000000+01:00", "1", "1"],
  ]);
});

test("a flag that takes one value keeps the last of two, and says so", () => {
  expect(command("--tag Card0.DO.00 --from 2030-01-01 --from 2024-01-01 -o -")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(
      '--from takes one value, so "2024-01-01" replaces "2030-01-01"',
    ),
  });
});

test.each([
  ["America/St_Johns", "2024-10-26T22:00:00.0000001-02:30"],
  ["Asia/Kathmandu", "2024-10-27T06:15:00.0000001+05:45"],
  ["Atlantic/Reykjavik", "2024-10-27T00:30:00.0000001+00:00"],
])("a time in %s is %s", (zone, text) => expect(timeWriter(zone)(START + 1n)).toBe(text));

test("a batch is listed on one line, and its note stays text in a spreadsheet", async () => {
  const times = [minute(0), minute(90)].map(isoFromTicks);
  expect((await run({ listBatches: true })).said).toEqual([
    ["1", ...times, "Heat 12", "anna", '=HYPERLINK("x") 1'].join("\t"),
  ]);
  const options = { events: true, batch: "Heat 12" };
  const { headings, rows } = await csv(options);
  const notes = rows.map((row) => [row[0], row[headings.indexOf("Comment")]]);
  expect(notes).toEqual(times.map((time) => [time, `'${FORMULA}`]));
  expect((await parquet(options))[0].Comment).toBe(FORMULA);
});

test("an export says so if its batch has not ended, or if it replaces a file", async () => {
  const running = new StoreRig();
  journalOf(running).record(batchEvent(batch, "began", "anna", minute(0)));
  running.value("Card0.DO.00", { value: 1, time: minute(1) });
  running.close();
  const other = exporter(loadSettings(writeSettings({ dataDir: running.dataDir })));
  const options = { tag: "Card0.DO.00", batch: "last" };
  expect((await other.run(options)).said[0]).toMatch(/^Batch 1 has not ended/);

  const out = path.join(scratchFolder(), "heat.csv");
  const [first, second] = [1, 2].map(() => command(`--tag Card0.DO.00 --batch last -o ${out}`));
  expect(first.stderr).toMatch(/^Wrote /);
  expect(second.stderr).toBe(`Replaced the earlier ${out}.\n${first.stderr}`);
});

test.each(["\n", "\r", "\r\n"])("a text with the line break %j stays in its cell", (lineBreak) => {
  expect(spreadsheetCell(`one${lineBreak}two`, ",")).toBe(`"one${lineBreak}two"`);
});

test("a line's state is not given beyond the time that the server was last known to run", async () => {
  const range = { from: isoFromTicks(minute(95)), to: isoFromTicks(minute(115)) };
  const { rows } = await csv({ tag: "Card0.DO.00", every: "10min", ...range });
  expect(rows.map((row) => row.slice(2).join())).toEqual(["1,good", ",no data"]);
  const later = csv({ tag: "Card0.DO.00", from: isoFromTicks(minute(101)) });
  await expect(later).rejects.toThrow("There is no history in that range");
});

test("values from before a signal had a unit do not get that unit", async () => {
  const records = await parquet({ tag: "Card0.AI.00.Value" });
  expect(records.map((record) => record["Card0.AI.00.Value unit"])).toEqual(["", "m"]);
});

test("two inputs of one name get a column each in Parquet", async () => {
  const [record] = await parquet({ input: "all" });
  expect(Object.keys(record).slice(2, 6)).toEqual([
    "Spare",
    "Spare quality",
    "Spare (2)",
    "Spare quality (2)",
  ]);
});

test("a WAV file whose header must round the rate comes with a warning", async () => {
  const { said, bytes } = await run({ input: "0" }, "wav");
  expect(said[0]).toContain("says 2 Hz for 1.5 Hz");
  expect(bytes.includes("rate 1.5 Hz")).toBe(true);
});

test.each([0, 1, 14, 15, 130])(
  "a Parquet file of %i row groups has all their rows",
  async (count) => {
    const parts: Uint8Array[] = [];
    const sink = {
      append: (bytes: Uint8Array) => void parts.push(bytes.slice()),
      overwriteStart() {},
    };
    const table = parquetWriter([{ name: "Row", type: "integer" }], sink, "UTC", 2);
    const rows = [...Array(2 * count).keys()];
    for (const row of rows) table.add([row]);
    table.finish();
    expect((await parquetRows(Buffer.concat(parts))).map(({ Row }) => Row)).toEqual(rows);
  },
);
