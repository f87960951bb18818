// Notes why a client got no channel or session, whether this server or node-opcua said no.
import type { X509Certificate } from "node:crypto";
import type { StatusCode } from "node-opcua";
import type { RefusedClients } from "../../security/refused-clients.js";
import { summarize, thumbprintOf } from "../../security/x509.js";
import { originOf, type Channel, type Message } from "../stack/channel.js";

const ADMISSION = ["OpenSecureChannelRequest", "CreateSessionRequest", "ActivateSessionRequest"];

/**
 * Not recorded here. The login code records the first two, and every client that reconnects after a
 * server restart gets the other two.
 */
const PASSED_OVER = [
  "BadUserAccessDenied",
  "BadIdentityTokenRejected",
  "BadSessionIdInvalid",
  "BadSessionClosed",
];

const REASONS: Readonly<Record<string, string>> = {
  BadSecurityPolicyRejected:
    "It asked for a security policy or mode that is not offered. Choose SignAndEncrypt with Basic256Sha256 in the client, or see security.allowOldPolicies.",
  BadCertificateInvalid:
    "Its certificate cannot be read, or it expects another certificate of this server. Let the client fetch the endpoints again.",
  BadIdentityTokenInvalid:
    "It logged in anonymously, or in another way that is not offered. Give it an account, or see security.anonymous.",
  BadTooManySessions: "The session limit is reached. Close a client, or raise limits.sessions.",
};

export class RefusalNotes {
  /** Channels whose next refusal is already recorded, with a better reason than its status. */
  private readonly explained = new WeakSet<Channel>();

  constructor(private readonly refused: RefusedClients) {}

  /** Call it before the refusal is sent. A client with no certificate is given by its name. */
  explain(channel: Channel, reason: string, client: X509Certificate | string | undefined): void {
    this.explained.add(channel);
    const { name, thumbprint } =
      typeof client === "object" ? summarize(client) : { name: client, thumbprint: undefined };
    this.refused.note({ origin: originOf(channel), application: name, thumbprint, reason });
  }

  /** Call it with every answer, and with the channel's certificate if one was accepted. */
  noteAnswer(
    channel: Channel,
    { request }: Message,
    status: StatusCode,
    certificate: X509Certificate | undefined,
  ): void {
    const service = request.schema.name;
    if (!ADMISSION.includes(service) || PASSED_OVER.includes(status.name)) return;
    if (status.isGood()) {
      if (certificate && service === "ActivateSessionRequest")
        this.refused.forget(originOf(channel), thumbprintOf(certificate));
      return;
    }
    const reason =
      REASONS[status.name] ?? `The server answered ${status.name}: ${status.description}`;
    if (!this.explained.has(channel)) this.explain(channel, reason, certificate);
    this.explained.delete(channel);
  }
}
