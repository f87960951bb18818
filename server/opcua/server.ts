// The OPC UA server without its cards: endpoints, sessions, access rules and limits.
import "./stack/skip-self-test.js";
import {
  CreateSessionResponse,
  DataType,
  getMinOPCUADate,
  nodesets,
  VariableIds,
  Variant,
  type AddressSpace,
  type BaseNode,
  type ISessionContext,
  type OPCUAServer,
  type UAMethod,
  type UAVariable,
} from "node-opcua";
import { codeOf } from "../common/errors.js";
import { listenFailure } from "../common/listening.js";
import type { Owner } from "../common/owner.js";
import type { Topic } from "../common/topic.js";
import { VERSION } from "../common/package.js";
import type { Actor, Role } from "../common/roles.js";
import type { Settings } from "../config/schema/settings.js";
import type { Control } from "../tags/control.js";
import { advertisedRoutes } from "../security/host-names.js";
import type { Security, SecurityScope } from "../security/security.js";
import { quote } from "../common/quote.js";
import { Access } from "./access/access.js";
import { Applications, type RefusedApplication } from "./access/applications.js";
import { endpointOptions, routeUsed, urlOf } from "./access/endpoints.js";
import { reverseConnectionLogger, reverseConnectOptions } from "./access/reverse-connect.js";
import { Sessions, STANDARD_ROLES } from "./access/sessions.js";
import type { BuiltSpace } from "./address-space.js";
import { describeNamespaces, LOCALE } from "./capabilities.js";
import { Lifetime } from "./lifetime.js";
import { limitOptions } from "./limits/options.js";
import { SocketLimiter } from "./limits/sockets.js";
import { withConvertedArguments } from "./services/arguments.js";
import { serveBrowsing } from "./services/browse.js";
import { serveReads } from "./services/read.js";
import { routeLibraryMessages } from "./stack/library-log.js";
import { discardSentChunks, shareEncodingBuffer } from "./stack/send-buffers.js";
import { interceptEngine } from "./stack/services.js";
import { ServerWithSessionHooks, type Doorkeeper } from "./stack/session-hooks.js";
import { watchConnections } from "./stack/transport.js";

const PRODUCT = { productName: "pci9111-opcua", productUri: "urn:pci9111-opcua" };

export interface OpcUaServerOptions {
  readonly settings: SecurityScope & Pick<Settings, "server" | "limits">;
  readonly security: Security;
  /** A client can write or call only what this knows, or what `permitMethod` names. */
  readonly control: Control;
  /** Releasing it stops the server, however far the start has come. */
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
  /** Makes the attributes of a node that is added later, and of its members, show what is denied. */
  readonly showDenials: (node: BaseNode) => void;
  /** Calls `showDenials` for each node that is added. */
  readonly follow: (built: Pick<BuiltSpace, "additions">) => void;
  /** Opens the port and resolves with the URL. */
  start(): Promise<string>;
  /** Closes the port and ends every session. It may be called more than once. */
  stop(): Promise<void>;
}

export async function createOpcUaServer(options: OpcUaServerOptions): Promise<OpcUaServer> {
  const { settings, security, control, owner } = options;
  routeLibraryMessages(owner);
  shareEncodingBuffer();
  const applications = new Applications(security, settings.security, owner);
  const sessions = new Sessions(security, settings.security, applications, owner);
  const endpointUrlFor = endpointChooser(options);
  const server = newServer(options, {
    endpointUrlFor,
    checkApplication: (channel, request) => applications.checkSessionRequest(channel, request),
    checkUser: (channel, token, password) => sessions.checkUser(channel, token, password),
    report: (what, error) => owner.report(what, error),
  });
  const lifetime = new Lifetime(server);
  owner.own(() => lifetime.stop());
  await lifetime.initialize();
  lifetime.closeAtLast(guardConnections(server, applications, options));
  sessions.watch(server);

  const space = server.engine.addressSpace as AddressSpace;
  const actorOf = (context: ISessionContext) => sessions.actorOf(context);
  const access = new Access(space, control, actorOf, owner);
  installServices(server, access, options);
  describeNamespaces(space);
  showLimits(server, settings.limits.messageSize);

  return {
    server,
    actorOf,
    certificateRefusals: applications.refusals,
    permitMethod: (method, role) => access.permitMethod(method, role),
    permitWrite: (variable) => access.permitWrite(variable),
    showDenials: (node) => access.showDenials(node),
    follow: ({ additions }) => void owner.listen(additions, (node) => access.showDenials(node)),
    async start() {
      access.showAllDenials();
      await lifetime.start().catch((error: unknown) => {
        // Only the system's errors have a code. Any other is a fault, and keeps its stack.
        throw codeOf(error) === undefined ? error : listenFailure(error, settings.server, "server");
      });
      return endpointUrlFor("", server.endpoints[0]?.port ?? 0);
    },
    stop: () => lifetime.stop(),
  };
}

/** Returns the function that closes the port and every connection. */
function guardConnections(
  server: OPCUAServer,
  applications: Applications,
  { settings, security, owner }: OpcUaServerOptions,
): () => void {
  return watchConnections(server, {
    onChannel(channel, socket) {
      try {
        applications.guard(channel);
        discardSentChunks(channel, socket);
        const { limits } = settings;
        const limiter = new SocketLimiter(channel, socket, limits, security.warnings, owner);
        limiter.install((message, status) => {
          try {
            applications.noteAnswer(channel, message, status);
          } catch (error) {
            owner.report("A refusal could not be recorded", error);
          }
        });
      } catch (error) {
        owner.report("A new connection failed", error);
        socket.destroy();
      }
    },
    onDialled: reverseConnectionLogger(owner.log),
  });
}

function installServices(
  server: OPCUAServer,
  access: Access,
  { settings, owner }: OpcUaServerOptions,
): void {
  const space = server.engine.addressSpace as AddressSpace;
  serveReads(server);
  serveBrowsing(server);
  interceptEngine(server.engine, {
    write: (write) => access.guardWrites(write),
    call: (call) => (settings.server.strictTypes ? call : withConvertedArguments(space, call)),
    report: (what, error) => owner.report(what, error),
  });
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
      applicationName: { text: "PCI-9111 OPC UA server", locale: LOCALE },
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

/** Corrects two limits for which node-opcua shows figures of its own. */
function showLimits(server: OPCUAServer, messageSize: number): void {
  server.on("response", (response) => {
    if (response instanceof CreateSessionResponse) response.maxRequestMessageSize = messageSize;
  });
  // node-opcua shows at least 100 ms, and some clients never ask for less than is shown.
  const { engine } = server;
  const id = VariableIds.Server_ServerCapabilities_MinSupportedSampleRate;
  const value = engine.serverCapabilities.minSupportedSampleRate;
  const get = (): Variant => new Variant({ dataType: DataType.Double, value });
  (engine.addressSpace?.findNode(id) as UAVariable).bindVariable({ get }, true);
}

/** A client that used none of the advertised names is offered the first of them. */
function endpointChooser({ settings, security }: OpcUaServerOptions): Doorkeeper["endpointUrlFor"] {
  const routes = advertisedRoutes(settings.server);
  return (asked, ownPort) => {
    const route = routeUsed(routes, asked, ownPort);
    const url = urlOf(route ?? routes[0] ?? settings.server, ownPort);
    if (!route && asked !== "") {
      security.warnings.warn(
        `A client asked for ${quote(asked)} and was offered ${url}. If it cannot connect, add the host name that it uses to server.advertise.`,
      );
    }
    return url;
  };
}
