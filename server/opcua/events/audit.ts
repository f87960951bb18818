// The audit records that only OPC UA can supply: its sessions, and certificates that it refuses.
import type { LocalizedText, OPCUAServer, ServerSession } from "node-opcua";
import type { Owner } from "../../common/owner.js";
import { quote } from "../../common/quote.js";
import type { Topic } from "../../common/topic.js";
import type { Json } from "../../history/history.js";
import { auditEvent, type AuditRecord } from "../../journal/audit-records.js";
import type { AuditType } from "../../journal/event.js";
import type { Journal } from "../../journal/journal.js";
import type { RefusedApplication } from "../access/applications.js";
import { divertAuditEvents, type StackFields } from "../stack/audit-events.js";
import { originOf } from "../stack/channel.js";
import { jsonOfVariant } from "./json.js";

/** A client chooses some fields, and could make each a megabyte long. A certificate fits. */
const LONGEST_FIELD = 16_000;
/** The journal and the mapping of its events supply these. */
const COMMON_FIELDS = [
  "Message",
  "Severity",
  "SourceName",
  "Status",
  "ClientUserId",
  "ServerId",
  "ActionTimeStamp",
];

const CERTIFICATE_EVENTS: Record<RefusedApplication["kind"], AuditType> = {
  untrusted: "AuditCertificateUntrustedEventType",
  blocked: "AuditCertificateUntrustedEventType",
  expired: "AuditCertificateExpiredEventType",
  revoked: "AuditCertificateRevokedEventType",
  noRevocationList: "AuditCertificateRevokedEventType",
  invalid: "AuditCertificateInvalidEventType",
};

const SESSION_ACTS: Readonly<Record<string, string>> = {
  "Session/CreateSession": "was created",
  "Session/ActivateSession": "was activated",
  "Session/CloseSession": "was closed by its client",
  "Session/Timeout": "timed out",
  "Session/Terminated": "was ended by the server",
};

export interface AuditSources {
  readonly server: OPCUAServer;
  readonly certificateRefusals: Topic<RefusedApplication>;
}

export function auditSessions(sources: AuditSources, journal: Journal, owner: Owner): void {
  const { server, certificateRefusals } = sources;
  owner.listen(certificateRefusals, (refusal) =>
    journal.record(auditEvent(recordOfRefusal(refusal))),
  );

  // A session has lost its channel, and with it its address, by the time that it times out.
  const clients = new Map<string, string>();
  server.on("create_session", (session) => {
    const id = session.nodeId.toString();
    clients.set(id, describeClient(session));
    session.once("session_closed", () => queueMicrotask(() => clients.delete(id)));
  });
  divertAuditEvents(server, (type, fields) => {
    try {
      const client = clients.get(String(fields.SessionId?.value));
      journal.record(auditEvent(recordOfService(type as AuditType, fields, client)));
    } catch (error) {
      owner.report(`An ${type} could not be recorded`, error);
    }
  });
}

function describeClient({ clientDescription, sessionName, channel }: ServerSession): string {
  return `${quote(clientDescription?.applicationName.text ?? sessionName)} (${originOf(channel)})`;
}

function recordOfRefusal({ kind, certificate, message }: RefusedApplication): AuditRecord {
  const fields = { Certificate: certificate.raw.toString("hex") };
  const type = CERTIFICATE_EVENTS[kind];
  return { type, service: "Security/Certificate", message, isDone: false, fields };
}

function recordOfService(
  type: AuditType,
  given: StackFields,
  client: string | undefined,
): AuditRecord {
  const service = textOf(given, "SourceName") ?? "Session/CreateSession";
  const user = textOf(given, "ClientUserId");
  const isDone = given.Status?.value === true;
  const severity = given.Severity?.value as number | undefined;
  const fields: Record<string, Json> = {};
  for (const [name, variant] of Object.entries(given)) {
    if (!variant || COMMON_FIELDS.includes(name)) continue;
    if (variant.binaryStoreSize() <= LONGEST_FIELD) fields[name] = jsonOfVariant(variant);
  }
  const session = client === undefined ? "A session" : `The session of ${client}`;
  const as = user && service !== "Session/CreateSession" ? `, as ${quote(user)},` : "";
  const outcome = isDone ? (SESSION_ACTS[service] ?? "has changed") : problemOf(type, given);
  return { type, service, message: `${session}${as} ${outcome}.`, user, isDone, severity, fields };
}

function problemOf(type: AuditType, given: StackFields): string {
  const url = textOf(given, "EndpointUrl");
  if (url !== undefined)
    return `was requested at ${quote(url)}, which is not an advertised address`;
  return `was refused (${(given.Message?.value as LocalizedText | undefined)?.text ?? type})`;
}

function textOf(fields: StackFields, name: string): string | undefined {
  const value: unknown = fields[name]?.value;
  return typeof value === "string" ? value : undefined;
}
