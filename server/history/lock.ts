import Database from "better-sqlite3";
import { constants, existsSync, mkdirSync } from "node:fs";
import path from "node:path";
import { compileRemedy } from "../common/addon.js";
import { codeOf, messageOf, UserError } from "../common/errors.js";
import { accessProblem } from "../common/file-access.js";
import { retryIfInUseSync } from "../common/in-use.js";
import { platform } from "../platform/platform.js";
import { refuseUnfinishedBackup } from "./backup/marker.js";

/**
 * Claims the data folder for this server, creating it if need be, and returns what releases it.
 * The claim is the kernel's lock on an empty file, so it ends with the process however that ends.
 */
export function lockDataFolder(dataDir: string): () => void {
  refuseUnfinishedBackup(dataDir);
  const lockFile = path.join(dataDir, "lock");
  let file: Database.Database | undefined;
  try {
    mkdirSync(dataDir, { recursive: true });
    if (existsSync(lockFile)) retryIfInUseSync(() => checkAccess(lockFile));
    file = new Database(lockFile, { timeout: 0 });
    file.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
  } catch (error) {
    file?.close();
    throw new UserError(refusal(error, dataDir, lockFile));
  }
  const claimed = file;
  held.add(claimed);
  return () => {
    held.delete(claimed);
    claimed.close();
  };
}

/** Without write permission, SQLite would open the file read-only, and then lock nothing. */
function checkAccess(lockFile: string): void {
  if (platform.files.isLocked(lockFile, "write")) {
    throw Object.assign(new Error(`${lockFile} is in use`), { code: "EBUSY" });
  }
  try {
    platform.files.checkAccess(lockFile, constants.R_OK | constants.W_OK);
  } catch (error) {
    // A failing disk turns read-only. No second server can harm its files then, so start without
    // the lock: the outputs still need a server.
    if (codeOf(error) !== "EROFS") throw error;
  }
}

function refusal(error: unknown, dataDir: string, lockFile: string): string {
  if (codeOf(error) === "SQLITE_BUSY") {
    return `Another server is using the data folder ${dataDir}; stop it, or set a different dataDir.`;
  }
  if (codeOf(error) === "EBUSY") return `Another program has ${lockFile} open. Close it.`;
  if (isBindingBroken(error)) {
    const reason = messageOf(error).split(/\.? Tried:|\n/)[0] ?? "";
    return `Cannot load SQLite (${reason}). ${compileRemedy()}`;
  }
  if (codeOf(error) === "SQLITE_NOTADB") return `${lockFile} should be empty. Delete it.`;
  return (
    accessProblem(dataDir) ??
    `Cannot use the data folder ${dataDir} (${messageOf(error)}); set dataDir to a folder that this user may write to.`
  );
}

/** npm was not allowed to compile SQLite's binding, or compiled it for another version of Node. */
function isBindingBroken(error: unknown): boolean {
  return codeOf(error) === "ERR_DLOPEN_FAILED" || messageOf(error).includes("bindings file");
}

// The garbage collector would close a file that nothing refers to, and its lock with it.
const held = new Set<Database.Database>();
