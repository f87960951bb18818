// Keeps a Part 9 condition for each alarm. Their events come from the journal, like all others.
import {
  EventNotifierFlags,
  NodeClass,
  type AddressSpace,
  type BaseNode,
  type UAObject,
} from "node-opcua";
import type { AlarmList, ListedAlarm } from "../../alarms/list.js";
import { parentOf } from "../../tags/path.js";
import type { BuiltSpace } from "../address-space.js";
import type { Gate } from "../binding.js";
import { isNotifier } from "../events/notifier.js";
import type { OpcUaServer } from "../server.js";
import { Condition } from "./condition.js";
import { ConditionMethods } from "./methods.js";

export interface AlarmOptions {
  readonly built: BuiltSpace;
  readonly gate: Gate;
  readonly permits: Pick<OpcUaServer, "permitMethod" | "permitWrite" | "showDenials">;
}

/** Call after `buildAddressSpace`, so that each edit of the registry reaches the builder first. */
export function installAlarms(space: AddressSpace, list: AlarmList, options: AlarmOptions): void {
  const { built, gate, permits } = options;
  const methods = new ConditionMethods(space, list, gate, permits);
  const conditions = new Map<ListedAlarm, Condition>();

  function add(entry: ListedAlarm): void {
    const [parent, source] = [built.nodes.get(entry.path), built.nodes.get(entry.source)];
    // The builder has logged why it could not make these.
    if (!parent || !source) return;
    const condition = new Condition(entry, parent, gate);
    conditions.set(entry, condition);
    if ("input" in entry.kind) addEventSource(built, source, entry.source);
    source.addReference({ referenceType: "HasCondition", nodeId: condition.nodes.root.nodeId });
    for (const limit of condition.limits) {
      permits.permitWrite(limit.node);
      built.variables.set(limit.node, limit);
    }
    methods.bind(condition);
    permits.showDenials(condition.nodes.root);
  }

  /** The builder deletes a condition's nodes along with those of its alarm. */
  function follow(): void {
    for (const entry of conditions.keys()) {
      if (list.entries.get(entry.path) !== entry) conditions.delete(entry);
    }
    for (const entry of list.entries.values()) if (!conditions.has(entry)) add(entry);
  }

  follow();
  gate.owner.listen(list.registry.changes, follow);
  gate.owner.listen(list.changes, (entry) => conditions.get(entry)?.update());
}

/** Hangs a signal below its port and that below its card, or below Server if it has no card. */
function addEventSource(built: BuiltSpace, source: BaseNode, path: string): void {
  if (source.findReferences("HasEventSource", false).length > 0) return;
  const group = built.nodes.get(parentOf(path));
  const above = built.nodes.get(parentOf(parentOf(path)));
  if (group?.nodeClass === NodeClass.Object && !isNotifier(group) && isNotifier(above)) {
    (group as UAObject).setEventNotifier(EventNotifierFlags.SubscribeToEvents);
    above.addReference({ referenceType: "HasNotifier", nodeId: group.nodeId });
    built.additions.publish(group);
  }
  const notifier = isNotifier(group) ? group : source.addressSpace.rootFolder.objects.server;
  notifier.addReference({ referenceType: "HasEventSource", nodeId: source.nodeId });
}
