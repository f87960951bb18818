// An event as clients select and filter it, whether it is live, refreshed or read from history.
import { randomBytes } from "node:crypto";
import {
  DataType,
  NodeId,
  PermissionType,
  resolveNodeId,
  Variant,
  type IAddressSpace,
  type ISessionContext,
} from "node-opcua";
import { now } from "../../common/time.js";
import type { Topic } from "../../common/topic.js";
import { variantOf } from "../encoding/values.js";

export interface UaEvent {
  /** A field by its dotted browse path in lower case, such as `activestate.id`; else a null Variant. */
  get(path: string): Variant;
  /** Whether the event propagates to the notifier with this NodeId. */
  reached(notifier: string): boolean;
}

export interface EventFeed {
  readonly events: Topic<UaEvent>;
  /** The present state of each condition whose Retain is true, for ConditionRefresh. */
  retained(): UaEvent[];
}

/** Audit events are for engineers, live and from history alike. */
export function mayReceive(
  space: IAddressSpace,
  event: UaEvent,
  context: Pick<ISessionContext, "checkPermission">,
): boolean {
  return ["eventtype", "sourcenode"].every((name) => {
    const nodeId: unknown = event.get(name).value;
    const node = nodeId instanceof NodeId ? space.findNode(nodeId) : null;
    return !node || context.checkPermission(node, PermissionType.ReceiveEvents);
  });
}

export function mayAudit(
  space: IAddressSpace,
  context: Pick<ISessionContext, "checkPermission">,
): boolean {
  const type = space.findNode("AuditEventType");
  return type !== null && context.checkPermission(type, PermissionType.ReceiveEvents);
}

export interface Notice {
  /** The browse name of a standard event type. */
  readonly type: string;
  readonly sourceName: string;
  readonly message: string;
  readonly severity: number;
}

/** An event for one subscriber alone, such as an overflow or the start of a refresh. It is not stored. */
export function noticeEvent({ type, sourceName, message, severity }: Notice): UaEvent {
  const time = variantOf(now(), DataType.DateTime);
  const node = (name: string) =>
    new Variant({ dataType: DataType.NodeId, value: resolveNodeId(name) });
  const fields = new Map([
    ["eventid", new Variant({ dataType: DataType.ByteString, value: randomBytes(16) })],
    ["eventtype", node(type)],
    ["sourcenode", node("Server")],
    ["sourcename", variantOf(sourceName, DataType.String)],
    ["time", time],
    ["receivetime", time],
    ["message", variantOf(message, DataType.LocalizedText)],
    ["severity", variantOf(severity, DataType.UInt16)],
  ]);
  return { get: (path) => fields.get(path) ?? new Variant(), reached: () => true };
}
