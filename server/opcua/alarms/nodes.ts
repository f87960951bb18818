// Instantiates a standard condition type, with NodeIds that are dotted browse paths like all others.
import {
  NodeId,
  NodeIdType,
  type BaseNode,
  type UAMethod,
  type UAObject,
  type UAObjectType,
  type UAVariable,
} from "node-opcua";
import { instantiate, objectOfType, type Declaration } from "../instantiate.js";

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

  function addMembers(owner: BaseNode, prefix: string, declaration: Declaration): void {
    for (const [name, member] of declaration.members()) {
      const path = prefix + name;
      const isWanted = wanted.some((field) => `${field}.`.startsWith(`${path}.`));
      if (!isWanted && member.modellingRule !== "Mandatory") continue;
      const node = addReadOnly(owner, member);
      if (member.kind === "variable") variables.set(path, node as UAVariable);
      if (member.kind === "method") methods.push(node as UAMethod);
      addMembers(node, `${path}.`, member);
    }
  }

  const browseName = { name: "Condition", namespaceIndex: parent.browseName.namespaceIndex };
  const condition = objectOfType(type, browseName, "The alarm as a Part 9 condition.");
  const root = addReadOnly(parent, condition) as UAObject;
  addMembers(root, "", condition);
  return { root, variables, methods };
}

function addReadOnly(parent: BaseNode, declaration: Declaration): BaseNode {
  const path = `${String(parent.nodeId.value)}.${declaration.browseName.name ?? ""}`;
  const nodeId = new NodeId(NodeIdType.STRING, path, parent.nodeId.namespace);
  const readOnly =
    declaration.kind === "variable" ? { ...declaration, isWritable: false } : declaration;
  return instantiate(readOnly, { nodeId, parent });
}
