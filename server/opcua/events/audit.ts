// The audit trail of every face: a log line, and an audit event for engineers who subscribe.
// node-opcua raises those of its own sessions, but they do not say where a login came from.
import {
  AttributeIds,
  DataType,
  Variant,
  type AddressSpace,
  type OPCUAServer,
  type RaiseEventData,
} from "node-opcua";
import type { Log } from "../../common/log.js";
import { msFromTicks } from "../../common/time.js";
import type { Topic, Unsubscribe } from "../../common/topic.js";
import type { Action, Control, Outcome } from "../../tags/control.js";
import type { FailedLogin } from "../../security/logins.js";
import type { Security } from "../../security/security.js";
import { quote } from "../../security/text.js";
import { CARDS_URI } from "../names.js";
import type { RefusedApplication } from "../access/applications.js";

const SEVERITY = { done: 100, refused: 500 };
const CERTIFICATE_EVENTS: Record<RefusedApplication["kind"], string> = {
  untrusted: "AuditCertificateUntrustedEventType",
  blocked: "AuditCertificateUntrustedEventType",
  expired: "AuditCertificateExpiredEventType",
  revoked: "AuditCertificateRevokedEventType",
  noRevocationList: "AuditCertificateRevokedEventType",
  invalid: "AuditCertificateInvalidEventType",
};

interface AuditRecord {
  readonly type: string;
  readonly sourceName: string;
  readonly message: string;
  readonly user?: string;
  readonly isDone?: boolean;
  readonly time?: Date;
  readonly fields?: RaiseEventData;
}

export interface AuditSources {
  readonly control: Control;
  readonly security: Security;
  readonly certificateRefusals: Topic<RefusedApplication>;
}

export function startAudit(server: OPCUAServer, sources: AuditSources, log: Log): Unsubscribe {
  const space = server.engine.addressSpace as AddressSpace;
  const raise = (record: () => AuditRecord) => {
    const source = space.rootFolder.objects.server;
    if (source.listenerCount("event") === 0) return;
    const made = record();
    source.raiseEvent(made.type, eventFields(made, server.serverInfo.applicationUri ?? ""));
  };
  const subscriptions = [
    sources.control.outcomes.subscribe((outcome) => {
      // A refused client may well try again many times a second.
      if (outcome.refusal === undefined) log.info(sentenceFor(outcome));
      else sources.security.warnings.warn(sentenceFor(outcome));
      raise(() => recordOfOutcome(outcome, space));
    }),
    sources.security.logins.failures.subscribe((failure) => raise(() => recordOfLogin(failure))),
    sources.certificateRefusals.subscribe((refusal) => raise(() => recordOfRefusal(refusal))),
  ];
  return () => subscriptions.forEach((unsubscribe) => unsubscribe());
}

function sentenceFor({ action, actor, refusal }: Outcome): string {
  const who = `${actor.name} (${actor.origin})`;
  const what =
    action.kind === "write"
      ? `${action.path}: ${shown(action.oldValue)} -> ${shown(action.newValue)}`
      : `${action.path}(${action.args.slice(0, 10).map(shown).join(", ")})`;
  if (refusal !== undefined) return `${who} failed to ${action.kind} ${what}. ${refusal}`;
  return `${who} ${action.kind === "write" ? "wrote" : "called"} ${what}`;
}

function shown(value: unknown): string {
  if (typeof value === "string") return quote(value);
  const isPlain = ["number", "boolean", "bigint"].includes(typeof value);
  return isPlain ? String(value) : "(no value)";
}

function variantOf(value: unknown): Variant {
  if (typeof value === "boolean") return new Variant({ dataType: DataType.Boolean, value });
  if (typeof value === "number") return new Variant({ dataType: DataType.Double, value });
  if (typeof value === "string") return new Variant({ dataType: DataType.String, value });
  return new Variant();
}

function recordOfOutcome(outcome: Outcome, space: AddressSpace): AuditRecord {
  const { action, actor, time, refusal } = outcome;
  return {
    ...updateOf(action, space),
    message: sentenceFor(outcome),
    user: actor.name,
    isDone: refusal === undefined,
    time: new Date(msFromTicks(time)),
  };
}

function updateOf(action: Action, space: AddressSpace) {
  const node = space.getNamespace(CARDS_URI).findNode(`s=${action.path}`);
  const nodeId = node && new Variant({ dataType: DataType.NodeId, value: node.nodeId });
  if (action.kind === "write") {
    const fields: RaiseEventData = {
      ...(nodeId && { sourceNode: nodeId }),
      attributeId: { dataType: DataType.UInt32, value: AttributeIds.Value },
      oldValue: variantOf(action.oldValue),
      newValue: variantOf(action.newValue),
    };
    return { type: "AuditWriteUpdateEventType", sourceName: "Attribute/Write", fields };
  }
  const fields: RaiseEventData = {
    ...(nodeId && { methodId: nodeId }),
    ...(node?.parentNodeId && {
      sourceNode: new Variant({ dataType: DataType.NodeId, value: node.parentNodeId }),
    }),
    inputArguments: new Variant({
      dataType: DataType.Variant,
      arrayType: "Array",
      value: action.args.map(variantOf),
    }),
  };
  return { type: "AuditUpdateMethodEventType", sourceName: "Attribute/Call", fields };
}

function recordOfLogin({ name, origin }: FailedLogin): AuditRecord {
  const message = `Refused the login of ${quote(name)} from ${origin}`;
  return { type: "AuditSecurityEventType", sourceName: "Security/Login", message, user: name };
}

function recordOfRefusal({ kind, certificate, message }: RefusedApplication): AuditRecord {
  const fields = {
    certificate: new Variant({ dataType: DataType.ByteString, value: certificate.raw }),
  };
  return { type: CERTIFICATE_EVENTS[kind], sourceName: "Security/Certificate", message, fields };
}

function eventFields(record: AuditRecord, serverUri: string): RaiseEventData {
  const { isDone = false, time = new Date() } = record;
  return {
    sourceName: { dataType: DataType.String, value: record.sourceName },
    message: { dataType: DataType.LocalizedText, value: { text: record.message } },
    severity: { dataType: DataType.UInt16, value: isDone ? SEVERITY.done : SEVERITY.refused },
    actionTimeStamp: { dataType: DataType.DateTime, value: time },
    status: { dataType: DataType.Boolean, value: isDone },
    serverId: { dataType: DataType.String, value: serverUri },
    clientAuditEntryId: { dataType: DataType.String, value: "" },
    clientUserId: { dataType: DataType.String, value: record.user ?? "" },
    ...record.fields,
  };
}
