// What waits in the queue of a data item.
import type { DataType } from "node-opcua";
import type { Reading } from "../../common/reading.js";
import type { PointValue, SampleRun } from "../../tags/point.js";

/** Status bits. Overflow counts only together with the InfoType bit, so it includes it. */
export const OVERFLOW = 0x480;
export const SEMANTICS_CHANGED = 0x4000;

/** A value of any type. node-opcua changes its structures in place, so only bytes are safe to keep. */
export class EncodedValue {
  constructor(
    readonly bytes: Buffer,
    /** The same value as numbers, if it is numeric, for a deadband. */
    readonly numbers?: readonly number[],
  ) {}
}

export type Value = PointValue | EncodedValue;

interface Flagged {
  /** Status bits for the entry's first value. */
  flags: number;
  /** When the server had it, in ms since 1970. */
  readonly arrived: number;
}
export interface ReadingEntry extends Flagged {
  readonly reading: Reading<Value>;
  readonly dataType: DataType;
}
/**
 * Queued samples refer to blocks that all subscribers share, so a sample takes two bytes in all.
 */
export interface SpanEntry extends Flagged {
  readonly run: SampleRun;
  from: number;
  readonly to: number;
}
export type Entry = ReadingEntry | SpanEntry;

export function countOf(entry: Entry): number {
  return "run" in entry ? entry.to - entry.from : 1;
}

/** What each value of an entry takes beyond the size of a number. */
export function payloadBytes(entry: Entry): number {
  if ("run" in entry) return 0;
  const { value } = entry.reading;
  if (value instanceof Float32Array) return value.length * Float32Array.BYTES_PER_ELEMENT;
  if (value instanceof EncodedValue) return value.bytes.length;
  return typeof value === "string" ? Buffer.byteLength(value) : 0;
}
