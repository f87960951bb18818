// Turns queue entries into notifications. A span of samples is encoded straight from its codes.
import {
  DataChangeNotification,
  DataType,
  MonitoredItemNotification,
  TimestampsToReturn,
  type BinaryStream,
} from "node-opcua";
import { isBad } from "../../common/quality.js";
import { sampleOffset } from "../../common/samples.js";
import { ticksFromMs, type Ticks } from "../../common/time.js";
import { dataValueOf } from "./values.js";
import {
  payloadBytes,
  type Entry,
  type ReadingEntry,
  type SpanEntry,
} from "../subscriptions/queue.js";

export interface Addressee {
  readonly clientHandle: number;
  readonly timestampsToReturn: TimestampsToReturn;
}

/** Handle, mask, variant head, a Double or an array's length, status and two times. */
export const MOST_BYTES_PER_VALUE = 4 + 1 + 1 + 8 + 4 + 8 + 8;

const HAS = { value: 1, status: 2, sourceTime: 4, serverTime: 8 };
const TICKS_FROM_1601_TO_1970 = 116_444_736_000_000_000n;
const TWO_TO_32 = 2 ** 32;

export function wireBytesPerValue(entry: Entry): number {
  return MOST_BYTES_PER_VALUE + ("run" in entry ? 0 : payloadBytes(entry.reading));
}

function timesWanted({ timestampsToReturn }: Addressee): number {
  if (timestampsToReturn === TimestampsToReturn.Both) return HAS.sourceTime | HAS.serverTime;
  if (timestampsToReturn === TimestampsToReturn.Source) return HAS.sourceTime;
  return timestampsToReturn === TimestampsToReturn.Server ? HAS.serverTime : 0;
}

export function plainNotification(
  { reading, flags, arrived }: ReadingEntry,
  dataType: DataType,
  addressee: Addressee,
): MonitoredItemNotification {
  const value = dataValueOf({ ...reading, quality: (reading.quality | flags) >>> 0 }, dataType);
  const times = timesWanted(addressee);
  if (times & HAS.serverTime) value.serverTimestamp = new Date(arrived);
  if (!(times & HAS.sourceTime))
    Object.assign(value, { sourceTimestamp: null, sourcePicoseconds: 0 });
  const notification = new MonitoredItemNotification({ clientHandle: addressee.clientHandle });
  notification.value = value;
  return notification;
}

/** Many notifications, already encoded, in the place of one. */
export class PackedNotifications extends MonitoredItemNotification {
  readonly count: number;
  private readonly bytes: Uint8Array;

  constructor(span: SpanEntry, addressee: Addressee) {
    super({ clientHandle: addressee.clientHandle });
    this.count = span.to - span.from;
    this.bytes = encodeSpan(span, addressee);
  }

  override binaryStoreSize(): number {
    return this.bytes.length;
  }

  override encode(stream: BinaryStream): void {
    stream.writeArrayBuffer(this.bytes.buffer as ArrayBuffer, 0, this.bytes.length);
  }
}

/** Makes the array length on the wire count every packed notification. */
export function countPacked(change: DataChangeNotification): void {
  const items = change.monitoredItems ?? [];
  const countIn = (item: MonitoredItemNotification): number =>
    item instanceof PackedNotifications ? item.count : 1;
  const total = items.reduce((sum, item) => sum + countIn(item), 0);
  if (total === items.length) return;
  change.encode = (stream) => {
    stream.writeUInt32(total);
    for (const item of items) item.encode(stream);
    stream.writeUInt32(0); // no diagnostics
  };
}

function dateTimeHalves(time: Ticks): [low: number, high: number] {
  const dateTime = time + TICKS_FROM_1601_TO_1970;
  return [Number(dateTime & 0xffffffffn), Number(dateTime >> 32n)];
}

function encodeSpan(
  { run, from, to, flags, arrived }: SpanEntry,
  addressee: Addressee,
): Uint8Array {
  const { block, converter } = run;
  const view = new DataView(new ArrayBuffer((to - from) * MOST_BYTES_PER_VALUE));
  const times = timesWanted(addressee);
  const [originLow, originHigh] = dateTimeHalves(block.pacing.origin);
  const [serverLow, serverHigh] = dateTimeHalves(ticksFromMs(arrived));
  let at = 0;
  for (let index = from; index < to; index++) {
    const code = block.codes[index] ?? 0;
    const status = converter.quality(code) | (index === from ? flags : 0);
    const hasValue = !isBad(status);
    view.setUint32(at, addressee.clientHandle, true);
    view.setUint8(at + 4, times | (hasValue ? HAS.value : 0) | (status ? HAS.status : 0));
    at += 5;
    if (hasValue) {
      view.setUint8(at, DataType.Double);
      view.setFloat64(at + 1, converter.value(code), true);
      at += 9;
    }
    if (status) {
      view.setUint32(at, status, true);
      at += 4;
    }
    if (times & HAS.sourceTime) {
      const low = originLow + sampleOffset(block, index);
      view.setUint32(at, low, true);
      view.setUint32(at + 4, originHigh + Math.floor(low / TWO_TO_32), true);
      at += 8;
    }
    if (times & HAS.serverTime) {
      view.setUint32(at, serverLow, true);
      view.setUint32(at + 4, serverHigh, true);
      at += 8;
    }
  }
  return new Uint8Array(view.buffer, 0, at);
}
