// What a node-opcua MonitoredItem on events lacks.
import { randomBytes } from "node:crypto";
import {
  DataType,
  EventFieldList,
  EventFilter,
  MonitoredItemModifyResult,
  NodeClass,
  PermissionType,
  StatusCodes,
  resolveNodeId,
  Variant,
  type IAddressSpace,
  type IEventData,
  type ISessionContext,
  type Subscription,
  type UAObject,
  type UAObjectType,
  type MonitoredItem,
} from "node-opcua";
import { messageOf } from "../../common/errors.js";
import { quote } from "../../security/text.js";
import type { Warnings } from "../../security/warnings.js";

const SEVERITY = 700;

function overflowEvent({ clientHandle, filter }: MonitoredItem): EventFieldList {
  const time = new Variant({ dataType: DataType.DateTime, value: new Date() });
  const node = (name: string) =>
    new Variant({ dataType: DataType.NodeId, value: resolveNodeId(name) });
  const text = "The queue overflowed, and events were lost. Call ConditionRefresh.";
  const fields = new Map([
    ["EventId", new Variant({ dataType: DataType.ByteString, value: randomBytes(16) })],
    ["EventType", node("EventQueueOverflowEventType")],
    ["SourceNode", node("Server")],
    [
      "SourceName",
      new Variant({ dataType: DataType.String, value: "Internal/EventQueueOverflow" }),
    ],
    ["Time", time],
    ["ReceiveTime", time],
    ["Message", new Variant({ dataType: DataType.LocalizedText, value: { text } })],
    ["Severity", new Variant({ dataType: DataType.UInt16, value: SEVERITY })],
  ]);
  const eventFields = ((filter as EventFilter).selectClauses ?? []).map(
    ({ browsePath }) =>
      fields.get(browsePath?.map(({ name }) => name).join() ?? "") ?? new Variant(),
  );
  return new EventFieldList({ clientHandle, eventFields });
}

/** The private members of MonitoredItem that are called or replaced here. */
interface ItemInternals {
  _on_opcua_event(event: IEventData): void;
  getSessionContext(): ISessionContext | null;
}

export function mendEventItem(item: MonitoredItem, warnings: Warnings): void {
  keepFilter(item);
  guardDelivery(item, warnings);
  announceOverflows(item);
}

/** node-opcua would store any other filter, and throw at the next event. */
function keepFilter(item: MonitoredItem): void {
  const modify = item.modify.bind(item);
  item.modify = (timestamps, parameters) =>
    parameters?.filter instanceof EventFilter
      ? modify(timestamps, parameters)
      : new MonitoredItemModifyResult({ statusCode: StatusCodes.BadMonitoredItemFilterInvalid });
}

/* eslint-disable @typescript-eslint/no-unsafe-enum-assignment -- a UAObjectType is a BaseNode. */
/** The subscriptions whose last user, when the session let go of them, could see audit events. */
const leftByAuditors = new WeakSet<object>();

/** A session may change its user, so the rights are noted only as the subscription leaves it. */
export function noteRightsOnLeaving(subscription: Subscription, space: IAddressSpace): void {
  const notifyTransfer = subscription.notifyTransfer.bind(subscription);
  subscription.notifyTransfer = () => {
    const context = subscription.$session?.sessionContext;
    if (context?.checkPermission(auditTypeOf(space), PermissionType.ReceiveEvents)) {
      leftByAuditors.add(subscription);
    } else {
      leftByAuditors.delete(subscription);
    }
    notifyTransfer();
  };
}

function auditTypeOf(space: IAddressSpace): UAObjectType {
  return space.findObjectType("AuditEventType") as UAObjectType;
}

function guardDelivery(item: MonitoredItem, warnings: Warnings): void {
  const internals = item as unknown as ItemInternals;
  const audit = auditTypeOf((item.node as UAObject).addressSpace);
  const deliver = internals._on_opcua_event.bind(item);
  internals._on_opcua_event = (event) => {
    try {
      // node-opcua checks no role while the subscription waits for a transfer.
      const mayAudit = item.$subscription && leftByAuditors.has(item.$subscription);
      const isUnchecked = !mayAudit && !internals.getSessionContext();
      if (!(isUnchecked && isOfType(event, audit))) deliver(event);
    } catch (error) {
      // A fault here, such as a where clause that cannot be worked out, costs this client alone.
      item.overflow = true;
      warnings.warn(`A subscriber missed an event, and is told so: ${quote(messageOf(error))}`);
    }
  };
}

/** The source of an event's data is its type, except for an alarm's, which is the condition. */
function isOfType(event: IEventData, type: UAObjectType): boolean {
  const source = event.getEventDataSource();
  return source.nodeClass === NodeClass.ObjectType && (source as UAObjectType).isSubtypeOf(type);
}
/* eslint-enable @typescript-eslint/no-unsafe-enum-assignment */

/**
 * node-opcua drops events from a full queue unannounced. Part 4 5.13.1.5 wants an event in their
 * place, which passes any filter and takes no room in the queue.
 */
function announceOverflows(item: MonitoredItem): void {
  const extract = item.extractMonitoredItemNotifications.bind(item);
  item.extractMonitoredItemNotifications = (force) => {
    const hadOverflowed = item.overflow;
    const events = extract(force);
    if (!hadOverflowed || item.overflow) return events;
    if (item.$subscription) item.$subscription.subscriptionDiagnostics.eventQueueOverflowCount++;
    return item.discardOldest ? [overflowEvent(item), ...events] : [...events, overflowEvent(item)];
  };
}
