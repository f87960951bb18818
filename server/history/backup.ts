import fs from "node:fs";
import path from "node:path";
import { codeOf, UserError } from "../common/errors.js";
import { openArchive } from "./read-only.js";
import type { SegmentRow } from "./files/catalog.js";
import { isDamage } from "./files/database.js";
import {
  CATALOG_FILE,
  checkFormat,
  historyFolder,
  segmentFileName,
  stateVersion,
} from "./files/folder.js";
import type { Archive } from "./files/archive.js";

const LEFT_OUT = ["history", "logs", "lock"];

/** Copies a data folder, all but its logs, while its server runs. Returns the bytes of history. */
export function backUp(dataDir: string, target: string, warn: (message: string) => void): number {
  if (!path.relative(dataDir, target).startsWith(`..${path.sep}`)) {
    throw new UserError(`--out: ${target} and the data folder must not lie within each other.`, 2);
  }
  if (
    fs.existsSync(target) &&
    (!fs.statSync(target).isDirectory() || fs.readdirSync(target).length > 0)
  ) {
    throw new UserError(`--out: ${target} is in use; give a new or empty folder.`, 2);
  }
  const archive = openArchive(dataDir, warn);
  try {
    // The copy holds private keys and password hashes.
    fs.mkdirSync(target, { recursive: true, mode: 0o700 });
    for (const name of fs.readdirSync(dataDir).filter((name) => !LEFT_OUT.includes(name))) {
      fs.cpSync(path.join(dataDir, name), path.join(target, name), { recursive: true });
    }
    return copyHistory(archive, historyFolder(target));
  } finally {
    archive.close();
  }
}

/** The catalog is copied first. Segments only grow, so later copies of them hold all it names. */
function copyHistory(archive: Archive, folder: string): number {
  fs.mkdirSync(folder);
  archive.catalog.database.copyTo(path.join(folder, CATALOG_FILE));
  // The copy keeps the version of its source, so the release that wrote it can restore it.
  stateVersion(folder, checkFormat(archive.options.folder));
  archive.refresh();
  for (const row of archive.segments.values()) {
    copySegment(archive, row, path.join(folder, segmentFileName(row)));
  }
  return fs.readdirSync(folder).reduce((sum, name) => sum + sync(path.join(folder, name)), 0);
}

/** One that retention has taken meanwhile stays in the copy's catalog, and so reads as a gap. */
function copySegment(archive: Archive, row: SegmentRow, target: string): void {
  try {
    const segment = archive.forReading(row.id);
    segment?.database.copyTo(target);
    if (segment) return;
  } catch (error) {
    if (!isDamage(error)) throw error;
    archive.reportDamage(row.id, error);
  }
  try {
    fs.copyFileSync(archive.fileOf(row), target);
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
  }
}

/** Returns the file's size. */
function sync(file: string): number {
  const descriptor = fs.openSync(file, "r");
  try {
    fs.fsyncSync(descriptor);
    return fs.fstatSync(descriptor).size;
  } finally {
    fs.closeSync(descriptor);
  }
}
