import { statSync } from "node:fs";
import path from "node:path";
import { codeOf, messageOf, UserError } from "../common/errors.js";
import { accessProblem, isFileError } from "../common/file-access.js";
import { refuseUnfinishedBackup } from "./backup/marker.js";
import { CATALOG_FILE, checkFormat, historyFolder } from "./files/folder.js";
import { isDamage } from "./files/database.js";
import { Archive } from "./files/archive.js";

/**
 * Opens the history of a data folder for reading only, beside a running server or without one.
 * `new Queries(archive)` reads it, up to the server's last commit. The caller closes it.
 */
export function openArchive(dataDir: string, onDamage: (message: string) => void): Archive {
  const folder = historyFolder(dataDir);
  refuseUnfinishedBackup(dataDir);
  try {
    checkFormat(folder);
    if (!statSync(path.join(folder, CATALOG_FILE), { throwIfNoEntry: false })) {
      throw new UserError(
        `There is no history in ${dataDir}; give the server's settings with --config.`,
      );
    }
    return new Archive({ folder, onDamage });
  } catch (error) {
    throw error instanceof UserError ? error : unreadable(dataDir, error);
  }
}

/** Opens the archive for one task. A file that needs repair may be found only during the task. */
export function withArchive<Result>(
  dataDir: string,
  onDamage: (message: string) => void,
  work: (archive: Archive) => Result,
): Result {
  const archive = openArchive(dataDir, onDamage);
  try {
    return work(archive);
  } catch (error) {
    throw explained(dataDir, error);
  } finally {
    archive.close();
  }
}

export async function withArchiveAsync<Result>(
  dataDir: string,
  onDamage: (message: string) => void,
  work: (archive: Archive) => Promise<Result>,
): Promise<Result> {
  const archive = openArchive(dataDir, onDamage);
  try {
    return await work(archive);
  } catch (error) {
    throw explained(dataDir, error);
  } finally {
    archive.close();
  }
}

function explained(dataDir: string, error: unknown): unknown {
  const needsRepair = isDamage(error) || codeOf(error) === "SQLITE_READONLY_ROLLBACK";
  return needsRepair ? unreadable(dataDir, error) : error;
}

function unreadable(dataDir: string, error: unknown): UserError {
  const remedy =
    (isFileError(error) ? accessProblem(dataDir) : undefined) ??
    "Start the server once, so that it repairs the folder.";
  const folder = historyFolder(dataDir);
  return new UserError(`Cannot read the history in ${folder} (${messageOf(error)}). ${remedy}`);
}
