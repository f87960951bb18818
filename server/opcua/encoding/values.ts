// Between the core's values and node-opcua's.
import { DataType, DataValue, Variant, VariantArrayType } from "node-opcua";
import type { Reading } from "../../common/reading.js";
import type { Ticks } from "../../common/time.js";
import type { PointValue } from "../../tags/point.js";
import { statusOfQuality } from "../status.js";

const PICOSECONDS_PER_TICK = 100_000;

/** node-opcua adds a Date's `picoseconds` to the DateTime that it encodes. */
export function preciseDate(time: Ticks): Date & { picoseconds: number } {
  const picoseconds = Number(time % 10_000n) * PICOSECONDS_PER_TICK;
  return Object.assign(new Date(Number(time / 10_000n)), { picoseconds });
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
  dataValue.sourceTimestamp = new Date(Number(reading.time / 10_000n));
  dataValue.sourcePicoseconds = Number(reading.time % 10_000n) * PICOSECONDS_PER_TICK;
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
  if (variant.dataType !== DataType.Int64 && variant.dataType !== DataType.UInt64) return null;
  const [high, low] = variant.value as [number, number];
  const bits = (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
  const whole = variant.dataType === DataType.Int64 ? BigInt.asIntN(64, bits) : bits;
  return BigInt(Number(whole)) === whole ? Number(whole) : null;
}
