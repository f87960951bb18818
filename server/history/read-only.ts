import { statSync } from "node:fs";
import path from "node:path";
import { messageOf, UserError } from "../common/errors.js";
import { accessProblem, isFileError } from "../common/file-access.js";
import { refuseUnfinishedBackup } from "./backup/marker.js";
import { CATALOG_FILE, checkFormat, historyFolder } from "./files/folder.js";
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
    if (error instanceof UserError) throw error;
    const remedy =
      (isFileError(error) ? accessProblem(dataDir) : undefined) ??
      "Start the server once, so that it repairs the folder.";
    throw new UserError(`Cannot read the history in ${folder} (${messageOf(error)}). ${remedy}`);
  }
}
