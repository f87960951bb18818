import fs from "node:fs";
import path from "node:path";
import { codeOf, UserError } from "../common/errors.js";
import { openArchive } from "./archive.js";
import { Catalog } from "./files/catalog.js";
import { isDamage } from "./files/database.js";
import { CATALOG_FILE, historyFolder, prepareFolder, segmentFileName } from "./files/folder.js";
import type { Library } from "./files/library.js";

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
  const library = openArchive(dataDir, warn);
  try {
    // The copy holds private keys and password hashes.
    fs.mkdirSync(target, { recursive: true, mode: 0o700 });
    for (const name of fs.readdirSync(dataDir).filter((name) => !LEFT_OUT.includes(name))) {
      fs.cpSync(path.join(dataDir, name), path.join(target, name), { recursive: true });
    }
    return copyHistory(library, historyFolder(target));
  } finally {
    library.close();
  }
}

/** The catalog is copied first. Segments only grow, so later copies of them hold all it names. */
function copyHistory(library: Library, folder: string): number {
  prepareFolder(folder);
  const file = path.join(folder, CATALOG_FILE);
  library.catalog.database.copyTo(file);
  library.refresh();
  const catalog = Catalog.forWriting(file, 1e6);
  try {
    for (const row of catalog.segments()) {
      const target = path.join(folder, segmentFileName(row));
      if (!copySegment(library, row.id, target)) catalog.removeSegment(row.id);
    }
  } finally {
    catalog.database.close();
  }
  return fs.readdirSync(folder).reduce((sum, name) => sum + sync(path.join(folder, name)), 0);
}

/** False if retention has taken it meanwhile. */
function copySegment(library: Library, id: number, target: string): boolean {
  const row = library.segments.get(id);
  if (!row) return false;
  try {
    const segment = library.forReading(id);
    if (segment) {
      segment.database.copyTo(target);
      return true;
    }
  } catch (error) {
    if (!isDamage(error)) throw error;
    library.reportDamage(id, error);
  }
  try {
    fs.copyFileSync(library.fileOf(row), target);
    return true;
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
    // One that was set aside stays listed, so that it reads as a gap in the copy too.
    return row.isDamaged;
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
