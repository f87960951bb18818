import fs from "node:fs";
import { open } from "node:fs/promises";
import { codeOf } from "../errors.js";
import type { Files } from "../interface.js";

/** From a file system that cannot sync a folder, or a folder that this user may not list. */
const CANNOT_SYNC = ["EINVAL", "ENOTSUP", "EACCES"];

export const files: Files = {
  isInUse: () => false,
  isLocked: () => false,
  checkAccess: (entry, mode) => fs.accessSync(entry, mode),
  syncToDisk,
  syncFolder,
  deleteLarge,
  pathKey: (file) => file,
  withoutRoot: (file) => file.slice(1),
};

function syncToDisk(fileOrFolder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(fileOrFolder, "r");
    fs.fsyncSync(descriptor);
  } catch (error) {
    if (!CANNOT_SYNC.includes(codeOf(error) ?? "")) throw error;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

async function syncFolder(folder: string): Promise<void> {
  try {
    const handle = await open(folder, "r");
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    if (!CANNOT_SYNC.includes(codeOf(error) ?? "")) throw error;
  }
}

/** Freeing gigabytes takes long, and happens at the last close: leave that to another thread. */
function deleteLarge(file: string): void {
  const descriptor = fs.openSync(file, "r");
  try {
    fs.unlinkSync(file);
  } finally {
    fs.close(descriptor, () => undefined);
  }
}
