// Makes nodes from the declarations of a type. A node's NodeId is its dotted browse path.
import {
  AccessLevelFlag,
  DataType,
  NodeClass,
  type BaseNode,
  type INamespace,
  type LocalizedTextLike,
  type NodeId,
  type QualifiedNameOptions,
  type UAMethod,
  type UAObject,
  type UAObjectType,
  type UAVariable,
  type UAVariableType,
  type Variant,
} from "node-opcua";
import { addBareMethod } from "./stack/instance.js";

type TypeNode = UAObjectType | UAVariableType;

/** What a node is to be: read from the nodeset, or made up for a point that has no place there. */
export type Declaration = {
  readonly browseName: QualifiedNameOptions;
  readonly description?: LocalizedTextLike;
  readonly modellingRule?: BaseNode["modellingRule"];
  /** The declarations of its own members, by name. */
  members(): Members;
} & (
  | { readonly kind: "object"; readonly type: UAObjectType }
  | { readonly kind: "method"; readonly nodeId: NodeId; readonly inputCount: number }
  | VariableDeclaration
);

interface VariableDeclaration {
  readonly kind: "variable";
  readonly type: UAVariableType;
  readonly dataType: NodeId | DataType;
  readonly valueRank: number;
  readonly arrayDimensions: number[] | null;
  readonly isWritable: boolean;
  readonly value?: Variant;
}

export type Members = ReadonlyMap<string, Declaration>;

const membersByType = new WeakMap<TypeNode, Members>();
const declaredWritable = new WeakSet<BaseNode>();

/** Call it before the server starts, which makes the variables of all types read-only. */
export function noteDeclaredAccess(namespace: INamespace): void {
  for (const node of namespace.nodeIterator()) {
    const { accessLevel = 0 } = node as Partial<UAVariable>;
    if (accessLevel & AccessLevelFlag.CurrentWrite) declaredWritable.add(node);
  }
}

/** The members that a type and its supertypes declare. */
export function membersOfType(type: TypeNode): Members {
  const members = membersByType.get(type) ?? membersOf(typeChain(type));
  membersByType.set(type, members);
  return members;
}

function typeChain(type: TypeNode | null): BaseNode[] {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- both kinds of type are BaseNodes.
  return type ? [type, ...typeChain(type.subtypeOfObj)] : [];
}

/** If several `holders` declare one name, the first defines the node, and all add members to it. */
function membersOf(holders: readonly BaseNode[]): Members {
  const models = new Map<string, [BaseNode, ...BaseNode[]]>();
  for (const model of holders.flatMap((holder) => holder.getAggregates())) {
    const name = model.browseName.name ?? "";
    const refinements = models.get(name);
    models.set(name, refinements ? [...refinements, model] : [model]);
  }
  return new Map([...models].map(([name, each]) => [name, declarationOf(each)]));
}

function declarationOf(models: readonly [BaseNode, ...BaseNode[]]): Declaration {
  const [model] = models;
  const { browseName, description, modellingRule, nodeClass } = model;
  const type =
    nodeClass === NodeClass.Method ? null : (model as UAObject | UAVariable).typeDefinitionObj;
  let known: Members | undefined;
  const members = (): Members => (known ??= membersOf([...models, ...typeChain(type)]));
  const common = { browseName, description, modellingRule, members };
  if (nodeClass === NodeClass.Object)
    return { kind: "object", type: type as UAObjectType, ...common };
  if (nodeClass === NodeClass.Method) {
    const inputCount = (model as UAMethod).getInputArguments().length;
    return { kind: "method", nodeId: model.nodeId, inputCount, ...common };
  }
  const variable = model as UAVariable;
  const { value } = variable.readValue();
  return {
    kind: "variable",
    type: variable.typeDefinitionObj,
    dataType: variable.dataType,
    valueRank: variable.valueRank,
    arrayDimensions: variable.arrayDimensions,
    isWritable: declaredWritable.has(model),
    value: value.dataType === DataType.Null ? undefined : value,
    ...common,
  };
}

/** The user's own texts for a node. */
export interface Naming {
  /** By default the DisplayName is the BrowseName. */
  readonly label?: string;
  /** By default the declaration's. */
  readonly description?: string;
}

export function textsOf(
  declaration: Declaration,
  { label, description }: Naming,
): { displayName: LocalizedTextLike; description: LocalizedTextLike | undefined } {
  return {
    displayName: { text: label ?? declaration.browseName.name },
    description: description === undefined ? declaration.description : { text: description },
  };
}

export interface Placement extends Naming {
  readonly nodeId: NodeId;
  readonly parent: BaseNode;
  /** The reference from the parent. By default the node is a component or a property. */
  readonly referenceType?: NodeId | string;
}

/** Adds one node, without its members. */
export function instantiate(declaration: Declaration, placement: Placement): BaseNode {
  const { nodeId, parent, referenceType } = placement;
  const { browseName } = declaration;
  const namespace = parent.addressSpace.getNamespace(nodeId.namespace);
  const { displayName, description } = textsOf(declaration, placement);
  const identity = { nodeId, browseName, displayName, description };
  if (declaration.kind === "method") {
    return addBareMethod(namespace, parent as UAObject, identity, declaration.nodeId);
  }
  const typeDefinition = declaration.type.nodeId;
  const isProperty = declaration.type.browseName.name === "PropertyType";
  const link = referenceType
    ? { typeDefinition, references: [{ referenceType, isForward: false, nodeId: parent.nodeId }] }
    : isProperty
      ? { propertyOf: parent }
      : { typeDefinition, componentOf: parent };
  if (declaration.kind === "object") return namespace.addObject({ ...identity, ...link });

  const { dataType, valueRank, arrayDimensions, isWritable, value } = declaration;
  const accessLevel = AccessLevelFlag.CurrentRead | (isWritable ? AccessLevelFlag.CurrentWrite : 0);
  // The spreads come last, for the reason that setup/libraries/plain-spread.js gives.
  const variable = namespace.addVariable({
    dataType,
    valueRank,
    arrayDimensions,
    accessLevel,
    userAccessLevel: accessLevel,
    minimumSamplingInterval: 0,
    ...identity,
    ...link,
  });
  if (value) variable.setValueFromSource(value);
  return variable;
}

/** Declares an object of a type, under a name of the caller's choice. */
export function objectOfType(
  type: UAObjectType,
  browseName: QualifiedNameOptions,
  description: LocalizedTextLike = type.description,
): Declaration {
  return { kind: "object", type, browseName, description, members: () => membersOfType(type) };
}
