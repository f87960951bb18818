import fs from "node:fs";
import path from "node:path";
import { codeOf, UserError } from "../../common/errors.js";
import { retryIfInUseSync } from "../../common/in-use.js";
import { platform } from "../../platform/platform.js";
import { TIERS, type Tier } from "../budget.js";

export const FORMAT_VERSION = 3;
/** "9111" in ASCII. */
export const APPLICATION_ID = 0x39313131;
export const CATALOG_FILE = "catalog.db";
const FORMAT_FILE = "format";
const DAMAGED_FOLDER = "damaged";
/** A database, and the files that SQLite keeps beside it while it is being written. */
const SUFFIXES = ["", "-wal", "-shm", "-journal"];

export function historyFolder(dataDir: string): string {
  return path.join(dataDir, "history");
}

export interface SegmentName {
  readonly id: number;
  readonly tier: Tier;
}

export function segmentFileName({ id, tier }: SegmentName): string {
  return `${tier}-${String(id).padStart(8, "0")}.db`;
}

export function listSegmentFiles(folder: string): SegmentName[] {
  return fs.readdirSync(folder).flatMap((name) => {
    const [, prefix, digits] = /^([a-z]+)-(\d{8,})\.db$/.exec(name) ?? [];
    const tier = TIERS.find((known) => known === prefix);
    return tier ? [{ id: Number(digits), tier }] : [];
  });
}

/** Refuses a store of a newer format before anything in it is opened. 0 for a new folder. */
export function checkFormat(folder: string): number {
  const version = statedVersion(folder) || versionInHeader(path.join(folder, CATALOG_FILE));
  if (version > FORMAT_VERSION) {
    throw new UserError(
      `The history in ${folder} has format ${version}, and this release reads up to format ${FORMAT_VERSION}; it is left untouched. Use a newer release, or set a different dataDir.`,
    );
  }
  return version;
}

function statedVersion(folder: string): number {
  const file = path.join(folder, FORMAT_FILE);
  const text = fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "";
  return Number(/^pci9111-history (\d+)/.exec(text)?.[1] ?? 0);
}

/** Read without SQLite, which may write to a file that it opens. 0 if the file has none. */
function versionInHeader(file: string): number {
  if (!fs.existsSync(file)) return 0;
  const header = Buffer.alloc(100);
  const descriptor = fs.openSync(file, "r");
  try {
    fs.readSync(descriptor, header);
  } finally {
    fs.closeSync(descriptor);
  }
  return header.readUInt32BE(68) === APPLICATION_ID ? header.readUInt32BE(60) : 0;
}

/** Later versions only add tiers and columns. A file gets the columns before it is written to. */
export function prepareFolder(folder: string): void {
  checkFormat(folder);
  if (statedVersion(folder) === FORMAT_VERSION) return;
  makeFolder(folder);
  // The data folder may be new too.
  syncToDisk(path.resolve(folder, "..", ".."));
  stateVersion(folder, FORMAT_VERSION);
}

/** Syncs a file's content, or the names in a folder. Never use it on a database that is open. */
export function syncToDisk(fileOrFolder: string): void {
  retryIfInUseSync(() => platform.files.syncToDisk(fileOrFolder));
}

/** Makes the folder and its parents, and syncs them so that they survive a power cut. */
function makeFolder(folder: string): void {
  const parent = path.dirname(folder);
  if (!fs.existsSync(parent)) makeFolder(parent);
  fs.mkdirSync(folder, { recursive: true });
  syncToDisk(parent);
}

/** Overwrites the line in place. A crash leaves the old or the new, and it needs no free space. */
export function stateVersion(folder: string, version: number): void {
  const { O_WRONLY, O_CREAT } = fs.constants;
  const descriptor = fs.openSync(path.join(folder, FORMAT_FILE), O_WRONLY | O_CREAT);
  try {
    fs.ftruncateSync(descriptor, fs.writeSync(descriptor, `pci9111-history ${version}\n`));
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
  syncToDisk(folder);
}

/** Changes when the database or its log is deleted, moved or replaced. */
export function identityOf(file: string): string {
  const inodeOf = (suffix: string) => fs.statSync(file + suffix, { throwIfNoEntry: false })?.ino;
  return ["", "-wal", "-shm"].map(inodeOf).join();
}

export function isWritable(file: string): boolean {
  try {
    platform.files.checkAccess(file, fs.constants.W_OK);
    return !platform.files.isLocked(file, "write");
  } catch {
    return false;
  }
}

export function sizeOnDisk(file: string, suffixes = SUFFIXES): number {
  const sizeOf = (suffix: string) => fs.statSync(file + suffix, { throwIfNoEntry: false })?.size;
  return suffixes.reduce((sum, suffix) => sum + (sizeOf(suffix) ?? 0), 0);
}

export function freeBytes(folder: string): number {
  const { bavail, bsize } = fs.statfsSync(folder);
  return bavail * bsize;
}

/** The database must be closed. */
export function deleteDatabase(file: string): void {
  for (const suffix of SUFFIXES) {
    try {
      platform.files.deleteLarge(file + suffix);
    } catch (error) {
      if (codeOf(error) !== "ENOENT") throw error;
    }
  }
  // Otherwise a power cut could bring back a file that the catalog has forgotten.
  syncToDisk(path.dirname(file));
}

/** An unused path for this name among the damaged files, which nothing ever deletes. */
export function damagedPath(folder: string, name: string): string {
  const damaged = path.join(folder, DAMAGED_FOLDER);
  makeFolder(damaged);
  let target = path.join(damaged, name);
  for (let copy = 2; fs.existsSync(target); copy++) target = path.join(damaged, `${copy}-${name}`);
  return target;
}

/** The database must be closed. Returns where it went. */
export function setAside(file: string): string {
  const target = damagedPath(path.dirname(file), path.basename(file));
  const moved: string[] = [];
  try {
    for (const suffix of SUFFIXES.toReversed().filter((each) => fs.existsSync(file + each))) {
      fs.renameSync(file + suffix, target + suffix);
      moved.push(suffix);
    }
  } catch (error) {
    // Move the logs back. Without them, the database would look like a valid older state of itself.
    for (const suffix of moved) fs.renameSync(target + suffix, file + suffix);
    throw error;
  }
  for (const each of [target, file]) syncToDisk(path.dirname(each));
  return target;
}
