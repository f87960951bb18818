// Checks what a new item is to monitor, and makes an item of the right kind.
import {
  AttributeIds,
  DataType,
  EventNotifierFlags,
  isValidDataEncoding,
  NodeClass,
  StatusCodes,
  type BaseNode,
  type ReadValueId,
  type StatusCode,
  type UAVariable,
} from "node-opcua";
import { readAttribute } from "./attribute-sampler.js";
import { DataItem } from "./data-item.js";
import { EventItem } from "./event-item.js";
import type { ItemHost, MonitoredItem } from "./item.js";
import type { Sources } from "./sources.js";

const VALUE: number = AttributeIds.Value;
const EVENT_NOTIFIER: number = AttributeIds.EventNotifier;
const SCALAR = -1;
/** A variable of an abstract type reports Variant or Null. */
const TYPES_WITH_PARTS = [DataType.String, DataType.ByteString, DataType.Variant, DataType.Null];

/** The item is disabled, and has no parameters yet. */
export function itemOn(
  target: ReadValueId,
  host: ItemHost,
  sources: Sources,
): MonitoredItem | StatusCode {
  const { nodeId, attributeId, indexRange, dataEncoding } = target;
  const node = sources.space.findNode(nodeId);
  if (!node) return StatusCodes.BadNodeIdUnknown;
  if (!hasAttribute(node, attributeId, host)) return StatusCodes.BadAttributeIdInvalid;
  if (!indexRange.isValid()) return StatusCodes.BadIndexRangeInvalid;
  if (indexRange.isDefined() && !mayHaveParts(node, attributeId)) {
    return StatusCodes.BadIndexRangeNoData;
  }
  if (dataEncoding.name && attributeId !== VALUE) return StatusCodes.BadDataEncodingInvalid;
  if (!isValidDataEncoding(dataEncoding)) return StatusCodes.BadDataEncodingUnsupported;
  if (attributeId !== EVENT_NOTIFIER) return new DataItem(host, target, sources);

  const flags = Number(readAttribute(node, attributeId, host.context).value.value);
  if (!(flags & EventNotifierFlags.SubscribeToEvents)) return StatusCodes.BadNotReadable;
  return new EventItem(host, nodeId.toString(), sources);
}

/** What the user may not read is accepted, and notifies a Bad status (Part 4, 5.13.2.1). */
function hasAttribute(node: BaseNode, attributeId: number, { context }: ItemHost): boolean {
  if (attributeId === VALUE && node.nodeClass === NodeClass.Variable) return true;
  if (!(attributeId in AttributeIds)) return false;
  const { statusCode } = readAttribute(node, attributeId, context);
  return !statusCode.equals(StatusCodes.BadAttributeIdInvalid);
}

function mayHaveParts(node: BaseNode, attributeId: number): boolean {
  if (attributeId !== VALUE || node.nodeClass !== NodeClass.Variable) return false;
  const variable = node as UAVariable;
  return variable.valueRank !== SCALAR || TYPES_WITH_PARTS.includes(variable.getBasicDataType());
}
