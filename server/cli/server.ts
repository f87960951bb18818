// The parts of a server, in the order in which they start.
import { checkCanListen } from "../common/listening.js";
import type { Log } from "../common/log.js";
import { VERSION } from "../common/package.js";
import type { Settings } from "../config/schema/settings.js";
import { lockDataFolder } from "../history/lock.js";
import { openHistory } from "../history/open.js";
import type { Plant } from "../plant/plant.js";
import type { Logging } from "./logging.js";

/** How long a part may take to stop before the rest go on without it. */
const STOP_DEADLINE_MS = 30_000;

/** The file's name goes into the commands that the log suggests. */
export type ServeSettings = Settings & { configFile?: string };
type Stop = () => unknown;

export class Server {
  private readonly stops: Stop[] = [];
  private plant: Plant | undefined;

  constructor(
    private readonly settings: ServeSettings,
    private readonly logging: Logging,
  ) {}

  /** Resolves with one line for each address that it listens on. */
  async start(): Promise<string[]> {
    this.plant = await this.openPlant();
    return this.startFaces(this.plant);
  }

  makeSafe(): void {
    this.plant?.makeSafe();
  }

  /** Stops all that has started, last first, and tells whether every part stopped cleanly. */
  async stop(): Promise<boolean> {
    // The outputs go safe first, whatever a face may take to close.
    this.stops.push(() => this.plant?.stop());
    let isClean = true;
    for (const stop of this.stops.splice(0).reverse()) {
      if (!(await stopInTime(stop, this.logging.log))) isClean = false;
    }
    return isClean;
  }

  private async openPlant(): Promise<Plant> {
    const { settings, logging, stops } = this;
    const { log } = logging;
    const { dataDir } = settings;
    stops.push(lockDataFolder(dataDir));
    await checkCanListen(settings.server, "server");
    if (settings.web) await checkCanListen(settings.web, "web");
    logging.writeFiles(dataDir);
    log.info(`pci9111-opcua ${VERSION}, with its data in ${dataDir}`);
    // The store opens in a thread of its own. Meanwhile this one loads what comes next.
    const [history, { Plant }] = await Promise.all([
      openHistory({ dataDir, settings: settings.history, log: log.named("history") }),
      import("../plant/plant.js"),
      import("../security/security.js"),
    ]);
    stops.push(() => history.close());
    return new Plant(settings, history, log);
  }

  private async startFaces(plant: Plant): Promise<string[]> {
    const { settings, stops } = this;
    const { log } = this.logging;
    const { web } = settings;
    const { readTls } = await import("../web/tls.js");
    const { openSecurity } = await import("../security/security.js");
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

    // The outputs are undefined until the cards are open, and OPC UA takes seconds to start.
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
    return addresses;
  }
}

async function stopInTime(stop: Stop, log: Log): Promise<boolean> {
  let deadline: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      deadline = setTimeout(reject, STOP_DEADLINE_MS, new Error("A part did not stop in time"));
      Promise.resolve(stop()).then(resolve, reject);
    });
    return true;
  } catch (error) {
    log.error(`While stopping: ${(error instanceof Error && error.stack) || String(error)}`);
    return false;
  } finally {
    clearTimeout(deadline);
  }
}
