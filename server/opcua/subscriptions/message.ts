// Gathers the notifications of one NotificationMessage, and encodes them. A span of samples is
// encoded straight from its codes. A block's floats are their own encoding, so the messages of all
// subscribers refer to the one array, also while they are kept for Republish.
import {
  DataType,
  StatusCodes,
  type ExtensionObject,
  TimestampsToReturn,
  Variant,
} from "node-opcua";
import { isBad } from "../../common/quality.js";
import { sampleOffset } from "../../common/samples.js";
import { ticksFromMs } from "../../common/time.js";
import { DataValueEncoder, mostBytesPerValue } from "../encoding/data-value.js";
import { dateTimeOf } from "../encoding/date-time.js";
import { bytesOf, variantOf } from "../encoding/values.js";
import {
  EncodedDataChanges,
  EncodedEvents,
  type SharedArray,
} from "../stack/item-notifications.js";
import { countOf, EncodedValue, payloadBytes } from "./entry.js";
import type { Entry, ReadingEntry, SpanEntry } from "./entry.js";

const MOST_BYTES_PER_MESSAGE = 512 * 1024;
/** For the rest of a PublishResponse: its header, sequence numbers and results. */
const RESPONSE_HEAD_BYTES = 2048;
/** A field may take one byte, and far longer to select and encode than a sample. */
const MOST_FIELDS_PER_MESSAGE = 20_000;
const HANDLE_BYTES = 4;
/** A shorter array takes less to copy than to refer to. */
const FEWEST_SHARED_FLOATS = 128;
const SCALAR_TYPES = new Set([
  DataType.Double,
  DataType.Int32,
  DataType.Boolean,
  DataType.StatusCode,
]);

export interface Addressee {
  readonly clientHandle: number;
  readonly timestamps: TimestampsToReturn;
}

export class MessageBuilder {
  valueCount = 0;
  private readonly values: [Entry, Addressee][] = [];
  private valueBytes = 0;
  /** The part of `valueBytes` that the message only refers to. */
  private sharedBytes = 0;
  private readonly events: Buffer[] = [];
  private eventBytes = 0;
  private fieldCount = 0;
  /** The most that one notification may take. */
  private readonly largest: number;

  /** `responseBytes` is the most that the client takes. */
  constructor(
    private readonly mostNotifications: number,
    responseBytes: number,
  ) {
    this.largest = responseBytes - RESPONSE_HEAD_BYTES;
  }

  get eventCount(): number {
    return this.events.length;
  }

  get bytes(): number {
    return this.valueBytes + this.eventBytes;
  }

  /** How many of an entry's values still fit. */
  roomForValues(entry: Entry, addressee: Addressee): number {
    return this.roomFor(bytesPerValue(entry, addressee));
  }

  addValues(given: Entry, addressee: Addressee): void {
    const entry = bytesPerValue(given, addressee) > this.largest ? tooLarge(given) : given;
    this.values.push([entry, addressee]);
    this.valueCount += countOf(entry);
    this.valueBytes += countOf(entry) * bytesPerValue(entry, addressee);
    this.sharedBytes += sharedArrayOf(entry)?.byteLength ?? 0;
  }

  /** False if there is no room for it. */
  addEvent(clientHandle: number, fields: Variant[]): boolean {
    if (this.fieldCount >= MOST_FIELDS_PER_MESSAGE) return false;
    let bytes = encodeEvent(clientHandle, fields.map(bytesOf));
    if (bytes.length > this.largest) bytes = encodeEvent(clientHandle, this.cutDown(fields));
    if (this.roomFor(bytes.length) === 0) return false;
    this.events.push(bytes);
    this.eventBytes += bytes.length;
    this.fieldCount += fields.length;
    return true;
  }

  finish(): ExtensionObject[] {
    const data: ExtensionObject[] = [];
    if (this.valueCount > 0) data.push(this.encodeValues());
    if (this.eventCount > 0) {
      data.push(new EncodedEvents({ count: this.eventCount, bytes: Buffer.concat(this.events) }));
    }
    return data;
  }

  private encodeValues(): EncodedDataChanges {
    const encoder = new DataValueEncoder(this.valueBytes - this.sharedBytes);
    const shared: SharedArray[] = [];
    for (const [entry, { clientHandle, timestamps }] of this.values) {
      encoder.useTimestamps(timestamps, serverTimeOf(entry, timestamps));
      if ("run" in entry) encodeSpan(encoder, entry, clientHandle);
      else encodeReading(encoder, entry, clientHandle, shared);
    }
    return new EncodedDataChanges({ count: this.valueCount, bytes: encoder.bytes, shared });
  }

  /** An empty message takes one notification of any size, so that none waits for ever. */
  private roomFor(bytesEach: number): number {
    const count = this.valueCount + this.eventCount;
    const bytesLeft = Math.min(MOST_BYTES_PER_MESSAGE, this.largest) - this.bytes;
    const fitting = Math.min(this.mostNotifications - count, Math.floor(bytesLeft / bytesEach));
    return Math.max(fitting, count === 0 ? 1 : 0);
  }

  /** Puts a status in the place of each field that takes more than its share. */
  private cutDown(fields: Variant[]): Buffer[] {
    const value = StatusCodes.BadEncodingLimitsExceeded;
    const status = bytesOf(new Variant({ dataType: DataType.StatusCode, value }));
    const share = this.largest / (fields.length + 1);
    return fields.map(bytesOf).map((bytes) => (bytes.length > share ? status : bytes));
  }
}

function bytesPerValue(entry: Entry, { timestamps }: Addressee): number {
  return HANDLE_BYTES + mostBytesPerValue(timestamps) + payloadBytes(entry);
}

function tooLarge(entry: Entry): Entry {
  if ("run" in entry) return entry;
  const quality = StatusCodes.BadEncodingLimitsExceeded.value;
  return { ...entry, reading: { ...entry.reading, value: null, quality } };
}

function encodeEvent(clientHandle: number, fields: Buffer[]): Buffer {
  const head = Buffer.alloc(HANDLE_BYTES + 4);
  head.writeUInt32LE(clientHandle);
  head.writeUInt32LE(fields.length, HANDLE_BYTES);
  return Buffer.concat([head, ...fields]);
}

function sharedArrayOf(entry: Entry): Float32Array | undefined {
  if ("run" in entry) return undefined;
  const { value, quality } = entry.reading;
  const isLong = value instanceof Float32Array && value.length >= FEWEST_SHARED_FLOATS;
  return isLong && !isBad(quality) ? value : undefined;
}

function serverTimeOf({ arrived }: Entry, timestamps: TimestampsToReturn) {
  const { Server, Both } = TimestampsToReturn;
  const isWanted = timestamps === Server || timestamps === Both;
  return isWanted ? dateTimeOf(ticksFromMs(arrived)) : undefined;
}

function encodeSpan(encoder: DataValueEncoder, span: SpanEntry, clientHandle: number): void {
  const { from, to, flags } = span;
  const { block, converter } = span.run;
  const origin = dateTimeOf(block.pacing.origin);
  const type = DataType.Double;
  for (let index = from; index < to; index++) {
    const code = block.codes[index] ?? 0;
    const quality = converter.quality(code) | (index === from ? flags : 0);
    encoder.uint32(clientHandle);
    encoder.scalar(converter.value(code), type, quality, origin, sampleOffset(block, index));
  }
}

function encodeReading(
  encoder: DataValueEncoder,
  entry: ReadingEntry,
  clientHandle: number,
  shared: SharedArray[],
): void {
  const { reading, dataType } = entry;
  const { value } = reading;
  const quality = reading.quality | entry.flags;
  const time = dateTimeOf(reading.time);
  const values = sharedArrayOf(entry);
  encoder.uint32(clientHandle);
  if (values) {
    shared.push({ position: encoder.floatsWithout(values.length, quality, time), values });
  } else if (value === null || value instanceof EncodedValue) {
    encoder.variant(value?.bytes, quality, time);
  } else if (value instanceof Float32Array) {
    encoder.floats(value, quality, time);
  } else if (typeof value !== "string" && SCALAR_TYPES.has(dataType)) {
    encoder.scalar(Number(value), dataType, quality, time);
  } else {
    encoder.variant(bytesOf(variantOf(value, dataType)), quality, time);
  }
}
