import fs from "node:fs";
import path from "node:path";
import { UserError } from "../../common/errors.js";
import { isWithin } from "../../common/file-access.js";
import { retryIfInUseSync } from "../../common/in-use.js";
import { platform } from "../../platform/platform.js";
import { syncToDisk } from "../files/folder.js";
import { markerIn } from "./marker.js";

/** A file system has this in its top folder. That folder still counts as empty. */
export const LOST_AND_FOUND = "lost+found";

/** The copy holds private keys and password hashes. Returns the first folder that it had to make. */
export function makePrivateFolders(folder: string): string | undefined {
  const firstMade = fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (firstMade !== undefined) platform.secrets.protectFolder(folder);
  return firstMade;
}

export function checkTarget(dataDir: string, target: string): void {
  if (isWithin(dataDir, target) || isWithin(target, dataDir)) {
    throw new UserError(`--out: ${target} must not be inside the data folder, or contain it.`, 2);
  }
  if (!fs.existsSync(target)) return;
  if (fs.statSync(target).isDirectory() && entriesOf(target).length === 0) return;
  const state = fs.existsSync(markerIn(target))
    ? "holds an unfinished backup"
    : "is not an empty folder";
  throw new UserError(`--out: ${target} ${state}; give a new or empty folder.`, 2);
}

/**
 * Calls `fill` to write into the folder, which is marked as unfinished until all of it is on disk.
 * Renaming a temporary folder would not work, because a mount point cannot be replaced.
 */
export function fillTarget<Result>(target: string, fill: () => Result): Result {
  const firstMade = makePrivateFolders(target);
  // If two backups write into one folder, the second fails here and deletes nothing.
  fs.closeSync(fs.openSync(markerIn(target), "wx"));
  try {
    for (const entry of [markerIn(target), target]) syncToDisk(entry);
    const result = fill();
    syncTree(target);
    if (firstMade !== undefined) syncParents(target, firstMade);
    unmark(target);
    return result;
  } catch (error) {
    discard(target, firstMade !== undefined);
    throw error;
  }
}

function entriesOf(folder: string): string[] {
  const names = fs.readdirSync(folder).filter((name) => name !== LOST_AND_FOUND);
  return names.map((name) => path.join(folder, name));
}

function syncParents(folder: string, firstMade: string): void {
  // On Windows, Node may give `firstMade` in the long form.
  const top = path.toNamespacedPath(firstMade);
  for (let made = folder; path.toNamespacedPath(made).startsWith(top); made = path.dirname(made)) {
    syncToDisk(path.dirname(made));
  }
}

function syncTree(entry: string): void {
  if (fs.statSync(entry).isDirectory()) for (const inner of entriesOf(entry)) syncTree(inner);
  syncToDisk(entry);
}

function unmark(target: string): void {
  retryIfInUseSync(() => fs.rmSync(markerIn(target), { force: true }));
  syncToDisk(target);
}

function discard(target: string, isOurs: boolean): void {
  try {
    for (const entry of entriesOf(target)) {
      if (entry !== markerIn(target)) fs.rmSync(entry, { recursive: true, force: true });
    }
    syncToDisk(target);
    unmark(target);
    if (isOurs) fs.rmdirSync(target);
  } catch {
    // The marker is deleted last, so whatever is left is still marked as unfinished.
  }
}
