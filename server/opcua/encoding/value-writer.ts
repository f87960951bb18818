// Writes DataValues in the binary encoding of Part 6, straight from the store's columns.
import { DataType, TimestampsToReturn } from "node-opcua";
import { isBad } from "../../common/quality.js";
import type { Reading } from "../../common/reading.js";
import type { EntryRun } from "../../history/aggregates/summary.js";
import { dateTimeOf } from "./date-time.js";
import type { EncodedPage } from "../history/encoded-result.js";

const HAS_VALUE = 0x01;
const HAS_STATUS = 0x02;
const HAS_SOURCE_TIME = 0x04;
const HAS_SERVER_TIME = 0x08;
const TWO_TO_32 = 2 ** 32;
const GOOD_DOUBLE_BYTES = 18;

export interface ValueFormat {
  readonly type: "Double" | "Int32" | "Boolean" | "StatusCode";
  readonly timestamps: TimestampsToReturn;
}

/** How many values are sure to fit in some bytes, whatever their type and quality. */
export function valuesFitting(bytes: number, format: ValueFormat): number {
  return Math.max(0, Math.floor(bytes / mostBytesPerValue(format)));
}

function mostBytesPerValue({ timestamps }: ValueFormat): number {
  const [mask, variant, status, time] = [1, 9, 4, 8];
  return mask + variant + status + (timestamps === TimestampsToReturn.Both ? 2 : 1) * time;
}

export class ValueWriter {
  count = 0;
  private position = 0;
  private readonly bytes: Buffer;
  private readonly view: DataView;
  private readonly dataType: DataType;
  private readonly timeMask: number;

  constructor(
    format: ValueFormat,
    private readonly capacity: number,
  ) {
    this.bytes = Buffer.allocUnsafe(capacity * mostBytesPerValue(format));
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    this.dataType = DataType[format.type];
    // The server is the source of its values, so the two timestamps are the same.
    this.timeMask =
      (format.timestamps === TimestampsToReturn.Server ? 0 : HAS_SOURCE_TIME) |
      (format.timestamps === TimestampsToReturn.Source ? 0 : HAS_SERVER_TIME);
  }

  get room(): number {
    return this.capacity - this.count;
  }

  write({ time, value, quality }: Reading<number>): void {
    const dateTime = dateTimeOf(time);
    const [high, low] = [Number(dateTime >> 32n), Number(dateTime & 0xffff_ffffn)];
    this.position = this.put(this.position, value ?? 0, quality, high, low);
    this.count++;
  }

  /** Writes the first `count` entries of a run. */
  writeRun(run: EntryRun, count: number): void {
    const { origin, offsets, values, qualities } = run;
    const dateTime = dateTimeOf(origin);
    const [high, low] = [Number(dateTime >> 32n), Number(dateTime & 0xffff_ffffn)];
    const isPlain = this.dataType === DataType.Double && this.timeMask === HAS_SOURCE_TIME;
    const done = isPlain ? putGoodDoubles(this.view, this.position, run, count, high, low) : 0;
    let position = this.position + done * GOOD_DOUBLE_BYTES;
    for (let index = done; index < count; index++) {
      const ticks = low + (offsets[index] ?? 0);
      const carry = Math.floor(ticks / TWO_TO_32);
      position = this.put(position, values[index] ?? 0, qualities[index] ?? 0, high + carry, ticks);
    }
    this.position = position;
    this.count += count;
  }

  page(): EncodedPage {
    return { kind: "values", count: this.count, bytes: this.bytes.subarray(0, this.position) };
  }

  /** `high` and `low` are the DateTime's words; only the low 32 bits of each count. */
  private put(start: number, value: number, quality: number, high: number, low: number): number {
    const { view, timeMask } = this;
    const hasValue = !isBad(quality);
    view.setUint8(start, timeMask | (hasValue ? HAS_VALUE : 0) | (quality ? HAS_STATUS : 0));
    let position = hasValue ? this.putVariant(start + 1, value) : start + 1;
    if (quality) {
      view.setUint32(position, quality, true);
      position += 4;
    }
    view.setUint32(position, low, true);
    view.setUint32(position + 4, high, true);
    if (timeMask !== (HAS_SOURCE_TIME | HAS_SERVER_TIME)) return position + 8;
    view.setUint32(position + 8, low, true);
    view.setUint32(position + 12, high, true);
    return position + 16;
  }

  private putVariant(position: number, value: number): number {
    const { view, dataType } = this;
    // A Count over days of samples outgrows Int32, and goes as a Double rather than wrap.
    if (dataType === DataType.Double || (dataType === DataType.Int32 && (value | 0) !== value)) {
      view.setUint8(position, DataType.Double);
      view.setFloat64(position + 1, value, true);
      return position + 9;
    }
    view.setUint8(position, dataType);
    if (dataType === DataType.Boolean) {
      view.setUint8(position + 1, value ? 1 : 0);
      return position + 2;
    }
    view.setUint32(position + 1, value, true);
    return position + 5;
  }
}

/** The fast path, for Doubles with a source time. Stops at one that is not Good, and gives its index. */
function putGoodDoubles(
  view: DataView,
  start: number,
  { offsets, values, qualities }: EntryRun,
  count: number,
  high: number,
  low: number,
): number {
  const head = HAS_VALUE | HAS_SOURCE_TIME | (DataType.Double << 8);
  let index = 0;
  for (let at = start; index < count && qualities[index] === 0; index++, at += GOOD_DOUBLE_BYTES) {
    const ticks = low + (offsets[index] ?? 0);
    view.setUint16(at, head, true);
    view.setFloat64(at + 2, values[index] ?? 0, true);
    view.setUint32(at + 10, ticks, true);
    view.setUint32(at + 14, high + Math.floor(ticks / TWO_TO_32), true);
  }
  return index;
}
