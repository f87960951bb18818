// Between the core's values and node-opcua's.
import { BinaryStream, DataType, DataValue, Variant, VariantArrayType } from "node-opcua";
import type { Reading } from "../../common/reading.js";
import type { Ticks } from "../../common/time.js";
import type { PointValue } from "../../tags/point.js";
import { withPicoseconds } from "../stack/date.js";
import { statusOfQuality } from "../status.js";
import { splitTime } from "./date-time.js";

/** A Date that node-opcua encodes to the tick. */
export function preciseDate(time: Ticks): Date {
  return withPicoseconds(...splitTime(time));
}

export function variantOf(value: PointValue, dataType: DataType): Variant {
  if (value instanceof Float32Array) {
    return new Variant({ dataType, arrayType: VariantArrayType.Array, value });
  }
  const scalar = typeof value === "bigint" ? preciseDate(value) : value;
  return new Variant({ dataType, arrayType: VariantArrayType.Scalar, value: scalar });
}

export function dataValueOf(reading: Reading<PointValue>, dataType: DataType): DataValue {
  // Filled in afterwards, because the constructor would copy a block of samples.
  const dataValue = new DataValue();
  if (reading.value !== null) dataValue.value = variantOf(reading.value, dataType);
  dataValue.statusCode = statusOfQuality(reading.quality);
  [dataValue.sourceTimestamp, dataValue.sourcePicoseconds] = splitTime(reading.time);
  return dataValue;
}

const EXACT_AS_THEY_ARE = new Set([
  DataType.Boolean,
  DataType.String,
  DataType.SByte,
  DataType.Byte,
  DataType.Int16,
  DataType.UInt16,
  DataType.Int32,
  DataType.UInt32,
  DataType.Float,
  DataType.Double,
]);

/** What a client sent as a boolean, string or number; null if it is none of these exactly. */
export function plainValueOf(variant: Variant): unknown {
  if (variant.arrayType !== VariantArrayType.Scalar) return null;
  if (EXACT_AS_THEY_ARE.has(variant.dataType)) return variant.value;
  if (!is64Bit(variant.dataType)) return null;
  const whole = bigIntOf(variant.value, variant.dataType);
  return BigInt(Number(whole)) === whole ? Number(whole) : null;
}

export function is64Bit(dataType: DataType): boolean {
  return dataType === DataType.Int64 || dataType === DataType.UInt64;
}

/** node-opcua holds an Int64 or a UInt64 as its two halves. */
export function bigIntOf(halves: unknown, dataType: DataType): bigint {
  const [high, low] = halves as [number, number];
  const bits = (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
  return dataType === DataType.Int64 ? BigInt.asIntN(64, bits) : bits;
}

export function bytesOf(variant: Variant): Buffer {
  const stream = new BinaryStream(variant.binaryStoreSize());
  variant.encode(stream);
  return stream.buffer;
}
