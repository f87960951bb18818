import { statSync } from "node:fs";
import { userInfo } from "node:os";
import type { Advice } from "../interface.js";

export const advice: Advice = {
  whose(entry) {
    const uid = ownerOf(entry);
    if (uid === process.getuid?.()) return "";
    return `, which belongs to ${uid === 0 ? "root" : "another user"}`;
  },
  forDeniedFile(entry, target) {
    if (ownerOf(entry) === process.getuid?.()) return `Run: chmod -R u+rwX ${shellWord(target)}`;
    return `Run this as the server's user. If that is ${userName()}, run: sudo chown -R ${userName()} ${shellWord(target)}`;
  },
  forReadOnlyDisk:
    "Mount it for writing, give the service ReadWritePaths= for it, or set a different dataDir.",
  forDeniedPort: (port, key) => `This user may not open port ${port}: set ${key} to 1024 or more.`,
  forOpenKey: (file) => `Run: chmod 600 ${shellWord(file)}`,
  runAsAdministrator: (command) => `run: sudo ${command}`,
};

export function shellWord(text: string): string {
  return /^[\w./@+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** Falls back to the user's number if the system has no name for it. */
export function userName(): string {
  try {
    return userInfo().username;
  } catch {
    return String(process.getuid?.());
  }
}

function ownerOf(entry: string): number | undefined {
  try {
    return statSync(entry).uid;
  } catch {
    return undefined;
  }
}
