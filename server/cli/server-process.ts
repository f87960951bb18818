// The life of `pci9111 serve`: what starts in which order, and how the process ends.
import { setFlagsFromString } from "node:v8";
import { UserError } from "../common/errors.js";
import { checkCanListen } from "../common/listening.js";
import type { Log } from "../common/log.js";
import { VERSION } from "../common/package.js";
import type { Settings } from "../config/schema/settings.js";
import { lockDataFolder } from "../history/lock.js";
import { openHistory } from "../history/open.js";
import { Plant } from "../plant/plant.js";
import { openSecurity } from "../security/security.js";
import { readTls } from "../web/tls.js";
import { startLogging, type Logging } from "./logging.js";

/** How long a part may take to stop before the rest go on without it. */
const STOP_DEADLINE_MS = 30_000;
/**
 * V8 counts buffers against the heap's room to grow. With the little that it leaves a quiet server,
 * every few pages of history would start a full collection, which takes a tenth of a second.
 */
const HEAP_GROWTH_PERCENT = 100;

/** The file's name goes into the commands that the log suggests. */
type ServeSettings = Settings & { configFile?: string };
type Stop = () => unknown;

/** Runs until a signal or an uncaught error, then stops all that it started, last first. */
export async function runServer(settings: ServeSettings): Promise<never> {
  setFlagsFromString(`--heap-growing-percent=${HEAP_GROWTH_PERCENT}`);
  const logging = startLogging(settings.log.level);
  const { log } = logging;
  const stops: Stop[] = [];
  let plant: Plant | undefined;
  let exitCode = 0;

  const ending = new Promise<void>((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => resolve());
    process.on("uncaughtException", (error) => {
      plant?.makeSafe();
      log.error(`Stopping after an unexpected error: ${error.stack ?? String(error)}`);
      exitCode = 1;
      resolve();
    });
  });
  process.on("exit", () => plant?.makeSafe());

  try {
    plant = await openPlant(settings, logging, stops);
    await startFaces(settings, plant, log, stops);
    await ending;
    log.info("Stopping.");
  } catch (error) {
    if (error instanceof UserError) console.error(error.message);
    else log.error(`Cannot start: ${(error instanceof Error && error.stack) || String(error)}`);
    exitCode = error instanceof UserError ? error.exitCode : 1;
  }
  // The outputs go safe first, whatever a face may take to close.
  stops.push(() => plant?.stop());
  for (const stop of stops.reverse()) {
    if (!(await stopInTime(stop, log))) exitCode = 1;
  }
  await logging.close();
  process.exit(exitCode);
}

async function openPlant(settings: Settings, logging: Logging, stops: Stop[]): Promise<Plant> {
  const { log } = logging;
  const { dataDir } = settings;
  stops.push(lockDataFolder(dataDir));
  await checkCanListen(settings.server, "server");
  if (settings.web) await checkCanListen(settings.web, "web");
  logging.writeFiles(dataDir);
  log.info(`pci9111-opcua ${VERSION}, with its data in ${dataDir}`);
  const history = await openHistory({
    dataDir,
    settings: settings.history,
    log: log.named("history"),
  });
  stops.push(() => history.close());
  return new Plant(settings, history, log);
}

async function startFaces(
  settings: ServeSettings,
  plant: Plant,
  log: Log,
  stops: Stop[],
): Promise<void> {
  const { web } = settings;
  const tls = web && (await readTls(web));
  const security = await openSecurity(settings, log.named("security"));
  stops.push(() => security.stop());
  security.events.subscribe((event) => plant.events.publish(event));
  plant.showCertificate(security.expiry.status);
  security.expiry.changes.subscribe(plant.showCertificate);

  if (settings.kafka) {
    const { startKafka } = await import("../kafka/kafka.js");
    stops.push(await startKafka(settings.kafka, plant, log.named("kafka")));
  }

  // The outputs are undefined until the cards are open, and node-opcua takes seconds to load.
  await plant.start();
  await security.start();
  const { startOpcUa } = await import("../opcua/opcua.js");
  const opcua = await startOpcUa(settings, plant, security, log.named("opcua"));
  stops.push(() => opcua.stop());
  const addresses = [`OPC UA:  ${opcua.url}`];

  if (web) {
    const { startConsole } = await import("../web/console.js");
    const context = { settings, web, tls, plant, security, opcUaUrl: opcua.url };
    const face = await startConsole({ ...context, log: log.named("web") });
    stops.push(() => face.stop());
    addresses.push(`Console: ${face.url}`);
  }
  console.log(addresses.join("\n"));
}

async function stopInTime(stop: Stop, log: Log): Promise<boolean> {
  try {
    await new Promise((resolve, reject) => {
      setTimeout(reject, STOP_DEADLINE_MS, new Error("A part did not stop in time"));
      Promise.resolve(stop()).then(resolve, reject);
    });
    return true;
  } catch (error) {
    log.error(`While stopping: ${(error instanceof Error && error.stack) || String(error)}`);
    return false;
  }
}
