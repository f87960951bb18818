import { format, stripVTControlCharacters } from "node:util";
import { setErrorLogger, setWarningLogger } from "node-opcua";
import type { Log } from "../../common/log.js";

const LONGEST_LINE = 500;

/**
 * Sends node-opcua's messages to the log, at debug level: they address its developers, any client
 * can provoke them, and what a user must act on is logged by us in plain words. Only the first line
 * is kept, because the rest may be a dump of a request, password and all.
 */
export function routeLibraryMessages(log: Log): void {
  const route = (_caller: unknown, ...parts: unknown[]) => {
    const [line = ""] = stripVTControlCharacters(format(...parts)).split("\n");
    log.debug(line.trim().slice(0, LONGEST_LINE));
  };
  setWarningLogger(route);
  setErrorLogger(route);
}
