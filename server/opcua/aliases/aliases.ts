// Keeps a Part 17 alias for each tag, in the standard's folder Aliases/TagVariables.
import {
  DataType,
  makeNodeId,
  ObjectTypeIds,
  VariableIds,
  type AddressSpace,
  type BaseNode,
  type UAVariable,
} from "node-opcua";
import type { Owner } from "../../common/owner.js";
import type { Registry } from "../../tags/registry.js";
import type { BuiltSpace } from "../address-space.js";
import { aliasPath, nodeIdOfPath, TAG_VARIABLES_ID } from "../events/node-ids.js";
import { addNodeVersion } from "../node-versions.js";
import type { OpcUaServer } from "../server.js";
import { deleteNodeAlone } from "../stack/instance.js";
import { serveFindAlias, type Alias } from "./find-alias.js";

/** A VersionTime counts seconds from here (Part 4, 7.43). */
const VERSION_EPOCH_MS = Date.UTC(2000, 0, 1);

export interface AliasOptions {
  readonly built: BuiltSpace;
  readonly permits: Pick<OpcUaServer, "permitMethod">;
  readonly owner: Owner;
}

export function installAliases(
  space: AddressSpace,
  registry: Registry,
  options: AliasOptions,
): void {
  const { built, permits, owner } = options;
  const aliases = new Map<string, Alias>();
  const folder = space.findNode(TAG_VARIABLES_ID) as BaseNode;
  addNodeVersion(folder, nodeIdOfPath(space, "Server.TagVariables.NodeVersion"));
  const noteChange = lastChangeOf(space);

  function tagAt(node: BaseNode): string | undefined {
    const path = built.variables.get(node)?.point.path;
    return path !== undefined && registry.parentOf(path) === "" ? path : undefined;
  }

  function add(target: BaseNode): void {
    const tag = tagAt(target);
    if (tag === undefined) return;
    const node = target.namespace.addObject({
      nodeId: nodeIdOfPath(space, aliasPath(tag)),
      browseName: target.browseName,
      displayName: { text: tag },
      typeDefinition: makeNodeId(ObjectTypeIds.AliasNameType),
      organizedBy: folder,
      references: [{ referenceType: "AliasFor", nodeId: target.nodeId }],
    });
    aliases.set(tag, { node, target });
    noteChange();
  }

  function remove(target: BaseNode): void {
    const tag = String(target.nodeId.value);
    const alias = aliases.get(tag);
    if (!alias) return;
    aliases.delete(tag);
    deleteNodeAlone(alias.node);
    noteChange();
  }

  for (const node of built.variables.keys()) add(node);
  owner.listen(built.additions, add);
  owner.listen(built.removals, remove);
  serveFindAlias(space, aliases, permits);
}

/**
 * Returns the function that advances LastChange. The first value is the server's start time, since
 * the settings may have changed while the server was down.
 */
function lastChangeOf(space: AddressSpace): () => void {
  const property = space.findNode(makeNodeId(VariableIds.Aliases_LastChange)) as UAVariable;
  let value = 0;
  let isFresh = false;
  function noteChange(): void {
    // Advance once for all aliases of one edit, since no client can read between them.
    if (isFresh) return;
    isFresh = true;
    queueMicrotask(() => (isFresh = false));
    // Two changes within a second must still differ.
    value = Math.max(value + 1, Math.floor((Date.now() - VERSION_EPOCH_MS) / 1000));
    property.setValueFromSource({ dataType: DataType.UInt32, value });
  }
  noteChange();
  return noteChange;
}
