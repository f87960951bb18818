// Instantiates the nodeset's types: one node for each point and command, at its dotted path.
import {
  EventNotifierFlags,
  AccessLevelFlag,
  DataType,
  NodeClass,
  NodeId,
  NodeIdType,
  type AddressSpace,
  type BaseNode,
  type INamespace,
  type QualifiedNameOptions,
  type UAMethod,
  type UAObject,
  type UAObjectType,
  type UAVariable,
} from "node-opcua";
import { Topic } from "../common/topic.js";
import type { Point, PointType } from "../tags/point.js";
import { SERVER_SCOPE, type Registry } from "../tags/registry.js";
import { bindMethod, bindVariable, type BoundVariable, type Gate } from "./binding.js";
import { CARDS_URI, DI_URI, MODEL_URI } from "./names.js";
import { choiceText, showSemantics } from "./semantics.js";

const DEVICE_SET = 5001;

const WIRE_TYPES: Record<PointType, DataType[]> = {
  Boolean: [DataType.Boolean],
  Int32: [DataType.Int32],
  Double: [DataType.Double],
  String: [DataType.String, DataType.LocalizedText],
  DateTime: [DataType.DateTime],
  FloatArray: [DataType.Float],
};

export interface BuiltSpace {
  /** Every variable that shows a point. */
  readonly variables: Map<BaseNode, BoundVariable>;
  /** Each node that is added while the server runs, once its members and its binding are there. */
  readonly additions: Topic<BaseNode>;
  /** Each node that is about to be deleted. */
  readonly removals: Topic<BaseNode>;
  /** The node at a dotted path, such as `Card0` or `Card0.AI.01.Value`. */
  readonly nodes: ReadonlyMap<string, BaseNode>;
}

export function buildAddressSpace(space: AddressSpace, registry: Registry, gate: Gate): BuiltSpace {
  const builder = new Builder(space, registry, gate);
  for (const root of registry.childrenOf("")) {
    if (root === SERVER_SCOPE) builder.addToServer();
    else builder.addCard(root);
  }
  return builder;
}

class Builder implements BuiltSpace {
  readonly variables = new Map<BaseNode, BoundVariable>();
  readonly additions = new Topic<BaseNode>();
  readonly removals = new Topic<BaseNode>();
  readonly nodes = new Map<string, BaseNode>();
  private readonly cards: INamespace;
  private readonly model: number;

  constructor(
    private readonly space: AddressSpace,
    private readonly registry: Registry,
    private readonly gate: Gate,
  ) {
    this.cards = space.getNamespace(CARDS_URI);
    this.model = space.getNamespaceIndex(MODEL_URI);
  }

  addCard(name: string): void {
    const type = this.modelType("CardType");
    const di = this.space.getNamespaceIndex(DI_URI);
    const card = this.cards.addObject({
      nodeId: this.nodeId(name),
      browseName: { name, namespaceIndex: this.cards.index },
      description: type.description,
      componentOf: new NodeId(NodeIdType.NUMERIC, DEVICE_SET, di),
      notifierOf: this.space.rootFolder.objects.server,
      eventNotifier: EventNotifierFlags.SubscribeToEvents,
      typeDefinition: type,
    });
    this.addMembers(card, name, declarationsOf(type));
  }

  addToServer(): void {
    const declarations = declarationsOf(this.modelType("ServerAdditionsType"));
    this.addMembers(this.space.rootFolder.objects.server, SERVER_SCOPE, declarations);
  }

  private addMembers(parent: BaseNode, path: string, declarations: BaseNode[]): void {
    this.nodes.set(path, parent);
    const unclaimed = new Set(this.registry.childrenOf(path));
    for (const declaration of declarations) {
      const name = declaration.browseName.name ?? "";
      if (unclaimed.delete(name)) {
        this.addMember(parent, `${path}.${name}`, declaration.browseName, declaration);
      } else if (declaration.modellingRule === "Mandatory") {
        this.copyStandardProperty(parent, `${path}.${name}`, declaration);
      }
    }
    const placeholder = declarations.find(
      ({ modellingRule, nodeId }) =>
        modellingRule === "OptionalPlaceholder" && nodeId.namespace === this.model,
    );
    for (const name of unclaimed) {
      if (!placeholder) throw new Error(`The model has no place for ${path}.${name}`);
      this.addMember(parent, `${path}.${name}`, { name, namespaceIndex: this.model }, placeholder);
    }
  }

  private addMember(
    parent: BaseNode,
    path: string,
    browseName: QualifiedNameOptions,
    declaration: BaseNode,
  ): void {
    const label = this.registry.labels.get(path) ?? this.registry.points.get(path)?.semantics.label;
    const identity = {
      nodeId: this.nodeId(path),
      browseName,
      displayName: { text: label ?? browseName.name },
      description: declaration.description,
    };
    if (declaration.nodeClass === NodeClass.Object) {
      const typeDefinition = (declaration as UAObject).typeDefinitionObj;
      const node = this.cards.addObject({ componentOf: parent, typeDefinition, ...identity });
      this.addMembers(node, path, declarationsOf(typeDefinition));
    } else if (declaration.nodeClass === NodeClass.Method) {
      this.addMethod(parent as UAObject, path, identity, declaration as UAMethod);
    } else {
      const node = this.addVariable(parent, identity, declaration as UAVariable);
      this.addMembers(node, path, declaration.getAggregates());
      this.bind(node, this.registry.points.get(path));
    }
  }

  private addMethod(parent: UAObject, path: string, identity: Identity, model: UAMethod): void {
    const inputs = this.registry.commands.get(path)?.inputs;
    if (inputs?.length !== model.getInputArguments().length) {
      throw new Error(`The arguments of ${path} differ from the model's`);
    }
    const node = this.cards.addMethod(parent, identity);
    // addMethod may add empty argument lists under NodeIds of its own choosing.
    for (const property of node.getAggregates()) this.space.deleteNode(property);
    Object.assign(node, { methodDeclarationId: model.nodeId });
    this.addMembers(node, path, model.getAggregates());
    bindMethod(node, path, this.gate);
  }

  private addVariable(parent: BaseNode, identity: Identity, model: UAVariable): UAVariable {
    const isProperty = model.typeDefinitionObj.browseName.name === "PropertyType";
    const access = model.accessLevel & (AccessLevelFlag.CurrentRead | AccessLevelFlag.CurrentWrite);
    // The spreads come last, for the reason that setup/libraries/plain-spread.js gives.
    return this.cards.addVariable({
      dataType: model.dataType,
      valueRank: model.valueRank,
      arrayDimensions: model.arrayDimensions,
      accessLevel: access,
      userAccessLevel: access,
      minimumSamplingInterval: 0,
      ...identity,
      ...(isProperty
        ? { propertyOf: parent }
        : { componentOf: parent, typeDefinition: model.typeDefinition }),
    });
  }

  private copyStandardProperty(parent: BaseNode, path: string, declaration: BaseNode): void {
    const { browseName } = declaration;
    if (browseName.namespaceIndex !== 0) throw new Error(`Nothing serves ${path}`);
    const model = declaration as UAVariable;
    const node = this.addVariable(parent, { nodeId: this.nodeId(path), browseName }, model);
    const { value } = model.readValue();
    if (value.dataType !== DataType.Null) node.setValueFromSource(value);
  }

  private bind(node: UAVariable, point: Point | undefined): void {
    const dataType = node.getBasicDataType();
    const writable = (node.accessLevel & AccessLevelFlag.CurrentWrite) !== 0;
    if (
      !point ||
      !WIRE_TYPES[point.type].includes(dataType) ||
      writable !== !!point.options.write
    ) {
      throw new Error(`The type or access of ${node.nodeId.toString()} differs from the model's`);
    }
    const bound = { node, point, dataType };
    showSemantics(bound);
    for (const variable of [bound, choiceText(bound)]) {
      if (!variable) continue;
      bindVariable(variable, this.gate);
      this.variables.set(variable.node, variable);
    }
  }

  private nodeId(path: string): NodeId {
    return new NodeId(NodeIdType.STRING, path, this.cards.index);
  }

  private modelType(name: string): UAObjectType {
    const type = this.space.findObjectType(name, this.model);
    if (!type) throw new Error(`The nodeset has no ${name}`);
    return type;
  }
}

interface Identity {
  nodeId: NodeId;
  browseName: QualifiedNameOptions;
}

/** The members that a type and its supertypes declare. */
function declarationsOf(type: UAObjectType | null): BaseNode[] {
  return type ? [...type.getAggregates(), ...declarationsOf(type.subtypeOfObj)] : [];
}
