// The alarms below `Server.Alarms`.
import { statfs } from "node:fs/promises";
import type { SaveStatus } from "../common/state-file.js";
import { now } from "../common/time.js";
import type { History } from "../history/history.js";
import type { CertificateStatus } from "../security/expiry.js";
import { SERVER_SCOPE } from "../tags/registry.js";
import type { AlarmKind } from "./definition.js";
import type { AlarmList } from "./list.js";
import { addSystemAlarm, pulsed } from "./system-alarm.js";

const source = SERVER_SCOPE;

const DISK = { lowMegabytes: 100, enoughMegabytes: 200, lowSeverity: 600, failedSeverity: 800 };
const EXPIRED_SEVERITY = 900;

async function freeMegabytesAt(folder: string): Promise<number> {
  const { bavail, bsize } = await statfs(folder);
  return (bavail * bsize) / 1e6;
}

export function addDiskAlarm(
  list: AlarmList,
  history: Pick<History, "status" | "statusChanges">,
  dataDir: string,
  freeMegabytes = freeMegabytesAt,
): void {
  const alarm = addSystemAlarm(list, {
    source,
    key: "Disk",
    name: "The history disk",
    severity: DISK.failedSeverity,
  });
  let isLow = false;
  let isAsking = false;

  async function judgeSpace(): Promise<void> {
    isAsking = true;
    // If the free space cannot be read, the disk cannot be written either, and history reports
    // that.
    const free = await freeMegabytes(dataDir).catch(() => Infinity);
    isAsking = false;
    isLow = free < (isLow ? DISK.enoughMegabytes : DISK.lowMegabytes);
    if (history.status.failure !== undefined) return;
    const message = `The disk of ${dataDir} is nearly full. Free some space, or lower history.maxSize.`;
    if (isLow) alarm.raise(message, now(), DISK.lowSeverity);
    else alarm.clear();
  }

  alarm.owner.listen(history.statusChanges, ({ failure }) => {
    if (failure !== undefined) alarm.raise(`History is not being recorded: ${failure}`);
    else if (!isAsking) judgeSpace().catch((error: unknown) => alarm.owner.fail(error));
  });
}

/** For the files from which a restart takes the outputs, alarms, latches and totals. */
export function addSavedStateAlarm(list: AlarmList, files: readonly SaveStatus[]): void {
  const name = "Saved state";
  const alarm = addSystemAlarm(list, { source, key: "SavedState", name, severity: 800 });
  function judge(): void {
    const failure = files.find((file) => file.failure !== undefined)?.failure;
    if (failure === undefined) alarm.clear();
    else alarm.raise(failure);
  }
  for (const file of files) alarm.owner.listen(file.failureChanges, judge);
  judge();
}

export function addRetentionAlarm(list: AlarmList, history: Pick<History, "statusChanges">): void {
  const name = "History retention";
  const alarm = addSystemAlarm(list, { source, key: "Retention", name, severity: 700 });
  alarm.owner.listen(history.statusChanges, ({ unconfirmed, failure }) => {
    if (unconfirmed !== undefined) alarm.raise(unconfirmed);
    else if (failure === undefined) alarm.clear();
  });
}

export function addCertificateAlarm(list: AlarmList): (status: CertificateStatus) => void {
  const name = "The server's certificate";
  const kind: AlarmKind = { type: "certificate" };
  const alarm = addSystemAlarm(list, { source, key: "Certificate", name, severity: 600, kind });
  return ({ state, message, expires, certificate }) => {
    kind.expires = expires;
    kind.certificate = certificate;
    if (state === "valid") alarm.clear();
    else alarm.raise(message, now(), state === "expired" ? EXPIRED_SEVERITY : undefined);
  };
}

/** For a fault in the recording, the alarms or the journal, which nobody would otherwise notice. */
export function addInternalAlarm(list: AlarmList): () => void {
  const name = "The server's core";
  const raise = pulsed(addSystemAlarm(list, { source, key: "Internal", name, severity: 800 }));
  return () =>
    raise("An internal fault occurred, so an alarm or a record may be missing. See the log.");
}
