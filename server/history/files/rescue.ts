import fs from "node:fs";
import path from "node:path";
import { retryIfInUseSync } from "../../common/in-use.js";
import type { Database } from "./database.js";
import { deleteDatabase, prepareFolder, setAside, syncToDisk } from "./folder.js";

/**
 * Restores open databases whose files were deleted or replaced. An open file can still be read, so
 * each is copied before `closeAll` closes it. A file that has replaced it is set aside.
 */
export function rescue(folder: string, displaced: readonly Database[], closeAll: () => void): void {
  const copied: string[] = [];
  try {
    prepareFolder(folder);
    for (const database of displaced) {
      copy(database);
      copied.push(database.file);
    }
  } finally {
    closeAll();
    for (const file of copied) putBack(file);
  }
}

function draftOf(file: string): string {
  return `${file}.draft`;
}

function copy(database: Database): void {
  const draft = draftOf(database.file);
  fs.rmSync(draft, { force: true });
  try {
    database.copyTo(draft);
    syncToDisk(draft);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}

function putBack(file: string): void {
  retryIfInUseSync(() => (fs.existsSync(file) ? setAside(file) : deleteDatabase(file)));
  retryIfInUseSync(() => fs.renameSync(draftOf(file), file));
  syncToDisk(path.dirname(file));
}
