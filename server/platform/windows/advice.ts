import { userInfo } from "node:os";
import type { Advice } from "../interface.js";

/** By their numbers, because their names depend on the language of Windows. */
const SYSTEM_AND_ADMINISTRATORS = "*S-1-5-18:F *S-1-5-32-544:F";

export const advice: Advice = {
  whose: () => "",
  forDeniedFile: (_entry, target) =>
    `Open the command prompt with "Run as administrator". If the server itself is denied, give its account full control of ${target} under Properties, Security, and clear Read-only there.`,
  forReadOnlyDisk: "Remove its write protection, or set a different dataDir.",
  forDeniedPort: (port, key) =>
    `Windows has reserved port ${port}, or another program has exclusive use of it: change ${key}. To see the reserved ports, run: netsh interface ipv4 show excludedportrange protocol=tcp`,
  forOpenKey: (file) =>
    `Keep it on an NTFS disk, and run: icacls ${shellWord(file)} /inheritance:r /grant ${SYSTEM_AND_ADMINISTRATORS} ${shellWord(`${userName()}:R`)}`,
  runAsAdministrator: (command) => `run as administrator: ${command}`,
};

/** Double quotes suit both cmd and PowerShell. A backslash before a quote would escape it. */
export function shellWord(text: string): string {
  if (/^[\w.:\\/+-]+$/.test(text)) return text;
  return `"${text.replace(/(\\*)("|$)/g, "$1$1$2").replaceAll('"', '""')}"`;
}

/** An account without a profile folder has no entry that Node can read. */
export function userName(): string {
  try {
    return userInfo().username;
  } catch {
    return process.env.USERNAME ?? "unknown";
  }
}
