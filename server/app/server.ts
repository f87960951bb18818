// The parts of a server, in the order in which they start.
import { withDeadline } from "../common/deadline.js";
import { stackOf, UserError } from "../common/errors.js";
import { accessProblem } from "../common/file-access.js";
import { AddressNotUp, checkCanListen, type ListenAddress } from "../common/listening.js";
import type { Log } from "../common/log.js";
import { VERSION } from "../common/package.js";
import { Topic } from "../common/topic.js";
import type { Settings } from "../config/schema/settings.js";
import type { History } from "../history/history.js";
import { lockDataFolder } from "../history/lock.js";
import { openHistory } from "../history/open.js";
import type { Security } from "../security/security.js";
import type { Core } from "./core.js";
import type { Faces } from "./faces.js";
import type { Logging } from "./logging.js";
import { answerCommands } from "./reload/command-listener.js";
import { SettingsRecord } from "./reload/record.js";
import { Reloader } from "./reload/reloader.js";

/** How long a part may take to stop before the rest go on without it. */
const STOP_DEADLINE_MS = 30_000;

/** The file's name goes into the commands that the log suggests. */
export type ServeSettings = Settings & { configFile?: string };
/** Returns false, or throws, if its part did not stop cleanly. */
type Stop = () => unknown;

export class Server {
  /** Publishes why the server must stop. Its outputs are still live: the listener must stop it. */
  readonly mustStop = new Topic<string>();
  readonly reloader: Reloader;
  core: Core | undefined;
  private faces: Faces | undefined;
  private readonly stops: Stop[] = [];

  constructor(
    private readonly settings: ServeSettings,
    private readonly logging: Logging,
  ) {
    this.reloader = new Reloader(settings.configFile, logging, (reason) =>
      this.mustStop.publish(reason),
    );
  }

  /** Resolves with one line for each address that it listens on. `stopping` cuts the start short. */
  async start(stopping?: AbortSignal): Promise<string[]> {
    // Every check that can fail comes before the cards open, so a restart loop cycles no relay.
    await this.claimFolderAndPorts();
    this.stops.push(await answerCommands(this.settings, this.reloader, this.logging.log));
    const core = await this.makeCore();
    const record = new SettingsRecord(this.settings.dataDir, core, this.logging.log);
    this.stops.push(() => record.close());
    const faces = await this.makeFaces(core);
    const security = await this.startSecurity(core);

    if (stopping?.aborted) return [];
    const startTime = await core.start();
    const recorded = record.noteStart(this.settings, startTime);
    const giveUp = (reason: string): void => this.mustStop.publish(reason);
    const addresses = await faces.start({ security, giveUp, reloader: this.reloader }, stopping);
    core.noteFacesStarted();
    void recorded.then(() => this.reloader.open(core, record));
    return addresses;
  }

  /** Restarts the face that an uncaught error came from. False if it came from none. */
  blameFace(error: unknown): boolean {
    return this.faces?.blame(error) ?? false;
  }

  makeSafe(): void {
    this.core?.makeSafe();
  }

  /** Stops all that has started, last first, and tells whether every part stopped cleanly. */
  async stop(): Promise<boolean> {
    // Set the safe outputs first, since a face may be slow to close, but let a reload finish.
    this.stops.push(
      () => this.core?.closeCards(),
      () => this.reloader.close(),
    );
    let isClean = true;
    for (const stop of this.stops.splice(0).reverse()) {
      if (!(await stopInTime(stop, this.logging.log))) isClean = false;
    }
    return isClean;
  }

  private async claimFolderAndPorts(): Promise<void> {
    const { dataDir, server, web } = this.settings;
    this.stops.push(lockDataFolder(dataDir));
    if (web) checkPortsDiffer(server, web);
    await checkPort(server, "server");
    if (web) await checkPort(web, "web");
    this.logging.writeFiles(dataDir);
    this.logging.log.info(`pci9111-opcua ${VERSION}, with its data in ${dataDir}`);
    const problem = accessProblem(dataDir);
    if (problem) this.logging.log.warn(problem);
  }

  private async makeCore(): Promise<Core> {
    const { settings } = this;
    const { log } = this.logging;
    const { dataDir } = settings;
    // History opens in its own thread. Meanwhile this thread loads the core's code.
    const [history, { Core }] = await Promise.all([
      openHistory({ dataDir, settings: settings.history, log: log.named("history") }),
      import("./core.js"),
      import("./faces.js"),
      import("../security/security.js"),
    ]);
    this.stops.push(() => closeHistory(history, log.named("history")));
    const core = new Core(settings, history, log);
    this.stops.push(() => core.close());
    return (this.core = core);
  }

  private async makeFaces(core: Core): Promise<Faces> {
    const { Faces } = await import("./faces.js");
    const faces = new Faces(this.settings, core, this.logging.log);
    await faces.checkSettings();
    return (this.faces = faces);
  }

  private async startSecurity(core: Core): Promise<Security> {
    const { openSecurity } = await import("../security/security.js");
    const security = await openSecurity(this.settings, this.logging.log.named("security"));
    this.stops.push(
      () => security.stop(),
      () => this.faces?.stop(),
    );
    core.watchSecurity(security);
    await security.start();
    return security;
  }
}

/** A port in use means a second server or a mistake. A missing address may still come up. */
async function checkPort(address: ListenAddress, section: string): Promise<void> {
  try {
    await checkCanListen(address, section);
  } catch (error) {
    if (!(error instanceof AddressNotUp)) throw error;
  }
}

function checkPortsDiffer(server: ListenAddress, web: ListenAddress): void {
  const hosts = [server.host, web.host].map((host) => (host === "localhost" ? "127.0.0.1" : host));
  const doOverlap = hosts[0] === hosts[1] || hosts.includes("0.0.0.0") || hosts.includes("::");
  if (server.port === 0 || server.port !== web.port || !doOverlap) return;
  throw new UserError(`Port ${web.port} is set for both OPC UA and the console: change web.port.`);
}

/** Events can no longer be stored, so those from the last commit are only logged. */
async function closeHistory(history: History, log: Log): Promise<void> {
  history.events.subscribe(({ message }) => log.warn(message));
  await history.close();
}

async function stopInTime(stop: Stop, log: Log): Promise<boolean> {
  try {
    return (await withDeadline(stop(), STOP_DEADLINE_MS, "A part did not stop in time")) !== false;
  } catch (error) {
    log.error(`While stopping: ${stackOf(error)}`);
    return false;
  }
}
