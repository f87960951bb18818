// Checks each client application's certificate when its secure channel opens.
import type { X509Certificate } from "node:crypto";
import {
  MessageSecurityMode,
  StatusCodes,
  type CreateSessionRequest,
  type StatusCode,
} from "node-opcua";
import { messageOf } from "../../common/errors.js";
import type { Owner } from "../../common/owner.js";
import { Topic } from "../../common/topic.js";
import type { SecuritySettings } from "../../config/schema/security.js";
import { objectionTo, type Objection, type TrustLists } from "../../security/chain.js";
import type { Security } from "../../security/security.js";
import { quote } from "../../common/quote.js";
import { applicationUriOf, parseCertificates, summarize } from "../../security/x509.js";
import { addressOf, type Channel, type Message } from "../stack/channel.js";
import { judgeCertificate } from "../stack/transport.js";
import { RefusalNotes } from "./refusal-notes.js";

const STATUS_OF: Record<Objection["kind"], StatusCode> = {
  untrusted: StatusCodes.BadCertificateUntrusted,
  blocked: StatusCodes.BadCertificateUntrusted,
  expired: StatusCodes.BadCertificateTimeInvalid,
  revoked: StatusCodes.BadCertificateRevoked,
  noRevocationList: StatusCodes.BadCertificateRevocationUnknown,
  invalid: StatusCodes.BadCertificateInvalid,
};

export interface RefusedApplication {
  readonly certificate: X509Certificate;
  readonly kind: Objection["kind"];
  readonly message: string;
}

export class Applications {
  readonly refusals = new Topic<RefusedApplication>();
  private readonly admitted = new WeakMap<Channel, X509Certificate[]>();
  private readonly notes: RefusalNotes;

  constructor(
    private readonly security: Security,
    private readonly settings: SecuritySettings,
    private readonly owner: Owner,
  ) {
    this.notes = new RefusalNotes(security.refused);
  }

  guard(channel: Channel): void {
    judgeCertificate(channel, {
      check: (bytes) =>
        this.check(channel, bytes).catch((error: unknown) => {
          this.owner.report("The check of a client's certificate failed", error);
          return StatusCodes.BadInternalError;
        }),
      isAdmitted: () => this.admitted.has(channel),
    });
  }

  /** Call it with every answer that is sent, since node-opcua refuses some clients by itself. */
  noteAnswer(channel: Channel, message: Message, status: StatusCode): void {
    this.notes.noteAnswer(channel, message, status, this.certificateOf(channel));
  }

  /** Undefined on a channel without security, where a certificate would prove nothing. */
  certificateOf(channel: Channel): X509Certificate | undefined {
    return this.admitted.get(channel)?.[0];
  }

  /** Good if the channel may carry a session for the application that the request describes. */
  checkSessionRequest(channel: Channel, request: CreateSessionRequest): StatusCode {
    const certificate = this.certificateOf(channel);
    const refuse = (reason: string) => {
      this.security.warnings.warn(`Refused a session from ${addressOf(channel)}: ${reason}`);
      const name = request.clientDescription.applicationName.text ?? undefined;
      this.notes.explain(channel, capitalized(reason), certificate ?? name);
    };
    if (!certificate) {
      if (this.settings.allowUnencrypted) return StatusCodes.Good;
      refuse(
        "it does not encrypt. Choose SignAndEncrypt in the client, or set security.allowUnencrypted.",
      );
      return StatusCodes.BadSecurityModeRejected;
    }
    const [claimed, certified] = [
      request.clientDescription.applicationUri,
      applicationUriOf(certificate),
    ];
    if (certified !== undefined && claimed === certified) return StatusCodes.Good;
    refuse(
      `its application URI is ${quote(claimed ?? "")}, but its certificate names ${quote(certified ?? "")}. Make them equal in the client.`,
    );
    return StatusCodes.BadCertificateUriInvalid;
  }

  /** Why a channel that was accepted earlier would be refused now. */
  objectionNow(channel: Channel, lists: TrustLists): Objection | undefined {
    const [certificate, ...issuers] = this.admitted.get(channel) ?? [];
    return certificate && objectionTo(certificate, issuers, lists);
  }

  private async check(channel: Channel, bytes: Buffer | null): Promise<StatusCode> {
    if (channel.securityMode === MessageSecurityMode.None) {
      this.admitted.set(channel, []);
      return StatusCodes.Good;
    }
    const [certificate, ...issuers] = parseCertificates(bytes ?? Buffer.alloc(0));
    // node-opcua verifies the signature with the first DER certificate, so check that same one.
    if (!certificate || !bytes?.subarray(0, certificate.raw.length).equals(certificate.raw)) {
      return StatusCodes.BadCertificateInvalid;
    }
    const objection =
      this.objectionToKey(certificate) ?? (await this.objectionOfStore(certificate, issuers));
    if (!objection) {
      this.admitted.set(channel, [certificate, ...issuers]);
      return StatusCodes.Good;
    }
    const { name, thumbprint } = summarize(certificate);
    const command = this.security.commandLine(`cert trust ${thumbprint}`);
    const remedy = objection.kind === "untrusted" ? ` To trust it, run: ${command}` : "";
    const message = `Refused ${quote(name)} at ${addressOf(channel)}: its certificate ${objection.explanation}${remedy}`;
    this.security.warnings.warn(message);
    this.notes.explain(channel, `Its certificate ${objection.explanation}`, certificate);
    this.refusals.publish({ certificate, kind: objection.kind, message });
    return STATUS_OF[objection.kind];
  }

  private async objectionOfStore(
    certificate: X509Certificate,
    issuers: X509Certificate[],
  ): Promise<Objection | undefined> {
    try {
      return await this.security.trust.check(certificate, issuers);
    } catch (error) {
      this.owner.report("The check of a client's certificate failed", error);
      return { kind: "invalid", explanation: `cannot be checked: ${messageOf(error)}` };
    }
  }

  private objectionToKey({ publicKey }: X509Certificate): Objection | undefined {
    const least = this.settings.allowOldPolicies ? 1024 : 2048;
    const bits = publicKey.asymmetricKeyDetails?.modulusLength ?? 0;
    if (publicKey.asymmetricKeyType === "rsa" && bits >= least) return undefined;
    return { kind: "invalid", explanation: `needs an RSA key of ${least} bits or more.` };
  }
}

function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
