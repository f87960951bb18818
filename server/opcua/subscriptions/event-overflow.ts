// node-opcua drops events from a full queue unannounced. Part 4 5.13.1.5 wants an event in their place.
import { randomBytes } from "node:crypto";
import {
  DataType,
  EventFieldList,
  resolveNodeId,
  Variant,
  type EventFilter,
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

/** For an item on events. The overflow event passes any filter, and takes no place in the queue. */
export function announceOverflows(item: MonitoredItem): void {
  const extract = item.extractMonitoredItemNotifications.bind(item);
  item.extractMonitoredItemNotifications = (force) => {
    const hadOverflowed = item.overflow;
    const events = extract(force);
    if (!hadOverflowed || item.overflow) return events;
    if (item.$subscription) item.$subscription.subscriptionDiagnostics.eventQueueOverflowCount++;
    return item.discardOldest ? [overflowEvent(item), ...events] : [...events, overflowEvent(item)];
  };
}
