// The one mapping from the journal's events to OPC UA's, for subscriptions and history alike.
import { DataType, NodeId, Variant, type IAddressSpace, type UAObjectType } from "node-opcua";
import { isAlarm } from "../../alarms/record.js";
import { isoFromTicks } from "../../common/time.js";
import type { Json } from "../../history/history.js";
import { isAudit, type JournalEvent } from "../../journal/event.js";
import { modelChangeOf } from "../../journal/model-change.js";
import { isWithin } from "../../tags/path.js";
import { alarmFields } from "./alarm-fields.js";
import { modelChanges, semanticChanges } from "./change-fields.js";
import { declaredDataType, eventTypeNamed } from "./declarations.js";
import type { UaEvent } from "./event.js";
import { format1Event, isFormat1 } from "./format-1.js";
import { scalar, variantOfJson } from "./json.js";
import { nodeIdOfPath, SERVER_ID } from "./node-ids.js";

/** By dotted browse path. JSON takes the DataType that the event's type declares. */
export type FieldValues = Record<string, Json | NodeId | Variant>;

const SERVER = SERVER_ID.toString();
/** The server's own namespace, whose URI is the server's. */
const SERVER_NAMESPACE = 1;

export function uaEventOf(space: IAddressSpace, event: JournalEvent): UaEvent {
  return isFormat1(event.fields) ? format1Event(event.fields) : new MappedEvent(space, event);
}

/** Makes each Variant only when it is asked for, and once for all subscribers. */
export class MappedEvent implements UaEvent {
  readonly type: UAObjectType;
  private readonly variants = new Map<string, Variant>();
  private values: Map<string, [path: string, value: FieldValues[string]]> | undefined;

  constructor(
    private readonly space: IAddressSpace,
    private readonly event: JournalEvent,
  ) {
    this.type = eventTypeNamed(space, event.type);
  }

  /** The browse paths of the fields that this event has. */
  get paths(): string[] {
    return [...this.allValues().values()].map(([path]) => path);
  }

  get(lowerCasePath: string): Variant {
    const field = this.allValues().get(lowerCasePath);
    if (!field) return new Variant();
    const variant = this.variants.get(lowerCasePath) ?? this.variantOf(...field);
    this.variants.set(lowerCasePath, variant);
    return variant;
  }

  /** An event propagates from its source up to the Server object. An audit record starts there. */
  reached(notifier: string): boolean {
    if (notifier === SERVER) return true;
    const [, path] = notifier.split(";s=");
    return path !== undefined && !isAudit(this.event) && isWithin(this.event.source, path);
  }

  private allValues(): NonNullable<MappedEvent["values"]> {
    if (this.values) return this.values;
    const fields = Object.entries(fieldsOf(this.space, this.type, this.event));
    return (this.values = new Map(fields.map((field) => [field[0].toLowerCase(), field])));
  }

  private variantOf(path: string, value: FieldValues[string]): Variant {
    if (value instanceof Variant) return value;
    if (value instanceof NodeId) return scalar(DataType.NodeId, value);
    return variantOfJson(value, declaredDataType(this.type, path));
  }
}

function fieldsOf(space: IAddressSpace, type: UAObjectType, event: JournalEvent): FieldValues {
  const time = isoFromTicks(event.time);
  const base = {
    EventId: event.id,
    EventType: type.nodeId,
    SourceNode: nodeIdOfPath(space, event.source),
    SourceName: event.source,
    Time: time,
    ReceiveTime: time,
    Message: event.message,
    Severity: event.severity,
  };
  if (isAlarm(event)) return { ...base, ...alarmFields(space, event) };
  if (isAudit(event)) return { ...base, ...auditFields(space, event) };
  const modelChange = modelChangeOf(event);
  if (modelChange) return { ...base, Changes: modelChanges(space, modelChange) };
  const { Changes } = event.fields;
  if (Array.isArray(Changes))
    return { ...base, Changes: semanticChanges(space, Changes as string[]) };
  return { ...base, ...event.fields };
}

function auditFields(space: IAddressSpace, { time, source, fields }: JournalEvent): FieldValues {
  const all: FieldValues = {
    ActionTimeStamp: isoFromTicks(time),
    ServerId: space.getNamespaceUri(SERVER_NAMESPACE),
    ClientAuditEntryId: "",
    ...fields,
  };
  if (source === fields.SourceName) return { ...all, SourceNode: SERVER_ID };
  if (typeof fields.MethodId !== "string") return all;
  // Some actions, such as the console's trusting of a certificate, have no method.
  const method = space.findNode(nodeIdOfPath(space, fields.MethodId));
  return method
    ? { ...all, MethodId: method.nodeId }
    : { ...all, MethodId: null, SourceNode: SERVER_ID };
}
