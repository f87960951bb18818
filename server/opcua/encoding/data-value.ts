// The binary encoding of a DataValue (Part 6, 5.2.2.17), for history and subscriptions alike.
import { DataType, TimestampsToReturn } from "node-opcua";
import { isBad, type Quality } from "../../common/quality.js";
import type { EntryRun } from "../../history/aggregates/summary.js";
import { native } from "../../history/format/native.js";
import type { DateTimeWords } from "./date-time.js";

const HAS_VALUE = 0x01;
const HAS_STATUS = 0x02;
const HAS_SOURCE_TIME = 0x04;
const HAS_SERVER_TIME = 0x08;
const IS_ARRAY = 0x80;
const TWO_TO_32 = 2 ** 32;
const GOOD_DOUBLE_BYTES = 18;

const TIME_MASKS: Partial<Record<TimestampsToReturn, number>> = {
  [TimestampsToReturn.Source]: HAS_SOURCE_TIME,
  [TimestampsToReturn.Server]: HAS_SERVER_TIME,
  [TimestampsToReturn.Both]: HAS_SOURCE_TIME | HAS_SERVER_TIME,
};

/** The most that a DataValue takes, besides the elements of an array or an encoded Variant. */
export function mostBytesPerValue(timestamps: TimestampsToReturn): number {
  const [mask, variant, status, time] = [1, 9, 4, 8];
  return mask + variant + status + (timestamps === TimestampsToReturn.Both ? 2 : 1) * time;
}

/** Each value's source time is `origin` plus an offset in ticks. A Bad one is written without a value. */
export class DataValueEncoder {
  private position = 0;
  private readonly buffer: Buffer;
  private readonly view: DataView;
  private timeMask = 0;
  private serverTime: DateTimeWords | undefined;

  constructor(size: number) {
    // Not from Node's pool: a message that is kept for Republish would pin a whole slab of it.
    this.buffer = Buffer.allocUnsafeSlow(size);
    this.view = new DataView(this.buffer.buffer, this.buffer.byteOffset, size);
  }

  get bytes(): Buffer {
    return this.buffer.subarray(0, this.position);
  }

  /** Applies to the values that follow. Without `serverTime`, the source time is used for both. */
  useTimestamps(timestamps: TimestampsToReturn, serverTime?: DateTimeWords): void {
    this.timeMask = TIME_MASKS[timestamps] ?? 0;
    this.serverTime = serverTime;
  }

  uint32(value: number): void {
    this.view.setUint32(this.position, value, true);
    this.position += 4;
  }

  /** For a Double, an Int32, a Boolean or a StatusCode. */
  scalar(value: number, type: DataType, quality: Quality, origin: DateTimeWords, offset = 0): void {
    if (this.begin(quality, true)) this.putScalar(value, type);
    this.end(quality, origin, offset);
  }

  floats(values: Float32Array, quality: Quality, time: DateTimeWords): void {
    if (this.begin(quality, true)) {
      this.view.setUint8(this.position++, DataType.Float | IS_ARRAY);
      this.uint32(values.length);
      this.putBytes(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    }
    this.end(quality, time, 0);
  }

  /** Leaves out the elements, and gives the position where they belong. Not for a Bad value. */
  floatsWithout(count: number, quality: Quality, time: DateTimeWords): number {
    this.begin(quality, true);
    this.view.setUint8(this.position++, DataType.Float | IS_ARRAY);
    this.uint32(count);
    const { position } = this;
    this.end(quality, time, 0);
    return position;
  }

  /** For a Variant that is encoded already, or for none. */
  variant(bytes: Uint8Array | undefined, quality: Quality, time: DateTimeWords): void {
    if (this.begin(quality, bytes !== undefined) && bytes) this.putBytes(bytes);
    this.end(quality, time, 0);
  }

  /** Writes the first `count` entries of a run from the store. */
  run(run: EntryRun, count: number, type: DataType, origin: DateTimeWords): void {
    const { offsets, values, qualities } = run;
    const isPlain = type === DataType.Double && this.timeMask === HAS_SOURCE_TIME;
    const room = this.buffer.subarray(this.position);
    const done = isPlain ? native().encodeGoodDoubles(run, count, origin, room) : 0;
    this.position += done * GOOD_DOUBLE_BYTES;
    for (let index = done; index < count; index++) {
      this.scalar(values[index] ?? 0, type, qualities[index] ?? 0, origin, offsets[index] ?? 0);
    }
  }

  /** Tells whether the value is to follow. */
  private begin(quality: Quality, isGiven: boolean): boolean {
    const hasValue = isGiven && !isBad(quality);
    const mask = this.timeMask | (hasValue ? HAS_VALUE : 0) | (quality ? HAS_STATUS : 0);
    this.view.setUint8(this.position++, mask);
    return hasValue;
  }

  private end(quality: Quality, origin: DateTimeWords, offset: number): void {
    if (quality) this.uint32(quality);
    if (this.timeMask & HAS_SOURCE_TIME) this.putTime(origin, offset);
    if (!(this.timeMask & HAS_SERVER_TIME)) return;
    if (this.serverTime) this.putTime(this.serverTime, 0);
    else this.putTime(origin, offset);
  }

  private putTime({ high, low }: DateTimeWords, offset: number): void {
    const ticks = low + offset;
    this.view.setUint32(this.position, ticks, true);
    this.view.setUint32(this.position + 4, high + Math.floor(ticks / TWO_TO_32), true);
    this.position += 8;
  }

  private putScalar(value: number, type: DataType): void {
    const { view, position } = this;
    // A Count over days of samples overflows Int32, so it is sent as a Double.
    if (type === DataType.Double || (type === DataType.Int32 && (value | 0) !== value)) {
      view.setUint8(position, DataType.Double);
      view.setFloat64(position + 1, value, true);
      this.position += 9;
      return;
    }
    view.setUint8(this.position++, type);
    if (type === DataType.Boolean) view.setUint8(this.position++, value ? 1 : 0);
    else this.uint32(value);
  }

  private putBytes(bytes: Uint8Array): void {
    this.buffer.set(bytes, this.position);
    this.position += bytes.length;
  }
}
