import fs from "node:fs";
import { open } from "node:fs/promises";
import path from "node:path";
import { codeOf } from "../errors.js";
import type { Files } from "../interface.js";

/** These mean a real disk fault. Any other error only says that this folder cannot be synced. */
const SYNC_FAULTS = ["EIO", "ENOSPC", "ENOENT"];
const WRITABLE = 0o200;

export const files: Files = {
  // A rename over an open file gives EPERM, as does any use of one whose deletion is pending.
  isInUse: (error) => codeOf(error) === "EBUSY" || codeOf(error) === "EPERM",
  isLocked,
  checkAccess,
  syncToDisk,
  syncFolder,
  deleteLarge,
  pathKey: (file) => path.win32.normalize(file).toUpperCase(),
  withoutRoot,
};

function isLocked(file: string, use: "read" | "write"): boolean {
  try {
    fs.closeSync(fs.openSync(file, use === "read" ? "r" : "r+"));
    return false;
  } catch (error) {
    return codeOf(error) === "EBUSY";
  }
}

/** Node's `access` looks only at the read-only attribute, so this opens the file or folder. */
function checkAccess(entry: string, mode: number): void {
  const { O_RDONLY, O_WRONLY, R_OK, W_OK } = fs.constants;
  const flags = [...(mode & R_OK ? [O_RDONLY] : []), ...(mode & W_OK ? [O_WRONLY] : [])];
  for (const flag of flags) {
    try {
      fs.closeSync(fs.openSync(entry, flag));
    } catch (error) {
      if (codeOf(error) !== "EBUSY" && codeOf(error) !== "EISDIR") throw error;
    }
  }
}

function syncToDisk(fileOrFolder: string): void {
  const status = statUnlessDenied(fileOrFolder);
  if (!status) return;
  // A copy of a read-only file is read-only too.
  const isReadOnly = status.isFile() && (status.mode & WRITABLE) === 0;
  if (isReadOnly) fs.chmodSync(fileOrFolder, status.mode | WRITABLE);
  try {
    flush(fileOrFolder);
  } catch (error) {
    if (status.isFile() || SYNC_FAULTS.includes(codeOf(error) ?? "")) throw error;
  } finally {
    if (isReadOnly) fs.chmodSync(fileOrFolder, status.mode);
  }
}

/** This user may have no rights to a folder above the data. */
function statUnlessDenied(entry: string): fs.Stats | undefined {
  try {
    return fs.statSync(entry);
  } catch (error) {
    if (codeOf(error) === "EPERM") return undefined;
    throw error;
  }
}

/** Windows flushes only what was opened for writing. */
function flush(fileOrFolder: string): void {
  const descriptor = fs.openSync(fileOrFolder, "r+");
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

async function syncFolder(folder: string): Promise<void> {
  try {
    const handle = await open(folder, "r+");
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    if (SYNC_FAULTS.includes(codeOf(error) ?? "")) throw error;
  }
}

/** On some disks and versions, the name of a deleted file stays until its last reader closes it. */
function deleteLarge(file: string): void {
  fs.unlinkSync(file);
  if (!fs.readdirSync(path.dirname(file)).includes(path.basename(file))) return;
  throw Object.assign(new Error(`EBUSY: ${file} is still open`), { code: "EBUSY", path: file });
}

/** `C:\a` gives `C\a`, and `\\server\share\a` gives `server\share\a`. */
function withoutRoot(file: string): string {
  const rooted = path.win32.normalize(file).replace(/^\\\\[?.]\\(UNC\\)?/, "");
  return rooted.replace(/^([a-z]):/i, "$1").replace(/^\\+/, "");
}
