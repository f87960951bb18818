// node-opcua has one logger for the whole process, which prints to standard output.
import { format, stripVTControlCharacters, types } from "node:util";
import { setErrorLogger, setWarningLogger } from "node-opcua";
import type { Owner } from "../../common/owner.js";

const LONGEST_LINE = 500;
const REPEAT_MS = 60_000;
/** Session tokens and nonces, as node-opcua prints them. */
const SECRETS = /\bb=\S+|\b[\da-f]{32,}/gi;
/** node-opcua logs these as errors, but they are only a session timeout and a reconnection. */
const ROUTINE = /^Server: closing SESSION|channel\.channelId !== session\.channelId/;
const UNDECIPHERABLE = /Cannot decrypt OPN package/;
const WRONG_CERTIFICATE =
  "Cannot decrypt a client's request. The client probably has an old or wrong certificate for this server: give it certificates/own/certificate.der from the data folder.";

/** The place in node-opcua's code that logs. */
interface Caller {
  readonly filename: string;
  readonly callerline: number;
}

let route: ((parts: unknown[], errorAt?: Caller) => void) | undefined;

/**
 * Sends node-opcua's messages to the log until the owner is released. An exception is logged with
 * its stack. Any client can provoke its other errors, so each is a warning once a minute, whatever
 * its text. Its own warnings address its developers, and go to the debug level.
 */
export function routeLibraryMessages(owner: Owner): void {
  const log = owner.log.named("node-opcua");
  const warnedAt = new Map<string, number>();
  function isDue({ filename, callerline }: Caller): boolean {
    const place = `${filename}:${callerline}`;
    if (performance.now() - (warnedAt.get(place) ?? -Infinity) < REPEAT_MS) return false;
    warnedAt.set(place, performance.now());
    return true;
  }
  function ownRoute(parts: unknown[], errorAt?: Caller): void {
    const exception = parts.find((part) => types.isNativeError(part));
    if (exception) {
      owner.report("In node-opcua", exception);
      return;
    }
    const line = firstLineOf(parts);
    if (errorAt && !ROUTINE.test(line) && isDue(errorAt)) log.warn(explained(line));
    else log.debug(line);
  }
  route = ownRoute;
  setWarningLogger((_caller: unknown, ...parts: unknown[]) => route?.(parts));
  setErrorLogger((caller: unknown, ...parts: unknown[]) => route?.(parts, caller as Caller));
  owner.own(() => {
    if (route === ownRoute) route = undefined;
  });
}

function explained(line: string): string {
  return UNDECIPHERABLE.test(line) ? `${WRONG_CERTIFICATE} (${line})` : line;
}

/** The other lines may be a dump of a request, password and all. */
function firstLineOf(parts: unknown[]): string {
  const [line = ""] = stripVTControlCharacters(format(...parts)).split("\n", 1);
  return line.trim().slice(0, LONGEST_LINE).replace(SECRETS, "(hidden)");
}
