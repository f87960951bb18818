// The life of `pci9111 serve` as a process: its signals, its uncaught errors and its exit code.
import { once } from "node:events";
import { finished } from "node:stream";
import { stackOf, UserError } from "../common/errors.js";
import { asUserError } from "../common/file-access.js";
import type { Log } from "../common/log.js";
import type { Actor } from "../common/roles.js";
import { RUNNING_FLAGS, setV8Flags } from "../common/v8-flags.js";
import { platform } from "../platform/platform.js";
import { startLogging } from "./logging.js";
import { keepMemoryLevel } from "./memory.js";
import { Server, type ServeSettings } from "./server.js";
import { withoutWaiting } from "./terminal.js";

/** The system lets only the server's own user and root send it a signal, and does not say which did. */
const SIGNAL_SENDER: Actor = { name: "system", role: "engineer", origin: "SIGHUP" };

/** Runs until a signal, or until a fault that restarting a face cannot fix. */
export async function runServer(
  settings: ServeSettings,
  { stopWithStdin = false } = {},
): Promise<never> {
  platform.useFineTimers();
  const logging = startLogging(settings.log.level);
  const { log } = logging;
  const server = new Server(settings, logging);
  let exitCode = 0;
  const stopping = new AbortController();
  const ending = once(stopping.signal, "abort");

  function giveUp(reason: string): void {
    server.makeSafe();
    log.error(reason);
    exitCode = 1;
    stopping.abort();
  }
  function askToStop(): void {
    // An orderly stop waits for a start or a reload to end, and there may be no time for that.
    if (platform.stopping.isUrgent) server.makeSafe();
    stopping.abort();
  }
  const reload = (): void => void reloadForSignal(server, log);
  for (const signal of platform.stopping.signals) {
    process.on(
      signal,
      signal === "SIGHUP" && platform.stopping.hangUpReloads() ? reload : askToStop,
    );
  }
  if (stopWithStdin) finished(process.stdin.resume(), { writable: false }, askToStop);
  process.on("uncaughtException", (error) => {
    if (!server.blameFace(error)) giveUp(`Stopping after an unexpected error: ${stackOf(error)}`);
  });
  server.mustStop.subscribe(giveUp);
  process.on("exit", () => server.makeSafe());

  try {
    const addresses = await server.start(stopping.signal);
    withoutWaiting(process.stdout).write(addresses.map((line) => `${line}\n`).join(""));
    setV8Flags(RUNNING_FLAGS);
    keepMemoryLevel();
    await ending;
    log.info("Stopping. Setting the outputs to their safe values.");
  } catch (cause) {
    const error = asUserError(cause, settings.dataDir);
    if (error instanceof UserError) withoutWaiting(process.stderr).write(`${error.message}\n`);
    else log.error(`Cannot start: ${stackOf(error)}`);
    exitCode = error instanceof UserError ? error.exitCode : 1;
  }
  if (!(await server.stop())) exitCode = 1;
  await logging.close();
  await platform.terminal.flush();
  process.exit(exitCode);
}

/** A signal's sender gets no answer, so log the outcome. Applied changes are logged anyway. */
async function reloadForSignal(server: Server, log: Log): Promise<void> {
  const { outcome, lines } = await server.reloader.request(SIGNAL_SENDER);
  if (outcome === "applied") return;
  for (const line of lines) log[outcome === "unchanged" ? "info" : "warn"](line);
}
