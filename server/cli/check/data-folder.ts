// What `check` finds in the data folder. It changes nothing there.
import { existsSync } from "node:fs";
import path from "node:path";
import { messageOf } from "../../common/errors.js";
import { accessProblem, asUserError } from "../../common/file-access.js";
import type { Settings } from "../../config/schema/settings.js";
import { refuseUnfinishedBackup } from "../../history/backup/marker.js";
import { CATALOG_FILE, historyFolder } from "../../history/files/folder.js";
import { openArchive } from "../../history/read-only.js";
import { AgeClock, systemUptime } from "../../history/writing/age-clock.js";
import { guardLimits } from "../../history/writing/limit-guard.js";
import { Accounts } from "../../security/accounts.js";
import { statusOf } from "../../security/expiry.js";
import {
  ownCertificateFiles,
  readOwnCertificate,
  type CertificateSettings,
} from "../../security/own-certificate.js";

function storeWarnings({ dataDir, history }: Settings): string[] {
  refuseUnfinishedBackup(dataDir);
  if (!existsSync(path.join(historyFolder(dataDir), CATALOG_FILE))) return [];
  const archive = openArchive(dataDir, () => undefined);
  try {
    const clock = new AgeClock(archive.catalog.fact("clock"), systemUptime);
    const { warning } = guardLimits(archive, history, clock);
    return warning ? [warning] : [];
  } finally {
    archive.close();
  }
}

/** The first start makes the certificate, so its absence is no fault. */
async function certificateWarnings(settings: CertificateSettings): Promise<string[]> {
  const isDue = settings.security.certificate ?? existsSync(ownCertificateFiles(settings).file);
  if (!isDue) return [];
  const { state, message } = statusOf(await readOwnCertificate(settings));
  return state === "valid" ? [] : [message];
}

export async function dataFolderWarnings(
  settings: Settings & CertificateSettings,
): Promise<string[]> {
  const { dataDir } = settings;
  // A service's folder is often made only as the service is installed.
  const denial = existsSync(dataDir) ? accessProblem(dataDir) : undefined;
  const warnings = new Set(denial ? [denial] : []);
  const looks = [
    () => storeWarnings(settings),
    () => certificateWarnings(settings),
    async () => (await new Accounts(dataDir).list()).problems,
  ];
  for (const look of looks) {
    try {
      for (const warning of await look()) warnings.add(warning);
    } catch (error) {
      warnings.add(messageOf(asUserError(error, dataDir)));
    }
  }
  return [...warnings];
}
