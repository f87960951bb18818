// Tracks the user behind each session, and ends sessions whose user has lost access.
import {
  AnonymousIdentityToken,
  makeRoles,
  MessageSecurityMode,
  StatusCodes,
  UserNameIdentityToken,
  WellKnownRoles,
  X509IdentityToken,
  type ISessionContext,
  type OPCUAServer,
  type ServerSession,
  type StatusCode,
  type UserIdentityToken,
} from "node-opcua";
import type { Log } from "../../common/log.js";
import type { Owner } from "../../common/owner.js";
import type { Actor, Role } from "../../common/roles.js";
import type { SecuritySettings } from "../../config/schema/security.js";
import { ANONYMOUS } from "../../security/accounts.js";
import type { TrustLists } from "../../security/chain.js";
import type { ConnectedClient } from "../../security/clients.js";
import type { Login } from "../../security/logins.js";
import type { Security } from "../../security/security.js";
import { quote } from "../../common/quote.js";
import { parseCertificates } from "../../security/x509.js";
import type { Applications } from "./applications.js";
import { originOf, type Channel } from "../stack/channel.js";

const REVIEW_MS = 1000;

export const STANDARD_ROLES: Record<Role, WellKnownRoles> = {
  observer: WellKnownRoles.Observer,
  operator: WellKnownRoles.Operator,
  engineer: WellKnownRoles.Engineer,
};

const NOBODY: Actor = { name: ANONYMOUS, role: null, origin: "opcua" };

interface Identity {
  readonly actor: Actor;
  readonly login?: Login;
}

export class Sessions {
  /** Keyed by the checked token, which a session has only once its activation has succeeded. */
  private readonly identities = new WeakMap<UserIdentityToken, Identity>();
  private readonly log: Log;
  private isReviewing = false;

  constructor(
    private readonly security: Security,
    private readonly settings: SecuritySettings,
    private readonly applications: Applications,
    private readonly owner: Owner,
  ) {
    this.log = owner.log;
  }

  actorOf(context: ISessionContext): Actor {
    return this.identityOf(context.session as ServerSession | undefined)?.actor ?? NOBODY;
  }

  async checkUser(
    channel: Channel,
    token: UserIdentityToken,
    password: string | undefined,
  ): Promise<StatusCode> {
    const identity = await this.identify(channel, token, password);
    if (identity) this.identities.set(token, identity);
    if (identity) return StatusCodes.Good;
    const gavePassword = token instanceof UserNameIdentityToken;
    return gavePassword ? StatusCodes.BadUserAccessDenied : StatusCodes.BadIdentityTokenRejected;
  }

  watch(server: OPCUAServer): void {
    server.roleResolvers.push({
      resolveRoles: (token) => {
        const role = this.identities.get(token)?.actor.role;
        return role ? makeRoles([STANDARD_ROLES[role]]) : [];
      },
    });
    server.on("session_activated", (session) => {
      const { actor, protection } = this.describe(session);
      this.log.info(`${this.nameOf(session)} connected as ${actor.role ?? ""}, ${protection}.`);
    });
    server.on("create_session", (session) => {
      session.once("session_closed", (_session, _deletes, reason: string) => {
        if (!this.identityOf(session) || reason === "Terminated") return;
        this.log.info(
          `${this.nameOf(session)} ${reason === "Timeout" ? "timed out" : "disconnected"}.`,
        );
      });
    });
    const active = () => server.engine.getSessions().filter((each) => each.status === "active");
    const describeAll = () => active().map((session) => this.describe(session));
    this.owner.own(this.security.clients.addSource(describeAll));
    this.owner.every(REVIEW_MS, () => void this.review(server, active()));
  }

  private async identify(
    channel: Channel,
    token: UserIdentityToken,
    password: string | undefined,
  ): Promise<Identity | undefined> {
    const { logins } = this.security;
    const origin = originOf(channel);
    const caller = { origin, application: this.applications.certificateOf(channel)?.fingerprint };
    let login: Login | undefined;
    if (token instanceof UserNameIdentityToken && password !== undefined) {
      login = await logins.withPassword(token.userName ?? "", password, caller);
    } else if (token instanceof X509IdentityToken) {
      const [certificate] = parseCertificates(token.certificateData);
      const proved = certificate?.raw.equals(
        token.certificateData.subarray(0, certificate.raw.length),
      );
      if (certificate && proved) login = await logins.withCertificate(certificate, caller);
    } else if (token instanceof AnonymousIdentityToken && this.settings.anonymous !== "none") {
      return { actor: { name: ANONYMOUS, role: this.settings.anonymous, origin } };
    }
    return login && { actor: login.actor, login };
  }

  /** Ends the sessions whose account or certificate is no longer valid. A fault here ends none. */
  private async review(server: OPCUAServer, sessions: ServerSession[]): Promise<void> {
    if (this.isReviewing || sessions.length === 0) return;
    this.isReviewing = true;
    const lists = await this.security.trust.lists().catch(this.reviewFailed);
    for (const session of sessions) {
      await this.endIfBarred(server, session, lists).catch(this.reviewFailed);
    }
    this.isReviewing = false;
  }

  private readonly reviewFailed = (error: unknown): undefined => {
    this.owner.report("The review of the sessions failed", error);
  };

  private async endIfBarred(
    server: OPCUAServer,
    session: ServerSession,
    lists: TrustLists | undefined,
  ): Promise<void> {
    const reason = await this.reasonToEnd(session, lists);
    if (reason === undefined || session.status !== "active") return;
    this.log.warn(`Ended the session of ${this.nameOf(session)}: ${reason}`);
    await server.engine.closeSession(session.authenticationToken, true, "Terminated");
  }

  private async reasonToEnd(
    session: ServerSession,
    lists: TrustLists | undefined,
  ): Promise<string | undefined> {
    const { channel } = session;
    const objection = channel && lists && this.applications.objectionNow(channel, lists);
    if (objection) {
      // Close the channel too, or the client could open another session on it.
      setImmediate(() => channel.abruptlyInterrupt());
      return `its certificate ${objection.explanation}`;
    }
    const login = this.identityOf(session)?.login;
    const holds = !login || (await this.security.logins.stillHolds(login, this.reviewFailed));
    return holds ? undefined : "the account was removed or changed, or its certificate expired.";
  }

  private identityOf(session: ServerSession | undefined): Identity | undefined {
    return session?.userIdentityToken && this.identities.get(session.userIdentityToken);
  }

  private nameOf(session: ServerSession): string {
    const { name, origin } = this.identityOf(session)?.actor ?? NOBODY;
    return `${name} (${origin}, ${quote(applicationNameOf(session))})`;
  }

  private describe(session: ServerSession): ConnectedClient {
    const { securityMode, securityPolicyUri } = session.getEndpointDescription();
    const policy = securityPolicyUri?.split("#")[1] ?? "";
    const isOpen = securityMode === MessageSecurityMode.None;
    return {
      actor: this.identityOf(session)?.actor ?? NOBODY,
      application: applicationNameOf(session),
      protection: isOpen ? "unencrypted" : `${policy} ${MessageSecurityMode[securityMode]}`,
      since: session.creationDate,
      isLinked: session.channel?.aborted === false,
      subscriptions: session.currentSubscriptionCount,
      items: session.currentMonitoredItemCount,
    };
  }
}

function applicationNameOf(session: ServerSession): string {
  return (session.clientDescription?.applicationName.text ?? session.sessionName).slice(0, 200);
}
