// The installed service under Wine, on the stand-in, as a client on Linux and an administrator see it.
import { afterEach, beforeAll, beforeEach, expect, jest, test } from "@jest/globals";
import { cpSync, existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import path from "node:path";
import { blocksOf, pages } from "../docs/pages.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand, simulatedCard, startServer, writeSettings } from "../support/server.js";
import { longTest } from "../support/tier.js";
import { waitFor } from "../support/wait.js";
import type { Reading } from "./asyncua.js";
import {
  buildMsi,
  install,
  msiexec,
  PROGRAM_FOLDER,
  serviceStatus,
  SETTINGS_FILE,
  SETTINGS_FOLDER,
  uninstall,
} from "./msi.js";
import { CARD, PlantPc } from "./plant-pc.js";
import { stopService } from "./service-rig.js";

jest.setTimeout(600_000);

const COUNTER = "Card0.AI.00.Sample";
/** An HR at ±10 V. */
const CODES_PER_VOLT = 32_768 / 10;
const SCAN_MICROSECONDS = 160;
/** The manual's bipolar D/A: 20 V × code / 4096 − 10 V. */
const MOVED = { analogCode: 0xc00, digital: 0x0008 };
const INITIAL = { analogCode: 0x800, digital: 0 };
const SAFE = { analogCode: 0x400, digital: 0x8001 };

let pc: PlantPc;

beforeAll(async () => {
  pc = await PlantPc.setUp();
});
beforeEach(() => pc.start());
afterEach(() => expect(pc.card.misuse()).toEqual({}));

const isBad = ({ status }: Reading) => status.startsWith("Bad");
const codeOf = ({ value }: Reading) => Math.round(value * CODES_PER_VOLT);
const microsecondsOf = ({ time }: Reading) =>
  Date.parse(`${time.slice(0, 19)}Z`) * 1000 + Number(time.slice(20, 26));
const valuesOf = (readings: Reading[]) => readings.map(({ time, value }) => [time, value]);

/** The neighbours, with no Bad value between them, that are not one code and one scan apart. */
function silentBreaks(readings: Reading[]) {
  return readings.slice(1).flatMap((next, index) => {
    const last = readings[index];
    if (isBad(last) || isBad(next)) return [];
    const isNextCode = ((codeOf(next) - codeOf(last)) & 0xffff) === 1;
    const lateness = microsecondsOf(next) - microsecondsOf(last) - SCAN_MICROSECONDS;
    return isNextCode && Math.abs(lateness) <= 2 ? [] : [[last, next]];
  });
}

/** So many samples in a row, once they are in history too. A stalled host may cause gaps before. */
async function recordCounter(count: number, client = pc.client): Promise<Reading[]> {
  const live = await client.live(COUNTER, count);
  expect(silentBreaks(live)).toEqual([]);
  const unbroken = live.slice(-count);
  const isStored = async () => (await client.history(COUNTER, unbroken.slice(-1))).length > 0;
  await waitFor("the last sample in history", isStored);
  return unbroken;
}

/**
 * Runs each line as the administrator's prompt would. Wine's `net stop` does not wait, and its `cmd`
 * stops searching the PATH at the empty entry that Wine's own upgrade leaves there.
 */
async function type(script: string) {
  const cwd = pc.wine.linuxPath(SETTINGS_FOLDER);
  for (const line of script.trim().split("\n")) {
    const [name, ...args] = line.split(" ");
    if (line === "net stop pci9111") await stopService(pc.wine);
    else if (name === "pci9111")
      await pc.wine.succeed(`${PROGRAM_FOLDER}\\${name}.exe`, args, { cwd });
    else await pc.wine.succeed("cmd", ["/c", line], { cwd });
  }
}

async function expectInHistory(readings: Reading[], client = pc.client) {
  expect(valuesOf(await client.history(COUNTER, readings))).toEqual(valuesOf(readings));
}

async function moveOutputs() {
  await pc.client.write({ "Card0.AO.Value": 5, "Card0.DO.Word": 0x0008 });
  expect(pc.card.outputs()).toMatchObject(MOVED);
}

/** The arguments that export just these samples. */
function exportOf(readings: Reading[]): string[] {
  const end = new Date(Math.ceil(microsecondsOf(readings.at(-1)!) / 1000) + 1).toISOString();
  return ["export", "--input", "0", "--from", readings[0].time, "--to", end];
}

function expectCsvStartsWith(csv: string, readings: Reading[]) {
  const rows = csv
    .trim()
    .split(/\r?\n/)
    .slice(1, readings.length + 1);
  const codes = rows.map((row) => Math.round(Number(row.split(",")[2]) * CODES_PER_VOLT));
  expect(codes).toEqual(readings.map(codeOf));
}

test("asyncua logs in encrypted, and gets an unbroken counter live and from history", async () => {
  await expectInHistory(await recordCounter(4 * 6250));
  const page = await fetch(`http://127.0.0.1:${pc.webPort}/`);
  expect(await page.text()).toContain("<title>");
});

test("a client moves the outputs, and they go safe when the service is stopped", async () => {
  await moveOutputs();
  // The test plug leads the D/A to input 1.
  const readsBack = async () => (await pc.client.read("Card0.AI.01.Value")).value > 4.99;
  await waitFor("5 V at input 1", readsBack);

  await stopService(pc.wine);
  expect(pc.card.outputs()).toMatchObject(SAFE);
  expect(pc.card.running()).toBe(false);
  expect(await serviceStatus(pc.wine)).toEqual({ state: "STOPPED", exitCode: 0 });
});

test("a reload adds a tag, and moves no output", async () => {
  await moveOutputs();
  const pins = pc.card.outputLog();
  const inputs = [{ input: 1, tag: "TT-101", unit: "°C", scale: { volts: [0, 10], to: [0, 400] } }];
  pc.writeSettings({ cards: [{ ...CARD, inputs }] });

  expect(await pc.command(["reload"])).toContain("TT-101");
  const isHalfScale = async () => Math.abs((await pc.client.read("TT-101")).value - 200) < 0.1;
  await waitFor("200 °C", isHalfScale);
  expect(pc.card.outputLog()).toEqual(pins);
});

test("export and backup work beside the service, and Linux reads that backup", async () => {
  const readings = await recordCounter(1000);
  const [csv, backup] = ["C:\\Prüfstand 2.csv", "C:\\Sauvegarde d'été"];
  await pc.command([...exportOf(readings), "--out", csv]);
  expectCsvStartsWith(readFileSync(pc.wine.linuxPath(csv), "utf8"), readings);

  await pc.command(["backup", "--out", backup]);
  const config = writeSettings({ dataDir: pc.wine.linuxPath(backup) });
  const onLinux = await runCommand([...exportOf(readings), "--out", "-", "--config", config]);
  expectCsvStartsWith(onLinux.stdout, readings);
});

test("retention deletes old samples, and recording goes on", async () => {
  const old = await recordCounter(100);
  const history = path.join(pc.dataDir, "history");
  const files = readdirSync(history).filter((name) => /^samples-.*\.db$/.test(name));
  expect(files).not.toEqual([]);
  pc.writeSettings({ history: { keepSamples: "5s", confirm: { keepSamples: "5s" } } });
  await pc.command(["reload"]);

  const areGone = () => files.every((name) => !existsSync(path.join(history, name)));
  await waitFor("the old files to go", areGone, 180_000);
  pc.writeSettings();
  await pc.command(["reload"]);
  expect((await pc.client.history(COUNTER, old)).filter((each) => !isBad(each))).toEqual([]);
  await expectInHistory(await recordCounter(100));
});

test("an upgrade sets the safe outputs, and keeps settings, accounts and history", async () => {
  const readings = await recordCounter(1000);
  const newer = await buildMsi("99.0.0");
  const readme = pc.wine.linuxPath(`${PROGRAM_FOLDER}\\README.md`);
  renameSync(readme, path.join(scratchFolder(), "README.md"));
  await moveOutputs();
  const pinsBefore = pc.card.outputLog().length;

  await install(pc.wine, newer);
  await pc.waitUntilServing();
  expect(existsSync(readme)).toBe(true);
  expect(pc.card.outputLog().slice(pinsBefore)).toContainEqual(expect.objectContaining(SAFE));
  expect(pc.card.outputs()).toMatchObject(INITIAL);
  await expectInHistory(readings);
});

longTest("the manual's steps upgrade the service, and go back to the backup", async () => {
  const { text } = pages.find(({ name }) => name === "docs/upgrading.md")!;
  const steps = text.slice(text.indexOf("## On Windows")).replace(/^ +/gm, "");
  const [backUp, restore] = blocksOf(steps, "console");
  const [older, newer] = [await buildMsi("99.1.0"), await buildMsi("99.2.0")];
  await install(pc.wine, older);
  await pc.waitUntilServing();
  const before = await recordCounter(1000);
  const settings = readFileSync(pc.wine.linuxPath(SETTINGS_FILE), "utf8");
  await type(backUp);
  await install(pc.wine, newer);
  await pc.waitUntilServing();
  const after = await recordCounter(1000);
  pc.writeSettings({ log: { level: "warn" } });

  await uninstall(pc.wine, newer);
  await type(restore);
  expect(readFileSync(pc.wine.linuxPath(SETTINGS_FILE), "utf8")).toBe(settings);
  expect(await msiexec(pc.wine, "/i", older)).toMatchObject({ succeeded: true });
  await pc.waitUntilServing();
  await expectInHistory(before);
  expect((await pc.client.history(COUNTER, after)).filter((each) => !isBad(each))).toEqual([]);
  // The other tests upgrade from the package's own version.
  await uninstall(pc.wine, older);
  await install(pc.wine, await buildMsi());
});

test("a data folder moves to Linux, is written there, and moves back", async () => {
  const fromWindows = await recordCounter(1000);
  await stopService(pc.wine);
  const folder = scratchFolder();
  renameSync(pc.dataDir, path.join(folder, "data"));
  const simulator = { signals: { 0: { kind: "counter" } } };
  const cards = [simulatedCard({ acquisition: CARD.acquisition, simulator })];
  const linux = await startServer({ security: {}, cards }, { folder, makesKey: true });
  // The account, and the trust in the client, have come along.
  const client = pc.client.at(linux.url);
  await expectInHistory(fromWindows, client);
  const fromLinux = await recordCounter(1000, client);
  expect(await linux.stop()).toBe(0);

  cpSync(linux.dataDir, pc.dataDir, { recursive: true });
  await pc.start();
  await expectInHistory(fromWindows);
  await expectInHistory(fromLinux);
});

longTest("conversions that the library loses unreported are a marked gap", async () => {
  const overruns = async () => (await pc.client.read("Card0.Acquisition.Overruns")).value;
  const [first] = await recordCounter(100);
  const before = await overruns();
  pc.card.overrun();
  await waitFor("the overrun", async () => (await overruns()) > before);

  const stored = await pc.client.history(COUNTER, [first, ...(await recordCounter(100))]);
  expect(stored.some(isBad)).toBe(true);
  expect(silentBreaks(stored)).toEqual([]);
});

longTest("after a power cut the service starts by itself, with its history", async () => {
  const readings = await recordCounter(1000);
  // History may lose its last second.
  await recordCounter(2 * 6250);
  await moveOutputs();
  pc.wine.powerCycle();

  await pc.wine.succeed("wineboot");
  await pc.waitUntilServing();
  expect(pc.card.outputs()).toMatchObject(INITIAL);
  await expectInHistory(readings);
});
