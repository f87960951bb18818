// node-opcua has one logger for the whole process, which prints to standard output.
import { format, stripVTControlCharacters, types } from "node:util";
import { setErrorLogger, setWarningLogger } from "node-opcua";
import type { Owner } from "../../common/owner.js";
import { Warnings } from "../../security/warnings.js";

const LONGEST_LINE = 500;
/** Session tokens and nonces, as node-opcua prints them. */
const SECRETS = /\bb=\S+|\b[\da-f]{32,}/gi;
/** It calls these errors, but they are a session's timeout and a client's reconnection. */
const ROUTINE = /^Server: closing SESSION|channel\.channelId !== session\.channelId/;

let route: ((isError: boolean, parts: unknown[]) => void) | undefined;

/**
 * Sends node-opcua's messages to the log until the owner is released. An exception is logged with
 * its stack. Any client can provoke its other errors, so they are rate-limited warnings. Its
 * warnings address its own developers, and go to the debug level.
 */
export function routeLibraryMessages(owner: Owner): void {
  const log = owner.log.named("node-opcua");
  const warnings = new Warnings(log);
  const ownRoute = (isError: boolean, parts: unknown[]): void => {
    const exception = parts.find((part) => types.isNativeError(part));
    const line = exception ? "" : firstLineOf(parts);
    if (exception) owner.report("In node-opcua", exception);
    else if (isError && !ROUTINE.test(line)) warnings.warn(line);
    else log.debug(line);
  };
  route = ownRoute;
  setWarningLogger((_caller: unknown, ...parts: unknown[]) => route?.(false, parts));
  setErrorLogger((_caller: unknown, ...parts: unknown[]) => route?.(true, parts));
  owner.own(() => {
    if (route === ownRoute) route = undefined;
    warnings.flush();
  });
}

/** The other lines may be a dump of a request, password and all. */
function firstLineOf(parts: unknown[]): string {
  const [line = ""] = stripVTControlCharacters(format(...parts)).split("\n", 1);
  return line.trim().slice(0, LONGEST_LINE).replace(SECRETS, "(hidden)");
}
