// The parts of a server, in the order in which they start.
import { checkCanListen } from "../common/listening.js";
import type { Log } from "../common/log.js";
import { Owner } from "../common/owner.js";
import { VERSION } from "../common/package.js";
import type { Settings } from "../config/schema/settings.js";
import { lockDataFolder } from "../history/lock.js";
import { openHistory } from "../history/open.js";
import type { Core } from "./core.js";
import type { Logging } from "./logging.js";

/** How long a part may take to stop before the rest go on without it. */
const STOP_DEADLINE_MS = 30_000;

/** The file's name goes into the commands that the log suggests. */
export type ServeSettings = Settings & { configFile?: string };
type Stop = () => unknown;

export class Server {
  private readonly stops: Stop[] = [];
  core: Core | undefined;

  constructor(
    private readonly settings: ServeSettings,
    private readonly logging: Logging,
  ) {}

  /** Resolves with one line for each address that it listens on. */
  async start(): Promise<string[]> {
    this.core = await this.openCore();
    return this.startFaces(this.core);
  }

  makeSafe(): void {
    this.core?.makeSafe();
  }

  /** Stops all that has started, last first, and tells whether every part stopped cleanly. */
  async stop(): Promise<boolean> {
    // The outputs go safe first, whatever a face may take to close.
    this.stops.push(() => this.core?.stop());
    let isClean = true;
    for (const stop of this.stops.splice(0).reverse()) {
      if (!(await stopInTime(stop, this.logging.log))) isClean = false;
    }
    return isClean;
  }

  private async openCore(): Promise<Core> {
    const { settings, logging, stops } = this;
    const { log } = logging;
    const { dataDir } = settings;
    stops.push(lockDataFolder(dataDir));
    await checkCanListen(settings.server, "server");
    if (settings.web) await checkCanListen(settings.web, "web");
    logging.writeFiles(dataDir);
    log.info(`pci9111-opcua ${VERSION}, with its data in ${dataDir}`);
    // The store opens in a thread of its own. Meanwhile this one loads what comes next.
    const [history, { Core }] = await Promise.all([
      openHistory({ dataDir, settings: settings.history, log: log.named("history") }),
      import("./core.js"),
      import("../security/security.js"),
    ]);
    stops.push(() => history.close());
    return new Core(settings, history, log);
  }

  private async startFaces(core: Core): Promise<string[]> {
    const { settings, stops } = this;
    const { log } = this.logging;
    const { web } = settings;
    const { readTls } = await import("../web/tls.js");
    const { openSecurity } = await import("../security/security.js");
    const tls = web && (await readTls(web));
    const security = await openSecurity(settings, log.named("security"));
    stops.push(() => security.stop());
    security.events.subscribe((event) => core.events.publish(event));
    core.showCertificate(security.expiry.status);
    security.expiry.changes.subscribe(core.showCertificate);

    const contextOf = (name: string) => {
      const owner = new Owner(log.named(name));
      stops.push(() => owner.release());
      return { settings, core, security, owner };
    };
    if (settings.kafka) {
      const { addForwardingStatus } = await import("../kafka/status.js");
      const { startKafka } = await import("../kafka/kafka.js");
      await startKafka(
        contextOf("kafka"),
        settings.kafka,
        addForwardingStatus(core, settings.kafka),
      );
    }

    // The outputs are undefined until the cards are open, and OPC UA takes seconds to start.
    await core.start();
    await security.start();
    const { startOpcUa } = await import("../opcua/opcua.js");
    const opcUaUrl = await startOpcUa(contextOf("opcua"));
    const addresses = [`OPC UA:  ${opcUaUrl}`];

    if (web) {
      const { startConsole } = await import("../web/console.js");
      const url = await startConsole({
        ...contextOf("web"),
        web,
        tls,
        opcUaUrl: () => opcUaUrl,
        faults: () => [],
      });
      addresses.push(`Console: ${url}`);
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
