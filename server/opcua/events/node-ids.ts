import { NodeId, NodeIdType, resolveNodeId, type IAddressSpace } from "node-opcua";
import { SERVER_SCOPE } from "../../tags/registry.js";
import { CARDS_URI } from "../names.js";

export const SERVER_ID = resolveNodeId("Server");
export const TAG_VARIABLES_ID = resolveNodeId("TagVariables");
export const TAGS_FOLDER = `${SERVER_SCOPE}.Tags`;

export function aliasPath(tag: string): string {
  return `${SERVER_SCOPE}.Aliases.${tag}`;
}

/** Works without the node, since an event may name a point that has been removed. */
export function nodeIdOfPath(space: IAddressSpace, path: string): NodeId {
  if (path === SERVER_SCOPE) return SERVER_ID;
  return new NodeId(NodeIdType.STRING, path, space.getNamespaceIndex(CARDS_URI));
}
