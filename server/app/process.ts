// The life of `pci9111 serve` as a process: its signals, its uncaught errors and its exit code.
import { setFlagsFromString } from "node:v8";
import { UserError } from "../common/errors.js";
import { startLogging } from "./logging.js";
import { Server, type ServeSettings } from "./server.js";

/**
 * V8 counts buffers against the heap's room to grow. With the little that it leaves a quiet server,
 * every few pages of history would start a full collection, which takes a tenth of a second.
 */
const HEAP_GROWTH_PERCENT = 100;

/** Runs until a signal or an uncaught error. */
export async function runServer(settings: ServeSettings): Promise<never> {
  const logging = startLogging(settings.log.level);
  const { log } = logging;
  const server = new Server(settings, logging);
  let exitCode = 0;

  const ending = new Promise<void>((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => resolve());
    process.on("uncaughtException", (error) => {
      server.makeSafe();
      log.error(`Stopping after an unexpected error: ${error.stack ?? String(error)}`);
      exitCode = 1;
      resolve();
    });
  });
  process.on("exit", () => server.makeSafe());

  try {
    console.log((await server.start()).join("\n"));
    // Only now, because V8 turns down the libraries' compiled code once a flag has changed.
    setFlagsFromString(`--heap-growing-percent=${HEAP_GROWTH_PERCENT}`);
    await ending;
    log.info("Stopping.");
  } catch (error) {
    if (error instanceof UserError) console.error(error.message);
    else log.error(`Cannot start: ${(error instanceof Error && error.stack) || String(error)}`);
    exitCode = error instanceof UserError ? error.exitCode : 1;
  }
  if (!(await server.stop())) exitCode = 1;
  await logging.close();
  process.exit(exitCode);
}
