import { createRequire } from "node:module";
import { BrokenInstallation } from "../errors.js";

/** As native/binding/windows/platform_binding.cpp exports it. */
export interface Native {
  dateMs(): number;
  /** Since the boot. It jitters by the system's tick. */
  suspendedMs(): number;
  useFineTimers(): void;
  isOpenToUsers(entry: string): boolean;
  closeToUsers(entry: string, folder: string): void;
  /** One text at a time for each descriptor. */
  writeInBackground(descriptor: number, text: string): void;
  isWritingInBackground(descriptor: number): boolean;
}

let native: Native | undefined;

export function loadNative(): Native {
  try {
    native ??= createRequire(import.meta.url)(
      "../../../native/build/Release/pci9111.node",
    ) as Native;
    return native;
  } catch (error) {
    const reason = String(error).split("\n")[0] ?? "";
    throw new BrokenInstallation(
      `Cannot load the hardware layer (${reason}). Install the program again, and check whether a virus scanner has removed pci9111.node.`,
    );
  }
}
