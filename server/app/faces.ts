// The faces (OPC UA, the console, Kafka) that the settings enable. A face's code is loaded only
// when the face starts, after the cards.
import { addSystemAlarm, type SystemAlarm } from "../alarms/system-alarm.js";
import { checkCanListen, type ListenAddress } from "../common/listening.js";
import type { Log } from "../common/log.js";
import type { KafkaSettings } from "../config/schema/kafka.js";
import type { Settings } from "../config/schema/settings.js";
import type { WebSettings } from "../config/schema/web.js";
import type { Core, Face, Listening, Reloading } from "../face/face.js";
import { checkKafkaSettings } from "../kafka/credentials.js";
import { addForwardingStatus } from "../kafka/status.js";
import type { Security } from "../security/security.js";
import { SERVER_SCOPE } from "../tags/registry.js";
import { readTls } from "../web/tls.js";
import { faceToBlame } from "./blame.js";
import { Supervisor } from "./supervisor.js";

const SEVERITY = { essential: 900, other: 700 };
const ADDRESS_LABELS: Partial<Record<Face["name"], string>> = {
  opcua: "OPC UA: ",
  web: "Console:",
};

/** The parts that exist only once the server really starts. */
interface Services {
  readonly security: Security;
  readonly reloader: Reloading;
  readonly giveUp: (reason: string) => void;
}

export class Faces {
  private readonly alarms = new Map<Face, SystemAlarm>();
  private supervisors: Supervisor[] = [];

  /** Adds the faces' alarms and points to the core, and starts nothing. */
  constructor(
    private readonly settings: Settings,
    private readonly core: Core,
    private readonly log: Log,
  ) {
    const { kafka, web } = settings;
    const faces = [opcUaFace(), web && this.consoleFace(web), kafka && kafkaFace(core, kafka)];
    for (const face of faces.filter((each) => each !== undefined)) {
      const severity = face.isEssential ? SEVERITY.essential : SEVERITY.other;
      const options = { source: SERVER_SCOPE, key: face.alarmKey, name: face.title, severity };
      this.alarms.set(face, addSystemAlarm(core.alarms, options));
    }
  }

  /** Throws if a file or secret is missing or unusable, since retrying would not help. */
  async checkSettings(): Promise<void> {
    const { web, kafka } = this.settings;
    if (kafka) checkKafkaSettings(kafka);
    if (web) await readTls(web);
  }

  /** Tries to start each face. Resolves with one line for each address that is being served. */
  async start({ security, reloader, giveUp }: Services, stopping?: AbortSignal): Promise<string[]> {
    const { core } = this;
    const context = {
      core,
      security,
      reloader,
      // A face that restarts after a reload gets the current settings.
      get settings() {
        return core.settings;
      },
    };
    this.supervisors = [...this.alarms].map(
      ([face, alarm]) =>
        new Supervisor(face, { context, alarm, giveUp, log: this.log.named(face.name) }),
    );
    for (const supervisor of this.supervisors) if (!stopping?.aborted) await supervisor.start();
    return this.supervisors.flatMap(({ face, listening }) =>
      listening ? `${ADDRESS_LABELS[face.name] ?? ""} ${listening.url}` : [],
    );
  }

  /** Restarts the face that an uncaught error came from. False if it came from none. */
  blame(error: unknown): boolean {
    const supervisor = this.supervisorOf(faceToBlame(error));
    supervisor?.fail(error);
    return supervisor !== undefined;
  }

  /** Tells whether all stopped cleanly. */
  async stop(): Promise<boolean> {
    const outcomes = await Promise.all(this.supervisors.map((supervisor) => supervisor.stop()));
    return !outcomes.includes(false);
  }

  private supervisorOf(name: Face["name"] | undefined): Supervisor | undefined {
    return this.supervisors.find(({ face }) => face.name === name);
  }

  private consoleFace(configured: WebSettings): Face {
    const listen = listener("web");
    const opcUaUrl = (): string => this.supervisorOf("opcua")?.listening?.url ?? "";
    const faults = (): string[] =>
      this.supervisors.filter(({ isDown }) => isDown).map(({ face }) => face.name);
    return {
      name: "web",
      title: "The console",
      alarmKey: "ConsoleDown",
      isEssential: false,
      start: (context) =>
        listen(configured, async (web) => {
          const { startConsole } = await import("../web/console.js");
          return startConsole({ ...context, web, tls: await readTls(web), opcUaUrl, faults });
        }),
    };
  }
}

function opcUaFace(): Face {
  const listen = listener("server");
  return {
    name: "opcua",
    title: "OPC UA",
    alarmKey: "OpcUaDown",
    isEssential: true,
    start: (context) =>
      listen(context.settings.server, async (server) => {
        const { startOpcUa } = await import("../opcua/opcua.js");
        return startOpcUa({ ...context, settings: { ...context.settings, server } });
      }),
  };
}

function kafkaFace(core: Core, settings: KafkaSettings): Face {
  const publishStatus = addForwardingStatus(core, settings);
  return {
    name: "kafka",
    title: "The Kafka forwarder",
    alarmKey: "KafkaDown",
    isEssential: false,
    async start(context) {
      const { startKafka } = await import("../kafka/kafka.js");
      await startKafka(context, settings, publishStatus);
      return undefined;
    },
  };
}

/** Starts a face once its address is free. A port that the system chose is reused at a restart. */
function listener(section: string) {
  let lastPort: number | undefined;
  return async <Address extends ListenAddress>(
    configured: Address,
    start: (address: Address) => Promise<Listening>,
  ): Promise<Listening> => {
    const address = { ...configured, port: lastPort ?? configured.port };
    await checkCanListen(address, section);
    const listening = await start(address);
    lastPort = listening.port;
    return listening;
  };
}
