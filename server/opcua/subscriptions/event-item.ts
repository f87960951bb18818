// What a node-opcua MonitoredItem on events lacks.
import { randomBytes } from "node:crypto";
import {
  DataType,
  EventFieldList,
  EventFilter,
  MonitoredItemModifyResult,
  PermissionType,
  StatusCodes,
  resolveNodeId,
  Variant,
  type IEventData,
  type ISessionContext,
  type UAObject,
  type UAObjectType,
  type MonitoredItem,
} from "node-opcua";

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

export function mendEventItem(item: MonitoredItem): void {
  keepFilter(item);
  guardDelivery(item);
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
function guardDelivery(item: MonitoredItem): void {
  const internals = item as unknown as ItemInternals;
  const audit = (item.node as UAObject).addressSpace.findObjectType(
    "AuditEventType",
  ) as UAObjectType;
  const mayAudit = internals
    .getSessionContext()
    ?.checkPermission(audit, PermissionType.ReceiveEvents);
  const deliver = internals._on_opcua_event.bind(item);
  internals._on_opcua_event = (event) => {
    // node-opcua checks no role while the subscription waits for a transfer.
    const isUnchecked = !mayAudit && !internals.getSessionContext();
    if (isUnchecked && (event.getEventDataSource() as UAObjectType).isSubtypeOf(audit)) return;
    try {
      deliver(event);
    } catch {
      // A where clause that cannot be worked out costs its client the event, and nobody else.
      item.overflow = true;
    }
  };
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
