// Identifies the user behind a request. A login gives a token that the page sends explicitly:
// unlike a cookie, a browser never adds it to another site's request, nor shows it to another port
// of this host.
import { randomBytes } from "node:crypto";
import type { FastifyRequest } from "fastify";
import { isLoopback } from "../common/listening.js";
import type { Owner } from "../common/owner.js";
import type { Role } from "../common/roles.js";
import type { SecuritySettings } from "../config/schema/security.js";
import type { WebSettings } from "../config/schema/web.js";
import type { Login, Logins } from "../security/logins.js";
import { HttpError, type Call } from "./request.js";

const IDLE_LIMIT_MS = 3_600_000;
const MOST_SESSIONS_PER_ACCOUNT = 20;

type Identity = Pick<Call, "actor" | "isLoggedIn">;

interface Session {
  readonly login: Login;
  usedAt: number;
  /** Kept, because several requests of the page may be on their way, and any may be the first back. */
  endedBecause?: string | undefined;
}

/**
 * Without `allowUnencrypted`, an anonymous OPC UA client must still show a trusted certificate. A
 * browser shows none, so it gets the anonymous role only where such a client would.
 */
export function anonymousRole(security: SecuritySettings, web: WebSettings): Role | null {
  const { anonymous, allowUnencrypted } = security;
  return anonymous !== "none" && allowUnencrypted && isLoopback(web.host) ? anonymous : null;
}

export class Sessions {
  private readonly byToken = new Map<string, Session>();
  /** Begins each token, so that a token from before a restart can be told from a dropped one. */
  private readonly prefix = randomBytes(6).toString("base64url");

  constructor(
    private readonly logins: Logins,
    private readonly anonymous: Role | null,
    private readonly owner: Owner,
  ) {}

  async open(request: FastifyRequest, name: string, password: string): Promise<string> {
    const login = await this.logIn(request, name, password);
    const own = [...this.byToken].filter(([, session]) => session.login.actor.name === name);
    own.sort(([, a], [, b]) => b.usedAt - a.usedAt);
    for (const [token] of own.slice(MOST_SESSIONS_PER_ACCOUNT - 1)) this.byToken.delete(token);
    const token = this.prefix + randomBytes(32).toString("base64url");
    this.byToken.set(token, { login, usedAt: performance.now() });
    return token;
  }

  close(request: FastifyRequest): void {
    this.byToken.delete(credentialsOf(request, "bearer") ?? "");
  }

  nobody(request: FastifyRequest): Identity {
    const actor = { name: "anonymous", role: this.anonymous, origin: originOf(request) };
    return { actor, isLoggedIn: false };
  }

  async identify(request: FastifyRequest): Promise<Identity> {
    const token = credentialsOf(request, "bearer");
    if (token === undefined) return this.nobody(request);
    if (!token.startsWith(this.prefix)) throw ended("the server has restarted");
    const session = this.byToken.get(token);
    if (!session) throw ended("it was logged out, or the account has too many logins");
    const reason = session.endedBecause ?? (await this.reasonToEnd(session));
    if (reason !== undefined) throw ended((session.endedBecause = reason));
    session.usedAt = performance.now();
    return { actor: { ...session.login.actor, origin: originOf(request) }, isLoggedIn: true };
  }

  /** Prometheus keeps no session, and sends a name and password with each request. */
  async identifyScraper(request: FastifyRequest): Promise<Identity> {
    const encoded = credentialsOf(request, "basic");
    if (encoded === undefined) return this.identify(request);
    const [name = "", ...rest] = Buffer.from(encoded, "base64").toString().split(":");
    const { actor } = await this.logIn(request, name, rest.join(":"));
    return { actor, isLoggedIn: true };
  }

  private async reasonToEnd({ login, usedAt }: Session): Promise<string | undefined> {
    if (performance.now() - usedAt >= IDLE_LIMIT_MS) return "there was no contact for an hour";
    const report = (error: unknown) => this.owner.report("The check of an account failed", error);
    if (await this.logins.stillHolds(login, report)) return undefined;
    return `the account ${login.actor.name} was changed or removed`;
  }

  private async logIn(request: FastifyRequest, name: string, password: string): Promise<Login> {
    const login = await this.logins.withPassword(name, password, { origin: originOf(request) });
    if (!login) throw new HttpError(401, "Wrong name or password.");
    return login;
  }
}

function ended(reason: string): HttpError {
  return new HttpError(401, `The session has ended, because ${reason}. Log in again.`);
}

function originOf(request: FastifyRequest): string {
  return `web ${(request.socket.remoteAddress ?? "").replace(/^::ffff:/, "")}`;
}

function credentialsOf(request: FastifyRequest, scheme: "bearer" | "basic"): string | undefined {
  const [given, credentials = ""] = (request.headers.authorization ?? "").split(" ");
  return given?.toLowerCase() === scheme ? credentials : undefined;
}
