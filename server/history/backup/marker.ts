// A backup holds this file until all else in it is on disk.
import { existsSync } from "node:fs";
import path from "node:path";
import { UserError } from "../../common/errors.js";

export function markerIn(folder: string): string {
  return path.join(folder, "unfinished-backup");
}

export function refuseUnfinishedBackup(dataDir: string): void {
  if (!existsSync(markerIn(dataDir))) return;
  throw new UserError(
    `${dataDir} is a backup that was never finished, so files are missing from it. Use a complete backup. If you have none, delete ${markerIn(dataDir)} to use this one as it is.`,
  );
}
