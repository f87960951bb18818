// An empty file that is there from a start until a clean stop. A full disk still has room for it.
import fs from "node:fs";
import path from "node:path";
import { retryIfInUseSync } from "../../common/in-use.js";
import { isoFromTicks } from "../../common/time.js";
import { syncToDisk } from "./folder.js";

const MARKER_FILE = "running";

export function isMarkedRunning(folder: string): boolean {
  return fs.existsSync(path.join(folder, MARKER_FILE));
}

export function markRunning(folder: string): void {
  if (isMarkedRunning(folder)) return;
  fs.writeFileSync(path.join(folder, MARKER_FILE), "");
  syncToDisk(folder);
}

export function markStopped(folder: string): void {
  retryIfInUseSync(() => fs.rmSync(path.join(folder, MARKER_FILE), { force: true }));
  syncToDisk(folder);
}

/** `alive` is the catalog's fact of that name, if it has one. */
export function uncleanStopNotice(alive: string | undefined): string {
  const time = BigInt(alive ?? 0);
  const since = time > 0n ? `from ${isoFromTicks(time)} on` : "from the end of that run";
  return `The last run ended without a clean stop, or while history could not be written. Events and captures ${since} may be missing.`;
}
