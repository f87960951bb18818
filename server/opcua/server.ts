// The OPC UA server without its cards: endpoints, sessions, access rules and limits.
import "./stack/skip-self-test.js";
import {
  DataType,
  getMinOPCUADate,
  nodesets,
  VariableIds,
  Variant,
  type ISessionContext,
  type OPCUAServer,
  type UAMethod,
  type UAVariable,
} from "node-opcua";
import { messageOf } from "../common/errors.js";
import { listenFailure } from "../common/listening.js";
import type { Owner } from "../common/owner.js";
import type { Topic } from "../common/topic.js";
import { VERSION } from "../common/package.js";
import type { Actor, Role } from "../common/roles.js";
import type { LimitsSettings } from "../config/schema/limits.js";
import type { Control } from "../tags/control.js";
import { advertisedRoutes } from "../security/host-names.js";
import type { Security, SecurityScope } from "../security/security.js";
import { quote } from "../security/text.js";
import { Access } from "./access/access.js";
import { Applications, type RefusedApplication } from "./access/applications.js";
import { endpointOptions, routeUsed, urlOf } from "./access/endpoints.js";
import { ServerWithSessionHooks, type Doorkeeper } from "./stack/session-hooks.js";
import { routeLibraryMessages } from "./stack/library-log.js";
import { limitOptions } from "./limits/options.js";
import { logReverseConnections, reverseConnectOptions } from "./access/reverse-connect.js";
import { Sessions, STANDARD_ROLES } from "./access/sessions.js";
import { limitSockets } from "./limits/sockets.js";

const PRODUCT = { productName: "pci9111-opcua", productUri: "urn:pci9111-opcua" };

export interface OpcUaServerOptions {
  readonly settings: SecurityScope & { readonly limits: LimitsSettings };
  readonly security: Security;
  /** A client can write or call only what this knows, or what `permitMethod` names. */
  readonly control: Control;
  readonly owner: Owner;
  /** Loaded after the standard nodeset. They take the namespace indexes from 3, in this order. */
  readonly nodesetFiles: readonly string[];
}

export interface OpcUaServer {
  /** Initialised, so its address space can be built before `start`. */
  readonly server: OPCUAServer;
  readonly actorOf: (context: ISessionContext) => Actor;
  readonly certificateRefusals: Topic<RefusedApplication>;
  /** Opens a method that is not one of Control's commands to a role and those above it. */
  readonly permitMethod: (method: UAMethod, role: Role) => void;
  /** Opens a variable that is bound to a point of another path. Control checks the role. */
  readonly permitWrite: (variable: UAVariable) => void;
  /** Opens the port and resolves with the URL. */
  start(): Promise<string>;
  stop(): Promise<void>;
}

export async function createOpcUaServer(options: OpcUaServerOptions): Promise<OpcUaServer> {
  const { settings, security, control, owner } = options;
  const { log } = owner;
  routeLibraryMessages(log.named("node-opcua"));
  const applications = new Applications(security, settings.security);
  const sessions = new Sessions(security, settings.security, applications, log);
  const endpointUrlFor = endpointChooser(options);
  const server = newServer(options, {
    endpointUrlFor,
    checkApplication: (channel, request) => applications.checkSessionRequest(channel, request),
    checkUser: (channel, token, password) => sessions.checkUser(channel, token, password),
    onFault: (service, error) => security.warnings.warn(`A ${service} failed: ${messageOf(error)}`),
  });
  await server.initialize();
  showFastestSampling(server);

  const actorOf = (context: ISessionContext) => sessions.actorOf(context);
  const access = new Access(server, control, actorOf);
  server.on("newChannel", (channel) => applications.guard(channel));
  sessions.watch(server);
  limitSockets(server, settings.limits, security.warnings);
  logReverseConnections(server, log);

  return {
    server,
    actorOf,
    certificateRefusals: applications.refusals,
    permitMethod: (method, role) => access.permitMethod(method, role),
    permitWrite: (variable) => access.permitWrite(variable),
    async start() {
      access.showDenials();
      await server.start().catch((error: unknown) => {
        throw listenFailure(error, settings.server, "server");
      });
      return endpointUrlFor("", server.endpoints[0]?.port ?? 0);
    },
    async stop() {
      sessions.stop();
      await server.shutdown(0);
    },
  };
}

function newServer(options: OpcUaServerOptions, doorkeeper: Doorkeeper): OPCUAServer {
  const { settings, security } = options;
  const serverOptions = {
    ...endpointOptions(settings.server, settings.security, security.own.privateKey),
    ...limitOptions(settings.limits),
    ...reverseConnectOptions(settings.server),
    nodesets: [nodesets.standard, ...options.nodesetFiles],
    serverInfo: {
      applicationUri: security.own.applicationUri,
      productUri: PRODUCT.productUri,
      applicationName: { text: "PCI-9111 OPC UA server", locale: "en" },
    },
    buildInfo: {
      ...PRODUCT,
      manufacturerName: PRODUCT.productName,
      softwareVersion: VERSION,
      // The null date, in place of one that node-opcua makes up.
      buildDate: getMinOPCUADate(),
    },
    isAuditing: true,
    auditEventRoles: [STANDARD_ROLES.engineer],
  };
  return new ServerWithSessionHooks(serverOptions, security.own, doorkeeper);
}

/** node-opcua shows 100 ms at the least, and some clients ask for no less than is shown. */
function showFastestSampling({ engine }: OPCUAServer): void {
  const id = VariableIds.Server_ServerCapabilities_MinSupportedSampleRate;
  const value = engine.serverCapabilities.minSupportedSampleRate;
  const get = (): Variant => new Variant({ dataType: DataType.Double, value });
  (engine.addressSpace?.findNode(id) as UAVariable).bindVariable({ get }, true);
}

/** A client that used no advertised name is given the first. */
function endpointChooser({ settings, security }: OpcUaServerOptions): Doorkeeper["endpointUrlFor"] {
  const routes = advertisedRoutes(settings.server);
  return (asked, ownPort) => {
    const route = routeUsed(routes, asked, ownPort);
    const url = urlOf(route ?? routes[0] ?? settings.server, ownPort);
    if (!route && asked !== "") {
      security.warnings.warn(
        `A client asked for ${quote(asked)} and was offered ${url}. If it cannot connect, add its name for this server to server.advertise.`,
      );
    }
    return url;
  };
}
