// Makes and deletes nodes where node-opcua's own calls do too much or too little.
import {
  BrowseDirection,
  type AddMethodOptions,
  type BaseNode,
  type INamespace,
  type NodeId,
  type UAMethod,
  type UAObject,
  type UAVariable,
} from "node-opcua";
import { internalsOf, patch } from "./patch.js";

/** Adds a method without the empty argument lists that `addMethod` gives NodeIds of its own. */
export function addBareMethod(
  namespace: INamespace,
  parent: UAObject,
  options: AddMethodOptions,
  declarationId: NodeId,
): UAMethod {
  const method = namespace.addMethod(parent, options);
  for (const property of method.getAggregates()) parent.addressSpace.deleteNode(property);
  internalsOf<{ methodDeclarationId: NodeId }>(method, "methodDeclarationId").methodDeclarationId =
    declarationId;
  return method;
}

/** node-opcua raises an event for each changed property: hundreds for one change of gain. */
export function muteSemanticChanges(variable: UAVariable): void {
  const internals = internalsOf<{ handle_semantic_changed: () => void }>(variable);
  patch(internals, "handle_semantic_changed", () => () => undefined);
}

/** Deletes one node. By itself, `deleteNode` also deletes components that other nodes share. */
export function deleteNodeAlone(node: BaseNode): void {
  const below = node.findReferencesEx("HierarchicalReferences", BrowseDirection.Forward);
  for (const { referenceType, nodeId } of [...below]) {
    node.removeReference({ referenceType, nodeId, isForward: true });
  }
  node.addressSpace.deleteNode(node);
}
