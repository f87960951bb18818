import type { Platform } from "../interface.js";
import { advice, shellWord, userName } from "./advice.js";
import { windowsClock } from "./clock.js";
import { files } from "./files.js";
import { namedPipes } from "./named-pipes.js";
import { loadNative } from "./native.js";
import { windowsSecrets } from "./secrets.js";
import { windowsTerminal } from "./terminal.js";

export const windows: Platform = {
  name: "windows",
  shellWord,
  userName,
  // Timers would otherwise follow a 15.6 ms tick, and a client may ask for a 10 ms interval.
  useFineTimers: () => loadNative().useFineTimers(),
  stopping: {
    // Ctrl-C, Ctrl-Break, and the closing of the console's window, which leaves five seconds.
    signals: ["SIGINT", "SIGBREAK", "SIGHUP"],
    isUrgent: true,
    hangUpReloads: () => false,
  },
  terminal: windowsTerminal(loadNative),
  clock: windowsClock(loadNative),
  files,
  secrets: windowsSecrets(loadNative),
  advice,
  transport: namedPipes(),
};
