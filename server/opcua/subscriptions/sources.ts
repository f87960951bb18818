// Where the items of all subscriptions get their values and events.
import type { BaseNode, IAddressSpace } from "node-opcua";
import type { Owner } from "../../common/owner.js";
import type { LimitsSettings } from "../../config/schema/limits.js";
import type { BuiltSpace } from "../address-space.js";
import { AggregateStore } from "./aggregator.js";
import { Chores } from "./chores.js";
import { EventDispatcher } from "./event-dispatcher.js";
import type { SubscriptionOptions } from "./options.js";
import { Poller } from "./poller.js";
import { Relays } from "./relays.js";

/** Called with a node that was added, or with undefined when the node is being deleted. */
type NodeListener = (node: BaseNode | undefined) => void;

export class Sources {
  readonly variables: BuiltSpace["variables"];
  readonly limits: LimitsSettings;
  readonly owner: Owner;
  readonly poller: Poller;
  readonly aggregates: AggregateStore;
  readonly chores: Chores;
  readonly relays: Relays;
  readonly events: EventDispatcher;
  private readonly nodeListeners = new Map<string, Set<NodeListener>>();

  constructor(
    readonly space: IAddressSpace,
    { built, feed, history, limits, owner }: SubscriptionOptions,
  ) {
    this.variables = built.variables;
    this.limits = limits;
    this.owner = owner;
    this.poller = new Poller(owner);
    this.aggregates = new AggregateStore(history);
    this.chores = new Chores(owner);
    this.relays = new Relays(owner);
    this.events = new EventDispatcher(owner);
    owner.listen(feed.events, (event) => this.events.publish(event));
    owner.listen(built.additions, (node) => this.tell(node, node));
    owner.listen(built.removals, (node) => this.tell(node, undefined));
  }

  /** `nodeId` is the NodeId as text. Returns the function that ends it. */
  followNode(nodeId: string, listener: NodeListener): () => void {
    const listeners = this.nodeListeners.get(nodeId) ?? new Set();
    this.nodeListeners.set(nodeId, listeners.add(listener));
    return () => {
      listeners.delete(listener);
      if (listeners.size === 0) this.nodeListeners.delete(nodeId);
    };
  }

  private tell({ nodeId }: BaseNode, node: BaseNode | undefined): void {
    for (const listener of this.nodeListeners.get(nodeId.toString()) ?? []) listener(node);
  }
}
