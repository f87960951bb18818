// The references by which a client finds conditions (Part 9, 6.2 and 6.3).
import { EventNotifierFlags, NodeClass, type BaseNode, type UAObject } from "node-opcua";
import type { Registry } from "../../tags/registry.js";
import type { BuiltSpace } from "../address-space.js";
import { isNotifier } from "../events/notifier.js";

export class EventSources {
  /** The signals that have a HasEventSource reference, each with its notifier. */
  private readonly notifiers = new Map<BaseNode, BaseNode>();

  constructor(
    private readonly built: BuiltSpace,
    private readonly registry: Registry,
  ) {}

  /**
   * Links a signal to its port, and the port to its card. A signal with no card goes below Server.
   */
  add(source: BaseNode, path: string): void {
    if (this.notifiers.has(source)) return;
    const { built, registry } = this;
    const group = built.nodes.get(registry.parentOf(path));
    const above = built.nodes.get(registry.parentOf(registry.parentOf(path)));
    if (group?.nodeClass === NodeClass.Object && !isNotifier(group) && isNotifier(above)) {
      (group as UAObject).setEventNotifier(EventNotifierFlags.SubscribeToEvents);
      above.addReference({ referenceType: "HasNotifier", nodeId: group.nodeId });
      built.additions.publish(group);
    }
    const notifier = isNotifier(group) ? group : source.addressSpace.rootFolder.objects.server;
    notifier.addReference({ referenceType: "HasEventSource", nodeId: source.nodeId });
    this.notifiers.set(source, notifier);
  }

  /** For a node that is being deleted, which takes its references with it. */
  forget(node: BaseNode): void {
    this.notifiers.delete(node);
  }

  /** Unhooks the signals that have lost their last alarm. A port stays a notifier, for its history. */
  prune(): void {
    for (const [source, notifier] of this.notifiers) {
      if (source.findReferences("HasCondition").length > 0) continue;
      notifier.removeReference({ referenceType: "HasEventSource", nodeId: source.nodeId });
      this.notifiers.delete(source);
    }
  }
}

/** Gives the condition HasCondition references from its source and its current tag only. */
export function linkToTag(condition: BaseNode, source: BaseNode, tag: BaseNode | undefined): void {
  const reference = { referenceType: "HasCondition", nodeId: condition.nodeId };
  const holders = condition.findReferencesAsObject("HasCondition", false);
  for (const holder of holders) {
    if (holder !== source && holder !== tag) holder.removeReference(reference);
  }
  if (tag && !holders.includes(tag)) tag.addReference(reference);
}
