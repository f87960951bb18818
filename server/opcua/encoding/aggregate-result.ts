// node-opcua knows the structure AggregateFilterResult but does not export its class, so one is
// made by decoding it.
import {
  BinaryStream,
  DataType,
  decodeVariant,
  encodeNodeId,
  makeNodeId,
  ObjectIds,
  type ExtensionObject,
} from "node-opcua";
import { msFromTicks, type Ticks } from "../../common/time.js";
import {
  DEFAULT_CONFIGURATION,
  type AggregateConfiguration,
} from "../../history/aggregates/status.js";
import { dateTimeOf } from "./date-time.js";

const HAS_BINARY_BODY = 1;
/** A DateTime, a Duration and the five fields of the configuration. */
const BODY_BYTES = 8 + 8 + 5;
/** The Variant's type, and the ExtensionObject's NodeId, flag and length. */
const HEAD_BYTES = 1 + 4 + 1 + 4;

interface Revised {
  readonly start: Ticks;
  readonly interval: Ticks;
  readonly configuration: AggregateConfiguration;
}

export function aggregateFilterResult({
  start,
  interval,
  configuration,
}: Revised): ExtensionObject {
  const stream = new BinaryStream(HEAD_BYTES + BODY_BYTES);
  stream.writeUInt8(DataType.ExtensionObject);
  encodeNodeId(makeNodeId(ObjectIds.AggregateFilterResult_Encoding_DefaultBinary), stream);
  stream.writeUInt8(HAS_BINARY_BODY);
  stream.writeUInt32(BODY_BYTES);

  const { low, high } = dateTimeOf(start);
  stream.writeUInt32(low);
  stream.writeUInt32(high);
  stream.writeDouble(msFromTicks(interval));
  const { treatUncertainAsBad, percentDataBad, percentDataGood, useSlopedExtrapolation } =
    configuration;
  const usesDefaults = configuration === DEFAULT_CONFIGURATION;
  const fields = [
    usesDefaults,
    treatUncertainAsBad,
    percentDataBad,
    percentDataGood,
    useSlopedExtrapolation,
  ];
  for (const field of fields) stream.writeUInt8(Number(field));
  return decodeVariant(new BinaryStream(stream.buffer)).value as ExtensionObject;
}
