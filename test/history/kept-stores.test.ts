// fixtures/store-v1 is what `record_a_store` of the interop suite's test_storage_format.py left.
// Never change it: a new format gets a folder of its own. The values expected here follow from that
// test's signals; counts and times are those that its Python reader finds.
import { expect, test } from "@jest/globals";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";
import { historySchema } from "../../server/config/schema/history.js";
import { FORMAT_VERSION } from "../../server/history/files/folder.js";
import { openHistory } from "../../server/history/open.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand, writeSettings } from "../support/server.js";
import { readingsOf } from "./store-rig.js";

const RECORDED = { from: 17978451898890049n, to: 17978452085100000n, limit: 1e6 };

function copyOfStore(version: number, folder = scratchFolder()): string {
  const dataDir = path.join(folder, "data");
  cpSync(packageFile(`test/history/fixtures/store-v${version}`), dataDir, { recursive: true });
  return dataDir;
}

test("a store of version 1 opens, and holds what was recorded", async () => {
  const settings = historySchema.parse({});
  const history = await openHistory({ dataDir: copyOfStore(1), settings, log: memoryLog() });
  const read = async (series: string) => readingsOf(await history.read(series, RECORDED));
  const values = async (series: string) => (await read(series)).map(({ value }) => value);

  // A 12-bit ramp at 100 kHz, which wraps.
  const ramp = (await read("Fast.AI.00.Sample")).slice(0, -1);
  const volts = (number: number) => ((((number + 2048) % 4096) - 2048) * 10) / 2048;
  expect([ramp.length, ramp[0].time]).toEqual([94_244, 17978451928813534n]);
  expect(ramp.findIndex(({ value }, number) => value !== volts(number))).toBe(-1);
  // Its last samples were never sealed, and were taken at gain 2.
  const sinceRestart = (await values("Card0.AI.00.Sample")).slice(279, 639);
  expect(sinceRestart).toEqual(Array.from({ length: 360 }, (_, code) => (code * 5) / 32768));
  // Thinned: 2.5 V on a scale from 1 to 5 V, with the gaps of an overrun and a stop.
  expect((await values("Card0.AI.01.Value")).slice(0, 4)).toEqual([37.5, null, 37.5, null]);
  // Type K gives 4.096 mV at 100 °C, less 1.000 mV for a cold junction at 25 °C.
  expect((await values("Card0.AI.07.Sample"))[40]).toBeCloseTo(100, 1);
  expect((await values("Card0.DO.Word")).slice(0, 5)).toEqual([0, 1, 0x8001, 0, null]);

  const events = await history.readEvents(RECORDED);
  expect(events.filter(({ type }) => type === "OverrunEventType")).toMatchObject([
    { source: "Card0" },
  ]);
  const capture = await history.readCapture("Card0", 1);
  expect(capture!.waveforms.map(({ block }) => block.codes.length)).toEqual(Array(8).fill(30));
  await history.flush();
  expect(history.status).toMatchObject({ failure: undefined, damagedFiles: 0 });
  await history.close();
});

test.each([["serve"], ["export", "--input", "0", "--out", "-"], ["backup", "--out", "copy"]])(
  "%s refuses a store that is newer than this release, and leaves it untouched",
  async (...args) => {
    const cwd = scratchFolder();
    const folder = path.join(copyOfStore(FORMAT_VERSION, cwd), "history");
    writeFileSync(path.join(folder, "format"), `pci9111-history ${FORMAT_VERSION + 1}\n`);
    const contents = () =>
      readdirSync(folder).map((name) => [name, readFileSync(path.join(folder, name), "latin1")]);
    const before = contents();
    const { code, stderr } = await runCommand([...args, "--config", writeSettings({}, cwd)], {
      cwd,
    });
    expect([code, stderr]).toEqual([1, expect.stringContaining("Use a newer release")]);
    expect(contents()).toEqual(before);
  },
);
