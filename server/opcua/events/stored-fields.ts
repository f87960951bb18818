// An event's fields as the store keeps them: plain JSON by dotted browse path, which the console
// and Kafka can show, and beside it what turns each back into the very Variant that was raised.
import {
  BinaryStream,
  coerceNodeId,
  coerceStatusCode,
  DataType,
  decodeVariant,
  Variant,
  VariantArrayType,
  type LocalizedText,
  type NodeId,
  type StatusCode,
} from "node-opcua";
import { isoFromTicks } from "../../common/time.js";
import type { HistoryEvent, Json } from "../../history/history.js";
import { ticksOf } from "../encoding/date-time.js";
import type { UaEvent } from "./event.js";

/** For each field in turn: its DataType, or its binary encoding in base64 where JSON loses some. */
const TYPES_KEY = "$types";
/** The NodeIds of the notifiers that the event reached. */
const NOTIFIERS_KEY = "$notifiers";

type Fields = HistoryEvent["fields"];

export function storedFields(variants: ReadonlyMap<string, Variant>, notifiers: string[]): Fields {
  const fields: Record<string, Json> = {};
  const types: Json[] = [];
  for (const [name, variant] of variants) {
    const plain = plainOf(variant);
    const bytes = encoded(variant);
    const isExact = plain !== null && encoded(restored(plain, variant.dataType)).equals(bytes);
    fields[name] = plain;
    types.push(isExact ? variant.dataType : bytes.toString("base64"));
  }
  return { ...fields, [TYPES_KEY]: types, [NOTIFIERS_KEY]: notifiers };
}

/** A stored event, whose fields become Variants only as they are asked for. */
export class EventFields implements UaEvent {
  private readonly names: string[];

  constructor(private readonly fields: Fields) {
    this.names = Object.keys(fields).map((name) => name.toLowerCase());
  }

  reached(notifier: string): boolean {
    const notifiers = this.fields[NOTIFIERS_KEY];
    return Array.isArray(notifiers) && notifiers.includes(notifier);
  }

  /** By its path in lower case, since node-opcua changes the case of field names. */
  get(path: string): Variant {
    const index = this.names.indexOf(path);
    const type = (this.fields[TYPES_KEY] as (DataType | string)[] | undefined)?.[index];
    if (typeof type === "string")
      return decodeVariant(new BinaryStream(Buffer.from(type, "base64")));
    if (typeof type !== "number") return new Variant();
    return restored(Object.values(this.fields)[index] ?? null, type);
  }
}

export function encoded(variant: Variant): Buffer {
  const stream = new BinaryStream(variant.binaryStoreSize());
  variant.encode(stream);
  return stream.buffer;
}

/** Null for what has no plain form, such as an array or a structure. */
function plainOf({ dataType, arrayType, value }: Variant): Json {
  if (arrayType !== VariantArrayType.Scalar || value === null) return null;
  if (typeof value === "boolean" || typeof value === "string") return value;
  // JSON has no NaN and no infinity; adding 0 drops the sign of -0, as JSON would.
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : null;
  if (dataType === DataType.DateTime) return isoFromTicks(ticksOf(value as Date));
  if (dataType === DataType.ByteString) return (value as Buffer).toString("hex");
  if (dataType === DataType.NodeId) return (value as NodeId).toString();
  if (dataType === DataType.StatusCode) return (value as StatusCode).value;
  if (dataType === DataType.LocalizedText) return (value as LocalizedText).text;
  return null;
}

function restored(plain: Json, dataType: DataType): Variant {
  return new Variant({
    dataType,
    arrayType: VariantArrayType.Scalar,
    value: valueOf(plain, dataType),
  });
}

function valueOf(plain: Json, dataType: DataType): unknown {
  if (dataType === DataType.StatusCode) return coerceStatusCode(plain as number);
  if (typeof plain !== "string") return plain;
  if (dataType === DataType.ByteString) return Buffer.from(plain, "hex");
  if (dataType === DataType.NodeId) return coerceNodeId(plain);
  if (dataType === DataType.LocalizedText) return { text: plain };
  if (dataType !== DataType.DateTime) return plain;
  const picoseconds = Number(plain.slice(-5, -1)) * 100_000;
  return Object.assign(new Date(`${plain.slice(0, -5)}Z`), { picoseconds });
}
