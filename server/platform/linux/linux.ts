import { readFileSync } from "node:fs";
import { isatty } from "node:tty";
import type { Platform } from "../interface.js";
import { advice, shellWord, userName } from "./advice.js";
import { files } from "./files.js";
import { secrets } from "./secrets.js";
import { terminal } from "./terminal.js";
import { unixSockets } from "./unix-sockets.js";

export const linux: Platform = {
  name: "linux",
  shellWord,
  userName,
  useFineTimers: () => undefined,
  stopping: {
    signals: ["SIGINT", "SIGTERM", "SIGHUP"],
    isUrgent: false,
    // On a terminal, SIGHUP means that the terminal has closed.
    hangUpReloads: () => ![0, 1, 2].some((descriptor) => isatty(descriptor)),
  },
  terminal,
  // The monotonic clock stands still during a sleep.
  clock: { dateMs: () => Date.now(), sleptMs: () => 0, bootId },
  files,
  secrets,
  advice,
  transport: unixSockets,
};

function bootId(): string {
  try {
    return readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim();
  } catch {
    return "";
  }
}
