// Extends node-opcua: reads an event's fields from the properties of its EventData, and tells a
// ConditionRefresh by the address space's private flag.
import {
  DataType,
  EventNotifierFlags,
  NodeClass,
  Variant,
  type AddressSpace,
  type BaseNode,
  type IEventData,
  type LocalizedText,
  type NodeId,
  type UAObject,
} from "node-opcua";
import { messageOf } from "../../common/errors.js";
import type { Log } from "../../common/log.js";
import { now } from "../../common/time.js";
import type { HistoryEvent, HistoryRecorder } from "../../history/history.js";
import { ticksOf } from "../encoding/date-time.js";
import { Topic } from "../../common/topic.js";
import type { UaEvent } from "./event.js";
import { EventFields, storedFields } from "./stored-fields.js";

/** The Server object, and every object below it that clients can subscribe to. */
export function notifiersOf(space: AddressSpace): UAObject[] {
  const sources = new Set<BaseNode>([space.rootFolder.objects.server]);
  for (const source of sources) {
    for (const child of source.findReferencesExAsObject("HasEventSource")) sources.add(child);
  }
  return [...sources]
    .filter((node): node is UAObject => node.nodeClass === NodeClass.Object)
    .filter(({ eventNotifier }) => eventNotifier & EventNotifierFlags.SubscribeToEvents);
}

export function recordEvents(
  space: AddressSpace,
  notifiers: readonly UAObject[],
  history: Pick<HistoryRecorder, "recordEvent">,
  log: Log,
): Topic<UaEvent> {
  const events = new Topic<UaEvent>();
  const underWay = new Map<IEventData, string[]>();

  function begin(eventData: IEventData): string[] {
    const reached: string[] = [];
    const variants = variantsOf(eventData);
    underWay.set(eventData, reached);
    // By then, the event has passed every notifier that it will reach.
    queueMicrotask(() => {
      underWay.delete(eventData);
      try {
        const event = historyEventOf(space, variants, reached);
        history.recordEvent(event);
        events.publish(new EventFields(event.fields));
      } catch (error) {
        log.error(`An event could not be recorded: ${messageOf(error)}`);
      }
    });
    return reached;
  }

  for (const notifier of notifiers) {
    notifier.on("event", (eventData: IEventData) => {
      // A refresh repeats old events for one subscriber.
      if ((space as { _condition_refresh_in_progress?: boolean })._condition_refresh_in_progress)
        return;
      (underWay.get(eventData) ?? begin(eventData)).push(notifier.nodeId.toString());
    });
  }
  return events;
}

/** The fields that are not null, by dotted browse path without namespaces. */
function variantsOf(eventData: IEventData): Map<string, Variant> {
  const variants = new Map<string, Variant>();
  for (const [key, value] of Object.entries(eventData)) {
    if (!(value instanceof Variant) || value.dataType === DataType.Null) continue;
    const path = key.replace(/(^|\.)(?:\d+:)?(.)/g, (_all, dot: string, first: string) => {
      return dot + first.toUpperCase();
    });
    variants.set(path, value.clone());
  }
  const { nodeClass, nodeId } = eventData.getEventDataSource();
  if (nodeClass === NodeClass.Object) {
    variants.set("ConditionId", new Variant({ dataType: DataType.NodeId, value: nodeId }));
  }
  return variants;
}

function historyEventOf(
  space: AddressSpace,
  variants: ReadonlyMap<string, Variant>,
  notifiers: string[],
): HistoryEvent {
  const field = (name: string): unknown => variants.get(name)?.value;
  const time = field("Time");
  const type = field("EventType") as NodeId;
  const source = field("SourceNode") as NodeId | undefined;
  const sourceName = field("SourceName") as string | undefined;
  return {
    time: time instanceof Date ? ticksOf(time) : now(),
    type: space.findNode(type)?.browseName.name ?? type.toString(),
    // The dotted path where there is one, since that is how everything else names a source.
    source: typeof source?.value === "string" ? source.value : (sourceName ?? "Server"),
    severity: Number(field("Severity") ?? 0),
    message: (field("Message") as LocalizedText | undefined)?.text ?? "",
    fields: storedFields(variants, notifiers),
  };
}
