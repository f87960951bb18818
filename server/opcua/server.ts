import "./security/skip-self-test.js";
import {
  nodesets,
  OPCUAServer,
  StatusCodes,
  type ISessionContext,
  type OPCUACertificateManager,
  type ServerSession,
  type UAMethod,
} from "node-opcua";
import { codeOf, messageOf, UserError } from "../common/errors.js";
import type { Log } from "../common/log.js";
import { VERSION } from "../common/package.js";
import type { Actor, Role } from "../common/roles.js";
import type { LimitsSettings } from "../config/schema/limits.js";
import type { ServerSettings } from "../config/schema/server.js";
import type { Control } from "../plant/control.js";
import { advertisedRoutes } from "../security/host-names.js";
import type { Security, SecurityScope } from "../security/security.js";
import { endpointOptions, urlOf } from "./security/endpoints.js";
import { routeLibraryMessages } from "./security/library-log.js";
import { limitOptions } from "./security/limits.js";

export const CARDS_NAMESPACE_URI = "urn:pci9111-opcua:cards";
const PRODUCT = { productName: "pci9111-opcua", productUri: "urn:pci9111-opcua" };

export interface OpcUaServerOptions {
  readonly settings: SecurityScope & { readonly limits: LimitsSettings };
  readonly security: Security;
  /** A client can write or call only what this knows, or what `permitMethod` names. */
  readonly control: Control;
  readonly log: Log;
  /** Loaded after the standard nodeset. They take the namespace indexes from 3, in this order. */
  readonly nodesetFiles: readonly string[];
}

export interface OpcUaServer {
  /** Initialised, so its address space can be built before `start`. */
  readonly server: OPCUAServer;
  readonly actorOf: (context: ISessionContext) => Actor;
  /** Opens a method that is not one of Control's commands to a role and those above it. */
  readonly permitMethod: (method: UAMethod, role: Role) => void;
  /** Opens the port and resolves with the URL. */
  start(): Promise<string>;
  stop(): Promise<void>;
}

export async function createOpcUaServer(options: OpcUaServerOptions): Promise<OpcUaServer> {
  const { settings, security, log } = options;
  routeLibraryMessages(log);
  const { own } = security;
  const chain = [own.certificate, ...own.issuers].map((certificate) => certificate.raw);
  const store = {
    dispose: () => Promise.resolve(),
    checkCertificate: () => Promise.resolve(StatusCodes.BadCertificateUntrusted),
  } as unknown as OPCUACertificateManager;
  const server = new OPCUAServer({
    ...endpointOptions(settings.server, settings.security),
    ...limitOptions(settings.limits),
    nodesets: [nodesets.standard, ...options.nodesetFiles],
    serverInfo: {
      applicationUri: own.applicationUri,
      productUri: PRODUCT.productUri,
      applicationName: { text: "PCI-9111 OPC UA server", locale: "en" },
    },
    buildInfo: { ...PRODUCT, manufacturerName: PRODUCT.productName, softwareVersion: VERSION },
    serverCertificateManager: store,
    userCertificateManager: store,
    certificateKeyPairProvider: {
      getCertificate: () => own.certificate.raw,
      getCertificateChain: () => chain,
      getPrivateKey: () => ({ hidden: own.privateKey }),
    },
  });
  server.initializeCM = () => Promise.resolve();
  const internals = server as unknown as { createEngine(options: unknown): OPCUAServer["engine"] };
  const createEngine = internals.createEngine.bind(server);
  internals.createEngine = (engineOptions) => {
    const engine = createEngine(engineOptions);
    const initialize = engine.initialize.bind(engine);
    engine.initialize = (...args) => {
      initialize(...args);
      engine.addressSpace?.registerNamespace(CARDS_NAMESPACE_URI);
    };
    return engine;
  };
  await server.initialize();
  for (const endpoint of server.endpoints) {
    endpoint.setCertificateProvider(server.getCertificateChainProvider());
  }
  const role = settings.security.anonymous === "none" ? null : settings.security.anonymous;
  return {
    server,
    actorOf: (context) => ({
      name: "anonymous",
      role,
      origin: `opcua ${(context.session as ServerSession | undefined)?.channel?.remoteAddress ?? ""}`,
    }),
    permitMethod: () => undefined,
    start: () => listen(server, settings.server),
    stop: () => server.shutdown(0),
  };
}

async function listen(server: OPCUAServer, settings: ServerSettings): Promise<string> {
  try {
    await server.start();
  } catch (error) {
    throw new UserError(whyNotListening(error, settings));
  }
  const [route = settings] = advertisedRoutes(settings);
  return urlOf(route, server.endpoints[0]?.port ?? settings.port);
}

function whyNotListening(error: unknown, { host, port }: ServerSettings): string {
  switch (codeOf(error)) {
    case "EADDRINUSE":
      return `Port ${port} on ${host} is in use: stop the program that has it, or change server.port.`;
    case "EACCES":
      return `This user may not open port ${port}: set server.port to 1024 or more.`;
    case "EADDRNOTAVAIL":
    case "ENOTFOUND":
    case "EAI_AGAIN":
      return `${host} is not an address of this machine: correct server.host, or use 0.0.0.0 for all.`;
    default:
      return `Cannot listen on ${host} port ${port}: ${messageOf(error)}.`;
  }
}
