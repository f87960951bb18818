// The core's alarms as Part 9 conditions.
import type { X509Certificate } from "node:crypto";
import {
  EventNotifierFlags,
  resolveNodeId,
  sameNodeId,
  type AddressSpace,
  type BaseNode,
  type IEventData,
  type NodeId,
  type UAObject,
  type Variant,
} from "node-opcua";
import type { Unsubscribe } from "../../common/topic.js";
import type { AlarmList, ListChange, ListedAlarm } from "../../alarms/list.js";
import type { BuiltSpace } from "../address-space.js";
import type { Gate } from "../binding.js";
import type { UaEvent } from "../events/event.js";
import type { OpcUaServer } from "../server.js";
import { Condition, type Placement } from "./condition.js";
import { bindConditionMethods } from "./methods.js";

const REFRESH_BRACKETS = ["RefreshStartEventType", "RefreshEndEventType"].map((name) =>
  resolveNodeId(name),
);

export interface AlarmOptions {
  readonly built: BuiltSpace;
  readonly gate: Gate;
  readonly permits: Pick<OpcUaServer, "permitMethod" | "permitWrite">;
  /** The server's own. */
  readonly certificate: X509Certificate;
}

export interface InstalledAlarms {
  /** Call once event history is listening, so that it records the alarms raised before this. */
  start(): Unsubscribe;
  retained(): UaEvent[];
}

/** Hangs an input below its port, and the port below its card, in the tree of notifiers. */
function place(
  { built, certificate }: AlarmOptions,
  { path, source, kind }: ListedAlarm,
): Placement {
  function nodeAt(at: string): BaseNode {
    const node = built.nodes.get(at);
    if (!node) throw new Error(`There is no node ${at}`);
    return node;
  }
  const nodes = { parent: nodeAt(path), source: nodeAt(source), certificate };
  if (!("input" in kind)) return { ...nodes, input: undefined, notifier: nodes.source as UAObject };
  const [card = "", portName = ""] = source.split(".");
  const port = nodeAt(`${card}.${portName}`) as UAObject;
  if (port.eventNotifier === EventNotifierFlags.None) {
    port.setEventNotifier(EventNotifierFlags.SubscribeToEvents);
    nodeAt(card).addReference({ referenceType: "HasNotifier", nodeId: port.nodeId });
  }
  if (nodes.source.findReferences("HasCondition").length === 0) {
    port.addReference({ referenceType: "HasEventSource", nodeId: nodes.source.nodeId });
  }
  return { ...nodes, input: nodeAt(kind.input), notifier: port };
}

/** node-opcua marks the start and end of a refresh on Server alone; every notifier needs them. */
function shareRefreshBrackets(server: UAObject): void {
  function passDown(notifier: BaseNode, event: IEventData): void {
    for (const below of notifier.findReferencesAsObject("HasNotifier")) {
      (below as UAObject).emit("event", event);
      passDown(below, event);
    }
  }
  server.on("event", (event: IEventData & { eventType?: Variant }) => {
    const type = event.eventType?.value as NodeId | undefined;
    if (type && REFRESH_BRACKETS.some((bracket) => sameNodeId(bracket, type)))
      passDown(server, event);
  });
}

/** Call before history is installed, which looks for the notifiers that this adds. */
export function installAlarms(
  space: AddressSpace,
  list: AlarmList,
  options: AlarmOptions,
): InstalledAlarms {
  const { gate, permits } = options;
  const conditions = new Map<string, Condition>();
  for (const [path, entry] of list.entries)
    conditions.set(path, new Condition(entry, place(options, entry), gate));
  const variables = [...conditions.values()].flatMap(({ limits }) => limits);
  for (const variable of variables) {
    permits.permitWrite(variable.node);
    options.built.variables.set(variable.node, variable);
  }
  space.installAlarmsAndConditionsService();
  for (const method of bindConditionMethods(space, [...conditions.values()], list, gate)) {
    permits.permitMethod(method, "operator");
  }
  shareRefreshBrackets(space.rootFolder.objects.server);

  const show = ({ entry, state, isEvent }: ListChange): void =>
    conditions.get(entry.path)?.show(state, isEvent);
  return {
    retained: () => list.retained.flatMap(({ path }) => conditions.get(path)?.event ?? []),
    start() {
      list.takeEarlyChanges().forEach(show);
      for (const condition of conditions.values())
        condition.show(condition.entry.alarm.state, false);
      return list.changes.subscribe(show);
    },
  };
}
