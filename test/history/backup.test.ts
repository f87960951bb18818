import { expect, jest, test } from "@jest/globals";
import Sqlite from "better-sqlite3";
import fs from "node:fs";
import path from "node:path";
import { loadSettings } from "../../server/config/load.js";
import { backUp } from "../../server/history/backup.js";
import { Archive } from "../../server/history/files/archive.js";
import { lockDataFolder } from "../../server/history/lock.js";
import { openArchive } from "../../server/history/read-only.js";
import { Latches } from "../../server/interlocks/latches.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand, simulatedCard, writeSettings } from "../support/server.js";
import { canMount, DISK_BYTES, onSmallDisk } from "../support/small-disk.js";
import { blockOf, ramp, StoreRig } from "./store-rig.js";

const SECOND_FILE = "samples-00000002.db";

function put(folder: string, name: string, content: string | Buffer = "{}"): string {
  const file = path.join(folder, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
  return file;
}

/** A stopped server's folder, with three files of samples and an account. */
function site() {
  const folder = scratchFolder();
  const rig = new StoreRig({ keepSamples: "16min" }, path.join(folder, "data"));
  for (let file = 0; file < 3; file++) {
    rig.samples(blockOf(8000 * file, ramp(8000 * file, 8000)));
    rig.commit();
    rig.pass(61_000);
  }
  rig.close();
  put(rig.dataDir, "accounts/hmi.json");
  const target = path.join(folder, "backups", "monday");
  function backUpTo(out = target): string[] {
    const warnings: string[] = [];
    backUp(rig.dataDir, out, (warning) => warnings.push(warning));
    return warnings;
  }
  return { folder, rig, dataDir: rig.dataDir, target, backUpTo };
}

const treeOf = (folder: string) => (fs.readdirSync(folder, { recursive: true }) as string[]).sort();
const outsideHistory = (folder: string) => treeOf(folder).filter((name) => !/^history/.test(name));

test("drafts, logs and remembered outputs are left out, and links are followed", () => {
  const { folder, dataDir, target, backUpTo } = site();
  for (const name of ["outputs/Card0.json", "logs/a.log", "lock", "accounts/.a.1.tmp", ".b.tmp"]) {
    put(dataDir, name);
  }
  fs.symlinkSync(put(folder, "elsewhere.json", "linked"), path.join(dataDir, "alarms.json"));
  fs.symlinkSync(path.join(folder, "nothing"), path.join(dataDir, "certificates"));
  expect(backUpTo()).toEqual([expect.stringMatching(/certificates is a broken link/)]);
  fs.rmSync(path.join(folder, "elsewhere.json"));
  expect(outsideHistory(target)).toEqual(["accounts", "accounts/hmi.json", "alarms.json"]);
  expect(fs.readFileSync(path.join(target, "alarms.json"), "utf8")).toBe("linked");
});

test("a restored server does not trust the latches, since one may have been set after the backup", () => {
  const { dataDir, target, backUpTo } = site();
  put(dataDir, "interlocks.json", JSON.stringify({ version: 1, latched: [] }));
  expect(backUpTo()).toEqual([]);
  expect(new Latches(dataDir, memoryLog()).atStart).toEqual([]);
  expect(new Latches(target, memoryLog()).atStart).toBeUndefined();
});

test("files that vanish during the copy do not fail it", () => {
  const { dataDir, target, backUpTo } = site();
  const doomed = ["a.json", "b.json"].map((name) => put(dataDir, `accounts/${name}`));
  const { copyFileSync } = fs;
  jest.spyOn(fs, "copyFileSync").mockImplementation((from, to) => {
    for (const file of doomed) fs.rmSync(file, { force: true });
    copyFileSync(from, to);
  });
  expect(backUpTo()).toEqual([]);
  expect(outsideHistory(target)).toEqual(["accounts", "accounts/hmi.json"]);
});

test("a file that retention drops during the copy is not reported as missing", () => {
  const { rig, target, backUpTo } = site();
  rig.open();
  jest.spyOn(Archive.prototype, "forReading").mockImplementationOnce(() => {
    rig.pass(14 * 60_000);
    rig.commit();
    return undefined;
  });
  expect(backUpTo()).toEqual([]);
  expect(treeOf(target)).not.toContain("history/samples-00000001.db");
  rig.close();
});

function spoilChunk(file: string): void {
  const database = new Sqlite(file);
  database.exec("UPDATE chunks SET chunk = zeroblob(length(chunk))");
  database.close();
}

test.each([
  ["deleted", "missing", (file: string) => fs.rmSync(file)],
  ["emptied", "damaged", (file: string) => fs.truncateSync(file, 0)],
  ["cut short", "damaged", (file: string) => fs.truncateSync(file, 3000)],
  ["changed within a chunk", "damaged", spoilChunk],
])("a file that was %s is reported as %s, and the rest is copied", (_, word, spoil) => {
  const { rig, target, backUpTo } = site();
  spoil(path.join(rig.folder, SECOND_FILE));
  expect(backUpTo()).toEqual([expect.stringContaining(`${SECOND_FILE} is ${word}`)]);
  const restored = new StoreRig({}, target);
  expect(restored.read().filter(({ value }) => value !== null)).toHaveLength(16_000);
  restored.close();
});

test("every file and folder is synced while the backup is still marked as unfinished", () => {
  const { folder, target, backUpTo } = site();
  const marker = path.join(target, "unfinished-backup");
  const syncs: { entry: string; isMarked: boolean; names: number }[] = [];
  jest.spyOn(fs, "fsyncSync").mockImplementation((descriptor) => {
    const entry = fs.readlinkSync(`/proc/self/fd/${descriptor}`);
    syncs.push({ entry, isMarked: fs.existsSync(marker), names: fs.readdirSync(target).length });
  });
  backUpTo();
  const entries = treeOf(target).map((name) => path.join(target, name));
  expect(syncs.filter(({ isMarked }) => isMarked).map(({ entry }) => entry)).toEqual(
    expect.arrayContaining([...entries, target, path.dirname(target), folder]),
  );
  expect(syncs).toContainEqual({ entry: target, isMarked: true, names: 1 });
  expect(syncs.at(-1)).toMatchObject({ entry: target, isMarked: false });
});

test("a backup that was killed is refused by a server, an export and another backup", async () => {
  const { folder, target, backUpTo } = site();
  const kill = `import fs from "node:fs"; fs.ftruncateSync = () => process.kill(process.pid, 9);`;
  const killed = await runCommand(["backup", "--out", target, "-c", writeSettings({}, folder)], {
    nodeArgs: ["--import", put(folder, "kill.mjs", kill)],
  });
  expect([killed.code, treeOf(target)]).toEqual([
    "SIGKILL",
    expect.arrayContaining(["history/catalog.db"]),
  ]);
  expect(() => lockDataFolder(target)).toThrow(/never finished.* delete .*unfinished-backup/);
  expect(() => openArchive(target, () => {})).toThrow("never finished");
  expect(() => backUpTo()).toThrow("holds an unfinished backup");
});

test("the top folder of a file system serves as a target, and keeps what it had after a failure", () => {
  const { backUpTo } = site();
  const target = scratchFolder();
  fs.mkdirSync(path.join(target, "lost+found"));
  jest.spyOn(fs, "ftruncateSync").mockImplementationOnce(() => {
    throw new Error("EIO");
  });
  expect(() => backUpTo(target)).toThrow("EIO");
  expect(treeOf(target)).toEqual(["lost+found"]);
  backUpTo(target);
  expect(fs.readdirSync(target)).toEqual(["accounts", "history", "lost+found"]);
});

(canMount ? test : test.skip).each([
  [0, /^Copied .*\n0\naccounts\nhistory\nsettings-backup\n$/],
  [DISK_BYTES, /^No backup was made in .* disk is full.*\n1\n$/],
])("a mount point takes a backup whole or not at all (%d bytes more)", async (bytes, outcome) => {
  const { folder, dataDir, target } = site();
  put(dataDir, "notes.bin", Buffer.alloc(bytes));
  const script = `"$0" dist/cli/main.js backup -c "$1" --out "$2" 2>&1; echo $?; ls -I notes.bin "$2"`;
  const args = ["-c", script, process.execPath, writeSettings({}, folder), target];
  const { stdout } = await runCommand(args, { command: onSmallDisk(target, "sh") });
  expect(stdout).toMatch(outcome);
});

test("the settings and the files that they name work from the backup alone", async () => {
  const { folder, target } = site();
  const files = [
    put(folder, "lists/io.csv", "input,name\n1,Tank\n"),
    put(folder, "etc/wave.csv", "volts\n1\n2\n"),
    put(folder, "etc/password", "secret\n"),
    put(folder, "lists/plant.csv", "Tag,Type,Channel\nXY-1,DO,0\n"),
  ];
  fs.chmodSync(files[2], 0o600);
  const simulator = { signals: { 0: { kind: "replay", file: "wave.csv", rateHz: 1 } } };
  const sasl = { mechanism: "SCRAM-SHA-256", username: "daq", passwordFile: "password" };
  const settings = {
    dataDir: "../data",
    kafka: { brokers: ["127.0.0.1:9092"], sasl, tls: { ca: "absent.pem" } },
    cards: [simulatedCard({ inputs: "../lists/io.csv", signals: "../lists/plant.csv", simulator })],
  };
  const config = writeSettings(settings, path.join(folder, "etc"));
  const { code, stdout, stderr } = await runCommand(["backup", "--out", target, "-c", config]);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/^\S+absent.pem is named .*\n$/)]);
  expect(stdout).toContain("missing or damaged: 1");

  for (const file of [...files, config]) fs.rmSync(file);
  const copyOf = (file: string) => path.join(target, "settings-backup", file);
  expect(loadSettings(copyOf(config)).cards[0]).toMatchObject({
    inputs: [{ name: "Tank" }],
    digitalOutputs: { lines: [{ tag: "XY-1" }] },
  });
  expect(fs.readFileSync(copyOf(files[2]), "utf8")).toBe("secret\n");
  expect(fs.statSync(copyOf(files[2])).mode & 0o077).toBe(0);
});

test.each(["series", "cursors"])("damage to the catalog's %s needs one start", (table) => {
  const { rig, dataDir, target, backUpTo } = site();
  const file = path.join(dataDir, "history", "catalog.db");
  const catalog = new Sqlite(file);
  const pageSize = catalog.pragma("page_size", { simple: true }) as number;
  const page = catalog.prepare("SELECT rootpage FROM sqlite_schema WHERE name = ?").pluck();
  const start = ((page.get(table) as number) - 1) * pageSize;
  catalog.close();
  fs.writeFileSync(file, fs.readFileSync(file).fill(0xff, start, start + pageSize));
  expect(backUpTo).toThrow(/Cannot read the history .* Start the server once/);
  expect(fs.existsSync(target)).toBe(false);
  rig.open();
  expect(backUpTo()).toEqual([]);
  rig.close();
});

test("a file that a crash left with its journal needs one start, which repairs it", () => {
  const { rig, backUpTo } = site();
  const file = path.join(rig.folder, SECOND_FILE);
  const interrupted = new Sqlite(file);
  // With so small a cache, the change reaches the file before it is committed.
  interrupted.exec("PRAGMA cache_size = 1; BEGIN; CREATE TABLE t AS SELECT zeroblob(1e6)");
  const left = [file, `${file}-journal`].map((name) => [name, fs.readFileSync(name)] as const);
  interrupted.close();
  for (const [name, content] of left) fs.writeFileSync(name, content);
  expect(backUpTo).toThrow(/Start the server once/);
  rig.open();
  expect(backUpTo()).toEqual([]);
  rig.close();
});
