// A SimpleAttributeOperand, which names a field of an event (Part 4, 7.7.4.5).
import {
  AttributeIds,
  DataValue,
  makeNodeId,
  NodeClass,
  NodeId,
  ObjectTypeIds,
  StatusCodes,
  Variant,
  type BaseNode,
  type IAddressSpace,
  type SimpleAttributeOperand,
  type StatusCode,
  type UAObjectType,
} from "node-opcua";
import { partOf } from "../services/index-range.js";
import type { UaEvent } from "./event.js";

export type Field = (event: UaEvent) => Variant;

const NODE_ID: number = AttributeIds.NodeId;
const VALUE: number = AttributeIds.Value;
const BASE_EVENT_TYPE = makeNodeId(ObjectTypeIds.BaseEventType);
/** No type declares it. Some clients ask for it by this name, and the rest as Part 9 says. */
const CONDITION_ID = "conditionid";

/** Gives a status for an operand that no event can have a value for. */
export function compileField(
  space: IAddressSpace,
  { typeDefinitionId, browsePath, attributeId, indexRange }: SimpleAttributeOperand,
): Field | StatusCode {
  const typeId = typeDefinitionId.isEmpty() ? BASE_EVENT_TYPE : typeDefinitionId;
  const type = eventTypeAt(space, typeId);
  if (!type) return StatusCodes.BadTypeDefinitionInvalid;
  const names = (browsePath ?? []).map(({ name }) => name?.toLowerCase() ?? "");
  if (names.includes("")) return StatusCodes.BadBrowseNameInvalid;
  const isConditionId = names.length === 0;
  // Hand-written filters often leave the attribute out, which makes it 0.
  const isMeant = isConditionId ? attributeId === NODE_ID : [VALUE, 0].includes(attributeId);
  if (!isMeant) return StatusCodes.BadAttributeIdInvalid;
  const path = isConditionId ? CONDITION_ID : names.join(".");
  if (!pathsOf(type).has(path)) return StatusCodes.BadNodeIdUnknown;
  // An empty text means no range, and asyncua sends one; node-opcua takes it for the index NaN.
  const hasRange = indexRange.isDefined() && !Number.isNaN(indexRange.value);
  if (!indexRange.isValid()) return StatusCodes.BadIndexRangeInvalid;

  const fitsAll = NodeId.sameNodeId(typeId, BASE_EVENT_TYPE);
  return (event) => {
    if (!fitsAll && !isOfType(event, type)) return new Variant();
    const whole = event.get(path);
    return hasRange ? partOf(new DataValue({ value: whole }), indexRange).value : whole;
  };
}

export function eventTypeAt(space: IAddressSpace, nodeId: unknown): UAObjectType | undefined {
  if (!(nodeId instanceof NodeId)) return undefined;
  const node: unknown = space.findNode(nodeId);
  if ((node as BaseNode | null)?.nodeClass !== NodeClass.ObjectType) return undefined;
  const type = node as UAObjectType;
  const base = space.findObjectType(BASE_EVENT_TYPE);
  return base && type.isSubtypeOf(base) ? type : undefined;
}

export function isOfType(event: UaEvent, type: UAObjectType): boolean {
  return eventTypeAt(type.addressSpace, event.get("eventtype").value)?.isSubtypeOf(type) ?? false;
}

type Declarer = Pick<BaseNode, "findReferencesAsObject" | "getAggregates">;

const pathsByType = new WeakMap<object, Set<string>>();

/** Every field that an event of this type, or of a subtype, may have. */
function pathsOf(type: UAObjectType): Set<string> {
  let paths = pathsByType.get(type);
  if (!paths) {
    const family = new Set<Declarer>([type]);
    for (const each of family) {
      for (const subtype of each.findReferencesAsObject("HasSubtype")) family.add(subtype);
    }
    for (let base = type.subtypeOfObj; base; base = base.subtypeOfObj) family.add(base);
    paths = new Set([CONDITION_ID, ...[...family].flatMap((each) => pathsBelow(each))]);
    pathsByType.set(type, paths);
  }
  return paths;
}

/** The deepest standard field is such as ShelvingState.LastTransition.TransitionTime. */
const DEEPEST_PATH = 4;

function pathsBelow(node: Declarer, depth = 1): string[] {
  if (depth > DEEPEST_PATH) return [];
  // A member also has the optional members of its own type, such as a state's TransitionTime.
  const declarers = [node];
  let [type] = node.findReferencesAsObject("HasTypeDefinition");
  for (; type; [type] = type.findReferencesAsObject("HasSubtype", false)) declarers.push(type);
  const members = declarers.flatMap((each) => each.getAggregates());
  return members
    .filter(({ nodeClass }) => nodeClass !== NodeClass.Method)
    .flatMap((member) => {
      const name = member.browseName.name?.toLowerCase() ?? "";
      return [name, ...pathsBelow(member, depth + 1).map((rest) => `${name}.${rest}`)];
    });
}
