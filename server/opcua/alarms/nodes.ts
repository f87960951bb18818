// Instantiates a standard condition type, with NodeIds that are dotted browse paths like all others.
import {
  AccessLevelFlag,
  DataType,
  NodeClass,
  NodeId,
  NodeIdType,
  type BaseNode,
  type UAMethod,
  type UAObject,
  type UAObjectType,
  type UAVariable,
  type UAVariableType,
} from "node-opcua";

type TypeNode = UAObjectType | UAVariableType;

function typeChain(type: TypeNode | null): BaseNode[] {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- both kinds of type are BaseNodes.
  return type ? [type, ...typeChain(type.subtypeOfObj)] : [];
}

/** For each member's name, its declarations: a subtype's before the ones that it refines. */
function membersOf(declarations: readonly BaseNode[]): Map<string, BaseNode[]> {
  const members = new Map<string, BaseNode[]>();
  for (const member of declarations.flatMap((declaration) => declaration.getAggregates())) {
    const name = member.browseName.name ?? "";
    members.set(name, [...(members.get(name) ?? []), member]);
  }
  return members;
}

function childId(parent: BaseNode, name: string): NodeId {
  return new NodeId(
    NodeIdType.STRING,
    `${String(parent.nodeId.value)}.${name}`,
    parent.nodeId.namespace,
  );
}

function copyOf(model: BaseNode, parent: BaseNode): BaseNode {
  const { browseName, description } = model;
  const identity = { nodeId: childId(parent, browseName.name ?? ""), browseName, description };
  const { namespace } = parent;
  if (model.nodeClass === NodeClass.Object) {
    const { typeDefinition } = model as UAObject;
    return namespace.addObject({ componentOf: parent, typeDefinition, ...identity });
  }
  if (model.nodeClass === NodeClass.Method) {
    const method = namespace.addMethod(parent as UAObject, identity);
    // addMethod may add empty argument lists under NodeIds of its own choosing.
    for (const property of method.getAggregates()) parent.addressSpace.deleteNode(property);
    return Object.assign(method, { methodDeclarationId: model.nodeId });
  }
  const { typeDefinition, typeDefinitionObj, dataType, valueRank, arrayDimensions } =
    model as UAVariable;
  const isProperty = typeDefinitionObj.browseName.name === "PropertyType";
  const variable = namespace.addVariable({
    dataType,
    valueRank,
    arrayDimensions,
    accessLevel: AccessLevelFlag.CurrentRead,
    userAccessLevel: AccessLevelFlag.CurrentRead,
    minimumSamplingInterval: 0,
    ...identity,
    ...(isProperty ? { propertyOf: parent } : { componentOf: parent, typeDefinition }),
  });
  const { value } = (model as UAVariable).readValue();
  if (value.dataType !== DataType.Null) variable.setValueFromSource(value);
  return variable;
}

export interface ConditionNodes {
  readonly root: UAObject;
  /** By dotted browse path from the root. */
  readonly variables: ReadonlyMap<string, UAVariable>;
  readonly methods: readonly UAMethod[];
}

/** Adds `Condition` below `parent`, with the mandatory members and those on the way to `wanted`. */
export function instantiateCondition(
  parent: BaseNode,
  type: UAObjectType,
  wanted: readonly string[],
): ConditionNodes {
  const variables = new Map<string, UAVariable>();
  const methods: UAMethod[] = [];

  function addMembers(owner: BaseNode, prefix: string, declarations: readonly BaseNode[]): void {
    for (const [name, models] of membersOf(declarations)) {
      const [model] = models;
      const path = prefix + name;
      const isWanted = wanted.some((field) => `${field}.`.startsWith(`${path}.`));
      if (!model || !(isWanted || model.modellingRule === "Mandatory")) continue;
      const node = copyOf(model, owner);
      if (node.nodeClass === NodeClass.Variable) variables.set(path, node as UAVariable);
      if (node.nodeClass === NodeClass.Method) methods.push(node as UAMethod);
      const ownType =
        node.nodeClass === NodeClass.Method
          ? null
          : (node as UAObject | UAVariable).typeDefinitionObj;
      addMembers(node, `${path}.`, [...models, ...typeChain(ownType)]);
    }
  }

  const root = parent.namespace.addObject({
    nodeId: childId(parent, "Condition"),
    browseName: { name: "Condition", namespaceIndex: parent.browseName.namespaceIndex },
    description: "The alarm as a Part 9 condition.",
    componentOf: parent,
    typeDefinition: type,
  });
  addMembers(root, "", typeChain(type));
  return { root, variables, methods };
}
