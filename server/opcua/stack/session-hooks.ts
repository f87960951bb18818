// The protected members of OPCUAServer that decide where a client is sent, and who gets a session.
import {
  FindServersResponse,
  MessageSecurityMode,
  StatusCodes,
  X509IdentityToken,
  type ActivateSessionRequest,
  type ApplicationDescription,
  type CreateSessionRequest,
  type FindServersRequest,
  type GetEndpointsRequest,
  type OPCUACertificateManager,
  type OPCUAServerOptions,
  type ServerEngine,
  type ServerEngineOptions,
  type ServerSession,
  type StatusCode,
  type UserIdentityToken,
} from "node-opcua";
import type { OwnCertificate } from "../../security/own-certificate.js";
import { CARDS_URI } from "../names.js";
import { ServerWithRequestFixes, refuse, type Report } from "./request-fixes.js";
import type { Channel, Message } from "./channel.js";
import { internalsOf, patch } from "./patch.js";

export interface Doorkeeper {
  /** The advertised URL that stands for the one that a client asked for. */
  endpointUrlFor(asked: string, ownPort: number): string;
  /** Good if the application may have a session. */
  checkApplication(channel: Channel, request: CreateSessionRequest): StatusCode;
  /** Good if the user may log in. A password is decrypted; a certificate's key has been proved. */
  checkUser(channel: Channel, token: UserIdentityToken, password?: string): Promise<StatusCode>;
  readonly report: Report;
}

/** Stands in for the session while node-opcua decrypts a password, and catches the result. */
interface PasswordCatcher extends Pick<ServerSession, "nonce" | "getEndpointDescription"> {
  password?: string;
}

/** node-opcua drops the response limit of CreateSession, but keeps that request's description. */
const responseLimits = new WeakMap<ApplicationDescription, number>();

/** The largest response that the client accepts in this session; 0 for any. */
export function requestedResponseBytes({ clientDescription }: ServerSession): number {
  return (clientDescription && responseLimits.get(clientDescription)) ?? 0;
}

export class ServerWithSessionHooks extends ServerWithRequestFixes {
  /** The advertised URL for the request that is being answered. */
  private offeredUrl: string | undefined;

  constructor(
    options: OPCUAServerOptions,
    own: OwnCertificate,
    private readonly doorkeeper: Doorkeeper,
  ) {
    const chain = [own.certificate, ...own.issuers].map((certificate) => certificate.raw);
    super(
      {
        ...options,
        certificateKeyPairProvider: {
          getCertificate: () => own.certificate.raw,
          getCertificateChain: () => chain,
          getPrivateKey: () => ({ hidden: own.privateKey }),
        },
        // Without these, node-opcua would keep its own stores in the home folder. Applications are
        // checked on their channels, and users by the doorkeeper.
        serverCertificateManager: storeThatAnswers(StatusCodes.BadCertificateUntrusted),
        userCertificateManager: storeThatAnswers(StatusCodes.Good),
        userManager: {
          getUserRoles: () => [],
          isValidUser(this: PasswordCatcher, _name: string, password: string) {
            this.password = password;
            return true;
          },
        },
      },
      doorkeeper.report,
    );
    // Endpoints would otherwise read the files again, which `cert renew` may have changed by then.
    this.once("post_initialize", () => {
      for (const endpoint of this.endpoints) {
        endpoint.setCertificateProvider(this.getCertificateChainProvider());
      }
    });
  }

  override initializeCM(): Promise<void> {
    return Promise.resolve();
  }

  protected override createEngine(options: ServerEngineOptions): ServerEngine {
    const engine = super.createEngine(options);
    // Registers namespace 2 after the server's own namespace, and before the first nodeset loads.
    patch(engine, "initialize", (initialize) => (...args) => {
      initialize(...args);
      engine.addressSpace?.registerNamespace(CARDS_URI);
    });
    // It runs from a timer, where an error would end the process and leave the port open.
    patch(engine, "shutdown", (shutdown) => () => {
      return shutdown().catch((error: unknown) => this.report("While stopping", error));
    });
    return engine;
  }

  /** Clients take the first of these, so only the one that this client can reach is given. */
  override getDiscoveryUrls(): string[] {
    return this.offeredUrl === undefined ? super.getDiscoveryUrls() : [this.offeredUrl];
  }

  protected override _on_FindServersRequest(message: Message, channel: Channel): void {
    this.guarded(message, channel, () => {
      const request = message.request as FindServersRequest;
      this.useAdvertisedUrl(request);
      const wanted = request.serverUris ?? [];
      const servers = this.getServers(channel).filter(
        ({ applicationUri }) => wanted.length === 0 || wanted.includes(applicationUri),
      );
      channel.send_response("MSG", new FindServersResponse({ servers }), message);
    });
  }

  // CreateSession gets the same URL, since .NET clients compare the two lists of endpoints.
  protected override _on_GetEndpointsRequest(message: Message, channel: Channel): void {
    this.guarded(message, channel, () => {
      this.useAdvertisedUrl(message.request as GetEndpointsRequest);
      super._on_GetEndpointsRequest(message, channel);
    });
  }

  protected override async _on_CreateSessionRequest(
    message: Message,
    channel: Channel,
  ): Promise<void> {
    const request = message.request as CreateSessionRequest;
    // Nobody awaits this method, so an error that left it would end the process.
    try {
      this.useAdvertisedUrl(request);
      responseLimits.set(request.clientDescription, request.maxResponseMessageSize);
      const status = this.doorkeeper.checkApplication(channel, request);
      if (status.isGood()) await super._on_CreateSessionRequest(message, channel);
      else refuse(message, channel, status);
    } catch (error) {
      this.failRequest(message, channel, error);
    }
  }

  protected override _on_ActivateSessionRequest(message: Message, channel: Channel): void {
    this.guarded(message, channel, () => this.activateSession(message, channel));
  }

  private activateSession(message: Message, channel: Channel): void {
    const request = message.request as ActivateSessionRequest;
    const session = this.getSession(request.requestHeader.authenticationToken, true);
    const token = session?.userIdentityToken;
    const isMoving = session?.status === "active" && session.channel !== channel;
    const internals = session && internalsOf<{ __status: string }>(session, "__status");
    if (session && !isAsProtected(session, channel)) {
      refuse(message, channel, StatusCodes.BadSecurityChecksFailed);
    } else if (!internals || !isMoving || !(token instanceof X509IdentityToken)) {
      super._on_ActivateSessionRequest(message, channel);
    } else if (!isSameHolder(session, token, request, channel)) {
      refuse(message, channel, StatusCodes.BadIdentityChangeNotSupported);
    } else {
      // When an active session moves, node-opcua compares the old identity with the new, and throws
      // on two certificates. `isSameHolder` has compared them, so an unknown status skips that.
      try {
        internals.__status = "moving";
        super._on_ActivateSessionRequest(message, channel);
      } finally {
        internals.__status = "active";
      }
    }
  }

  protected override isUserAuthorized(
    channel: Channel,
    session: ServerSession,
    token: UserIdentityToken,
    done: (error: Error | null, isAuthorized?: boolean, status?: StatusCode) => void,
  ): void {
    const catcher: PasswordCatcher = {
      nonce: session.nonce,
      getEndpointDescription: () => session.getEndpointDescription(),
    };
    const standIn = catcher as unknown as ServerSession;
    const failed = (error: unknown): StatusCode => {
      this.report("A login failed", error);
      return StatusCodes.BadInternalError;
    };
    super.isUserAuthorized(channel, standIn, token, (error, isWellFormed, status) => {
      if (error) failed(error);
      if (error || !isWellFormed) {
        done(error, false, status);
        return;
      }
      void this.doorkeeper
        .checkUser(channel, token, catcher.password)
        .catch(failed)
        .then((verdict) => done(null, verdict.isGood() && !channel.aborted, verdict))
        .catch((failure: unknown) => {
          // The activation broke off half-way, perhaps unanswered.
          failed(failure);
          channel.abruptlyInterrupt();
        });
    });
  }

  private useAdvertisedUrl(request: { endpointUrl: string | null }): void {
    const ownPort = this.endpoints[0]?.port ?? 0;
    this.offeredUrl = this.doorkeeper.endpointUrlFor(request.endpointUrl ?? "", ownPort);
    request.endpointUrl = this.offeredUrl;
  }
}

/** On a weaker channel, a password could be sent in clear or a signature go unchecked. */
function isAsProtected(session: ServerSession, channel: Channel): boolean {
  const { securityMode, securityPolicyUri } = session.getEndpointDescription();
  const policyUri: string = channel.securityPolicy;
  return channel.securityMode === securityMode && policyUri === securityPolicyUri;
}

function isSameHolder(
  session: ServerSession,
  token: X509IdentityToken,
  { userIdentityToken: offered }: ActivateSessionRequest,
  channel: Channel,
): boolean {
  const application = session.channel?.clientCertificate;
  const isSameApplication =
    channel.securityMode === MessageSecurityMode.None ||
    (application && channel.clientCertificate?.equals(application)) === true;
  return (
    isSameApplication &&
    offered instanceof X509IdentityToken &&
    token.certificateData.equals(offered.certificateData)
  );
}

function storeThatAnswers(status: StatusCode): OPCUACertificateManager {
  const store = {
    dispose: () => Promise.resolve(),
    checkCertificate(_certificate: Buffer, done?: (error: null, status: StatusCode) => void) {
      done?.(null, status);
      return Promise.resolve(status);
    },
  };
  return store as unknown as OPCUACertificateManager;
}
