import { constants } from "node:fs";
import path from "node:path";
import type { Platform } from "../../platform/interface.js";
import { platform } from "../../platform/platform.js";

/** The PC in which cards and libraries are looked for. Tests give a folder of their own. */
export interface Machine {
  readonly platform: Pick<Platform, "name" | "shellWord">;
  /** On Linux, the folder that holds /sys, /dev and /usr. On Windows, the Windows folder. */
  readonly root: string;
  /** Whether this process may read and write the file. */
  mayUse(file: string): boolean;
}

function windowsFolder(): string {
  const named = process.env.SystemRoot ?? "";
  return /^[a-z]:\\/i.test(named) ? path.win32.normalize(named) : "C:\\Windows";
}

export const thisMachine: Machine = {
  platform,
  root: platform.name === "windows" ? windowsFolder() : "/",
  mayUse(file) {
    try {
      platform.files.checkAccess(file, constants.R_OK | constants.W_OK);
      return true;
    } catch {
      return false;
    }
  },
};
