// The `Changes` field of the events that report a change in the address space.
import {
  DataType,
  ModelChangeStructureDataType,
  SemanticChangeStructureDataType,
  Variant,
  VariantArrayType,
  type ExtensionObject,
  type IAddressSpace,
  type NodeId,
  type UAVariable,
} from "node-opcua";
import type { ModelChange } from "../../journal/model-change.js";
import { parentOf } from "../../tags/path.js";
import { aliasPath, nodeIdOfPath, TAG_VARIABLES_ID, TAGS_FOLDER } from "./node-ids.js";

/** The bits of a verb (Part 5, 12.16). */
const ADDED = { node: 1, reference: 4 };
const DELETED = { node: 2, reference: 8 };

export function semanticChanges(space: IAddressSpace, paths: readonly string[]): Variant {
  return listOf(
    paths.map(
      (path) => new SemanticChangeStructureDataType(subject(space, nodeIdOfPath(space, path))),
    ),
  );
}

export function modelChanges(space: IAddressSpace, change: ModelChange): Variant {
  return listOf(
    affectedNodes(space, change).map(
      ({ nodeId, verb }) => new ModelChangeStructureDataType({ verb, ...subject(space, nodeId) }),
    ),
  );
}

/** Each node that was added or removed, and its parent. A node is listed once, with all verbs. */
export function affectedNodes(
  space: IAddressSpace,
  change: ModelChange,
): { nodeId: NodeId; verb: number }[] {
  const affected = new Map<string, { nodeId: NodeId; verb: number }>();
  function note(nodeId: NodeId, verb: number): void {
    const key = nodeId.toString();
    affected.set(key, { nodeId, verb: verb | (affected.get(key)?.verb ?? 0) });
  }
  function noteChild(path: string, parent: NodeId, verbs: typeof ADDED): void {
    note(nodeIdOfPath(space, path), verbs.node);
    note(parent, verbs.reference);
  }
  for (const [tags, paths, verbs] of [
    [change.RemovedTags, change.Removed, DELETED],
    [change.AddedTags, change.Added, ADDED],
  ] as const) {
    for (const tag of tags) {
      noteChild(tag, nodeIdOfPath(space, TAGS_FOLDER), verbs);
      noteChild(aliasPath(tag), TAG_VARIABLES_ID, verbs);
    }
    for (const path of paths) noteChild(path, nodeIdOfPath(space, parentOf(path)), verbs);
  }
  return [...affected.values()];
}

/** The type of a node that has gone is not known. */
function subject(space: IAddressSpace, affected: NodeId) {
  const node = space.findNode(affected) as Partial<UAVariable> | null;
  return { affected, affectedType: node?.typeDefinition };
}

function listOf(value: ExtensionObject[]): Variant {
  const arrayType = VariantArrayType.Array;
  return new Variant({ dataType: DataType.ExtensionObject, arrayType, value });
}
