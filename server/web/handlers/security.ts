import { z } from "zod";
import { Refusal, UserError } from "../../common/errors.js";
import { isLoopback } from "../../common/listening.js";
import { summarize } from "../../security/x509.js";
import type { ConsoleContext } from "../context.js";
import type { Clients } from "../messages/clients.js";
import { argumentsOf, HttpError, type Handlers } from "../request.js";
import type { Sessions } from "../sessions.js";

const credentials = z.object({ name: z.string().max(200), password: z.string().max(1000) });
const verdict = z.object({
  thumbprint: z.string().regex(/^[0-9a-f]{40}$/, "expected 40 hexadecimal digits"),
  isTrusted: z.boolean(),
});

export function securityHandlers(
  { core, security, web }: ConsoleContext,
  sessions: Sessions,
): Handlers<"/api/login" | "/api/logout" | "/api/clients" | "/api/certificate"> {
  const { trust } = security;

  async function decide(thumbprint: string, isTrusted: boolean): Promise<void> {
    const certificate = await trust.find(thumbprint).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      throw new Refusal("unknown", `No certificate has the thumbprint ${thumbprint}.`);
    });
    await (isTrusted ? trust.trust(certificate) : trust.block(certificate));
  }

  /** The network is not told that the server has no accounts, nor where its settings are. */
  async function explainRefusal(error: unknown): Promise<never> {
    const mayExplain = error instanceof HttpError && isLoopback(web.host);
    if (!mayExplain || (await security.accounts.names()).length > 0) throw error;
    const command = security.commandLine("user add NAME --role engineer");
    throw new HttpError(401, `This server has no accounts yet. To add one, run: ${command}`);
  }

  return {
    async "POST /api/login"(call) {
      const { name, password } = argumentsOf(call, credentials);
      return { token: await sessions.open(call.request, name, password).catch(explainRefusal) };
    },
    "POST /api/logout": ({ request }) => sessions.close(request),

    async "GET /api/clients"(): Promise<Clients> {
      const { thumbprint, expires } = summarize(security.own.certificate);
      return {
        own: { thumbprint, expires: expires.getTime() },
        clients: security.clients.list().map(({ actor, since, ...client }) => ({
          ...client,
          user: actor.name,
          role: actor.role,
          origin: actor.origin,
          since: since.getTime(),
        })),
        refused: security.refused.list().map((each) => ({ ...each, last: each.last.getTime() })),
        certificates: (await trust.list()).map((known) => ({
          ...known,
          since: known.since.getTime(),
          expires: known.expires.getTime(),
        })),
      };
    },
    "POST /api/certificate"(call) {
      const { thumbprint, isTrusted } = argumentsOf(call, verdict);
      const path = `Server.Certificates.${isTrusted ? "Trust" : "Block"}`;
      const action = { kind: "call", path, args: [thumbprint] } as const;
      return core.control.perform(call.actor, "engineer", action, () =>
        decide(thumbprint, isTrusted),
      );
    },
  };
}
