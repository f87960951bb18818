// What `check` finds in the data folder. It changes nothing there.
import { existsSync } from "node:fs";
import path from "node:path";
import { messageOf } from "../../common/errors.js";
import type { Settings } from "../../config/schema/settings.js";
import { CATALOG_FILE, historyFolder } from "../../history/files/folder.js";
import { openArchive } from "../../history/read-only.js";
import { AgeClock, systemUptime } from "../../history/writing/age-clock.js";
import { guardLimits } from "../../history/writing/limit-guard.js";

function limitWarning({ dataDir, history }: Settings): string | undefined {
  if (!existsSync(path.join(historyFolder(dataDir), CATALOG_FILE))) return undefined;
  const archive = openArchive(dataDir, () => undefined);
  try {
    const clock = new AgeClock(archive.catalog.fact("clock"), systemUptime);
    return guardLimits(archive, history, clock).warning;
  } finally {
    archive.close();
  }
}

export function dataFolderWarnings(settings: Settings): string[] {
  try {
    const warning = limitWarning(settings);
    return warning === undefined ? [] : [warning];
  } catch (error) {
    return [`The limits were not compared with what is stored. ${messageOf(error)}`];
  }
}
