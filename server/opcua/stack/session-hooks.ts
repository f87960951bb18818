// The protected members of OPCUAServer that decide who gets a session.
import {
  MessageSecurityMode,
  StatusCodes,
  X509IdentityToken,
  type ActivateSessionRequest,
  type CreateSessionRequest,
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
import { ServerWithRequestFixes, refuse } from "./request-fixes.js";
import type { Channel, Message } from "./channel.js";

export interface Doorkeeper {
  /** The advertised URL that stands for the one that a client asked for. */
  endpointUrlFor(asked: string, ownPort: number): string;
  /** Good if the application may have a session. */
  checkApplication(channel: Channel, request: CreateSessionRequest): StatusCode;
  /** Good if the user may. A password comes decrypted; a certificate's key has been proved. */
  checkUser(channel: Channel, token: UserIdentityToken, password?: string): Promise<StatusCode>;
  /** A request has failed with an error, and is answered Bad_InternalError. */
  readonly onFault: (service: string, error: unknown) => void;
}

/** Stands in for the session while node-opcua decrypts a password, and catches the result. */
interface PasswordCatcher extends Pick<ServerSession, "nonce" | "getEndpointDescription"> {
  password?: string;
}

export class ServerWithSessionHooks extends ServerWithRequestFixes {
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
        // Without these it would keep stores of its own in the home folder. Applications are judged
        // on their channels, and users by the doorkeeper.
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
      doorkeeper.onFault,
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

  /** Takes namespace 2 in the moment between the server's own and the first nodeset's. */
  protected override createEngine(options: ServerEngineOptions): ServerEngine {
    const engine = super.createEngine(options);
    const initialize = engine.initialize.bind(engine);
    engine.initialize = (...args) => {
      initialize(...args);
      engine.addressSpace?.registerNamespace(CARDS_URI);
    };
    return engine;
  }

  // Both services get the same URL, since .NET clients compare the two lists of endpoints.
  protected override _on_GetEndpointsRequest(message: Message, channel: Channel): void {
    this.useAdvertisedUrl(message.request as GetEndpointsRequest);
    super._on_GetEndpointsRequest(message, channel);
  }

  protected override async _on_CreateSessionRequest(
    message: Message,
    channel: Channel,
  ): Promise<void> {
    const request = message.request as CreateSessionRequest;
    // Nobody awaits this method, so an error that left it would end the process.
    try {
      this.useAdvertisedUrl(request);
      const status = this.doorkeeper.checkApplication(channel, request);
      if (status.isGood()) await super._on_CreateSessionRequest(message, channel);
      else refuse(message, channel, status);
    } catch {
      refuse(message, channel, StatusCodes.BadSecurityChecksFailed);
    }
  }

  protected override _on_ActivateSessionRequest(message: Message, channel: Channel): void {
    const request = message.request as ActivateSessionRequest;
    const session = this.getSession(request.requestHeader.authenticationToken, true);
    const token = session?.userIdentityToken;
    const isMoving = session?.status === "active" && session.channel !== channel;
    if (session && !isAsProtected(session, channel)) {
      refuse(message, channel, StatusCodes.BadSecurityChecksFailed);
    } else if (!isMoving || !(token instanceof X509IdentityToken)) {
      super._on_ActivateSessionRequest(message, channel);
    } else if (!isSameHolder(session, token, request, channel)) {
      refuse(message, channel, StatusCodes.BadIdentityChangeNotSupported);
    } else {
      // node-opcua throws when it compares two certificate tokens. Its comparisons have been made
      // above, so it is shown a status under which it makes none.
      try {
        Object.assign(session, { __status: "moving" });
        super._on_ActivateSessionRequest(message, channel);
      } finally {
        Object.assign(session, { __status: "active" });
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
    super.isUserAuthorized(channel, standIn, token, (error, isSound, status) => {
      if (error || !isSound) {
        done(error, false, status);
        return;
      }
      void this.doorkeeper
        .checkUser(channel, token, catcher.password)
        .catch(() => StatusCodes.BadInternalError)
        .then((verdict) => done(null, verdict.isGood() && !channel.aborted, verdict));
    });
  }

  private useAdvertisedUrl(request: { endpointUrl: string | null }): void {
    const ownPort = this.endpoints[0]?.port ?? 0;
    request.endpointUrl = this.doorkeeper.endpointUrlFor(request.endpointUrl ?? "", ownPort);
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
