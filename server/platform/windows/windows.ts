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
  // They would follow a tick of 15.6 ms, and a client may ask to be served every 10.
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
