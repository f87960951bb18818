// Keeps one node for each point, command and group of the registry, at its dotted path.
import {
  AccessLevelFlag,
  BrowseDirection,
  EventNotifierFlags,
  NodeClass,
  NodeId,
  NodeIdType,
  type AddressSpace,
  type BaseNode,
  type UAMethod,
  type UAObject,
  type UAVariable,
} from "node-opcua";
import { Topic, type Unsubscribe } from "../common/topic.js";
import { joinPath } from "../tags/path.js";
import { SERVER_SCOPE, type Registry, type RegistryChange } from "../tags/registry.js";
import { bindMethod, bindVariable, type BoundVariable, type Gate } from "./binding.js";
import { TAGS_FOLDER } from "./events/node-ids.js";
import {
  instantiate,
  textsOf,
  type Declaration,
  type Members,
  type Naming,
  type Placement,
} from "./instantiate.js";
import { Model, WIRE_TYPES } from "./model.js";
import { CARDS_URI, DI_URI } from "./names.js";
import { addNodeVersion } from "./node-versions.js";
import { bindChoiceText, bindSemantics } from "./semantics.js";
import { deleteNodeAlone } from "./stack/instance.js";

const DEVICE_SET = 5001;
const ORGANIZED = { referenceType: "Organizes" };

export interface BuiltSpace {
  /** Every variable that is bound to a point. An entry leaves when its node is deleted. */
  readonly variables: Map<BaseNode, BoundVariable>;
  /** Each node of `nodes` or `variables` that an edit has added, once all of the edit's are bound. */
  readonly additions: Topic<BaseNode>;
  /** Each node that is about to be deleted, whoever added it. A parent comes before its children. */
  readonly removals: Topic<BaseNode>;
  /** The node at a dotted path, such as `Card0` or `Card0.AI.01.Value`. */
  readonly nodes: ReadonlyMap<string, BaseNode>;
}

/** The address space follows the registry until `gate.owner` is released. */
export function buildAddressSpace(space: AddressSpace, registry: Registry, gate: Gate): BuiltSpace {
  // Events come from the journal alone, so node-opcua need not prepare its own for each new node.
  space.suspendModelChangeEvents = true;
  const builder = new Builder(space, registry, gate);
  builder.addAll();
  gate.owner.listen(registry.changes, (change) => builder.follow(change));
  gate.owner.listen(registry.renames, (path) => builder.rename(path));
  return builder;
}

class Builder implements BuiltSpace {
  readonly variables = new Map<BaseNode, BoundVariable>();
  readonly additions = new Topic<BaseNode>();
  readonly removals = new Topic<BaseNode>();
  readonly nodes = new Map<string, BaseNode>();
  private readonly declaredMembers = new WeakMap<BaseNode, Members>();
  private readonly declarations = new WeakMap<BaseNode, Declaration>();
  private readonly listeners = new Map<BaseNode, Unsubscribe[]>();
  private readonly model: Model;
  private readonly namespaceIndex: number;
  private readonly tagsFolder: BaseNode;

  constructor(
    private readonly space: AddressSpace,
    private readonly registry: Registry,
    private readonly gate: Gate,
  ) {
    this.model = new Model(space, registry);
    this.namespaceIndex = space.getNamespaceIndex(CARDS_URI);
    const nodeId = this.nodeId(TAGS_FOLDER);
    const parent = space.rootFolder.objects;
    this.tagsFolder = instantiate(this.model.tagsFolder, { nodeId, parent, ...ORGANIZED });
    this.addVersion(this.tagsFolder, TAGS_FOLDER);
  }

  /**
   * The cards' and the server's points come from our code, so one that misfits the model throws.
   */
  addAll(): void {
    for (const name of this.registry.childrenOf("")) {
      if (this.isInTag(name)) this.tryToAdd(name);
      else this.add(name);
    }
  }

  follow({ added, removed }: RegistryChange): void {
    for (const path of removed) this.remove(path);
    // A group that could not be built before is tried again when it gains a member.
    const tops = added
      .filter((path) => this.registry.has(path))
      .flatMap((path) => this.registry.lineageOf(path).find((at) => !this.nodes.has(at)) ?? []);
    const made = [...new Set(tops)].flatMap((path) => this.tryToAdd(path));
    for (const node of made) this.additions.publish(node);
  }

  rename(path: string): void {
    const node = this.nodes.get(path);
    const declaration = node && this.declarations.get(node);
    if (!declaration) return;
    const { displayName, description } = textsOf(declaration, this.namingOf(path));
    node.setDisplayName(displayName);
    node.setDescription(description ?? null);
  }

  /** Adds the node at `path` with all below it. Its parent must be there. */
  private add(path: string): void {
    const { objects } = this.space.rootFolder;
    const parent = this.nodes.get(this.registry.parentOf(path));
    if (parent) {
      this.addMember(parent, path);
    } else if (path === SERVER_SCOPE) {
      this.addMembers(objects.server, path, this.model.serverMembers);
    } else if (this.isInTag(path)) {
      this.addNode(path, this.model.tag(path), { parent: this.tagsFolder, ...ORGANIZED });
    } else {
      this.addCard(path);
    }
  }

  /** Skips a path that does not fit the model, without affecting others. Returns the new nodes. */
  private tryToAdd(path: string): BaseNode[] {
    try {
      this.add(path);
    } catch (error) {
      this.gate.owner.report(`${path} is not served over OPC UA`, error);
      this.remove(path);
    }
    const top = this.nodes.get(path);
    const isOurs = (node: BaseNode): boolean =>
      this.variables.has(node) || this.nodes.get(String(node.nodeId.value)) === node;
    return top ? treeOf(top).filter(isOurs) : [];
  }

  private addCard(name: string): void {
    const di = this.space.getNamespaceIndex(DI_URI);
    const parent = this.space.findNode(new NodeId(NodeIdType.NUMERIC, DEVICE_SET, di)) as BaseNode;
    const card = this.addNode(name, this.model.card(name), { parent }) as UAObject;
    card.setEventNotifier(EventNotifierFlags.SubscribeToEvents);
    const { nodeId } = this.space.rootFolder.objects.server;
    card.addReference({ referenceType: "HasNotifier", isForward: false, nodeId });
  }

  private addMembers(parent: BaseNode, path: string, declared: Members): void {
    this.nodes.set(path, parent);
    this.declaredMembers.set(parent, declared);
    const undeclared = new Set(this.registry.childrenOf(path));
    for (const [name, declaration] of declared) {
      const memberPath = joinPath(path, name);
      if (undeclared.delete(name)) {
        this.addMember(parent, memberPath);
      } else if (declaration.modellingRule === "Mandatory") {
        // Only the standard's own properties, such as EURange, need no point.
        const isStandard = declaration.browseName.namespaceIndex === 0;
        if (!isStandard) throw new Error(`Nothing serves ${memberPath}`);
        instantiate(declaration, { nodeId: this.nodeId(memberPath), parent });
      }
    }
    for (const name of undeclared) this.addMember(parent, joinPath(path, name));
  }

  private addMember(parent: BaseNode, path: string): void {
    const declared = this.declaredMembers.get(parent) ?? new Map<string, Declaration>();
    const declaration = this.model.member(path, declared, this.isInTag(path));
    const isBelowVariable = declaration.kind === "object" && parent.nodeClass !== NodeClass.Object;
    const referenceType = isBelowVariable ? this.model.hasAlarm : undefined;
    this.addNode(path, declaration, { parent, referenceType });
  }

  private addNode(
    path: string,
    declaration: Declaration,
    { parent, referenceType }: Pick<Placement, "parent" | "referenceType">,
  ): BaseNode {
    const { points, commands } = this.registry;
    const nodeId = this.nodeId(path);
    const node = instantiate(declaration, {
      nodeId,
      parent,
      referenceType,
      ...this.namingOf(path),
    });
    this.declarations.set(node, declaration);
    if (parent === this.tagsFolder || this.model.hasVaryingMembers(declaration)) {
      this.addVersion(node, path);
    }
    this.addMembers(node, path, declaration.members());
    if (declaration.kind === "variable") {
      this.bind(node as UAVariable, path);
    } else if (declaration.kind === "method") {
      if (commands.get(path)?.inputs.length !== declaration.inputCount) {
        throw new Error(`The arguments of ${path} differ from the model's`);
      }
      bindMethod(node as UAMethod, path, this.gate);
    } else if (points.has(path) || commands.has(path)) {
      throw new Error(`${path} is an object in the model`);
    }
    return node;
  }

  private namingOf(path: string): Naming {
    const { labels, descriptions, points } = this.registry;
    const own = points.get(path)?.semantics;
    return {
      label: labels.get(path) ?? own?.label,
      description: descriptions.get(path) ?? own?.description,
    };
  }

  private addVersion(node: BaseNode, path: string): void {
    addNodeVersion(node, this.nodeId(joinPath(path, "NodeVersion")));
  }

  private bind(node: UAVariable, path: string): void {
    const point = this.registry.points.get(path);
    const dataType = node.getBasicDataType();
    const isWritable = (node.accessLevel & AccessLevelFlag.CurrentWrite) !== 0;
    if (
      !point ||
      !WIRE_TYPES[point.type].includes(dataType) ||
      isWritable !== (point.options.write !== undefined)
    ) {
      throw new Error(`The type or access of ${path} differs from the model's`);
    }
    const bound = { node, point, dataType };
    const listeners = [bindSemantics(bound, this.gate.owner)];
    this.listeners.set(node, listeners);
    const text = bindChoiceText(bound, this.gate.owner);
    if (text) listeners.push(text.unsubscribe);
    for (const variable of text ? [bound, text.variable] : [bound]) {
      bindVariable(variable, this.gate);
      this.variables.set(variable.node, variable);
    }
  }

  private remove(path: string): void {
    const top = this.nodes.get(path);
    // The standard Server object is never deleted. Our members of it are removed by their own
    // paths.
    if (top && path !== SERVER_SCOPE) this.delete(top);
  }

  private delete(top: BaseNode): void {
    const tree = treeOf(top);
    for (const node of tree) this.removals.publish(node);
    for (const node of tree.reverse()) {
      for (const unsubscribe of this.listeners.get(node) ?? []) unsubscribe();
      this.listeners.delete(node);
      this.variables.delete(node);
      this.nodes.delete(String(node.nodeId.value));
      deleteNodeAlone(node);
    }
  }

  private isInTag(path: string): boolean {
    const [top] = this.registry.lineageOf(path);
    return top !== SERVER_SCOPE && this.registry.originOf(top ?? "").card !== top;
  }

  private nodeId(path: string): NodeId {
    return new NodeId(NodeIdType.STRING, path, this.namespaceIndex);
  }
}

/** A node and all that belongs to it, such as properties and conditions, but no shared node. */
function treeOf(node: BaseNode): BaseNode[] {
  const prefix = `${String(node.nodeId.value)}.`;
  const members = node
    .findReferencesExAsObject("Aggregates", BrowseDirection.Forward)
    .filter(({ nodeId }) => String(nodeId.value).startsWith(prefix));
  return [node, ...members.flatMap(treeOf)];
}
