// Lists of notifications that are bytes already, in place of several objects for each value.
import { DataChangeNotification, EventNotificationList, type BinaryStream } from "node-opcua";

/** An array that many messages hold, and that belongs at a position of a list's own bytes. */
export interface SharedArray {
  readonly position: number;
  readonly values: Float32Array;
}

interface EncodedList {
  readonly count: number;
  readonly bytes: Uint8Array;
  /** In the order of their positions. They are only read: a channel encrypts its own copy. */
  readonly shared?: readonly SharedArray[];
}

export class EncodedDataChanges extends DataChangeNotification {
  constructor(private readonly list: EncodedList) {
    super(null);
  }

  override encode(stream: BinaryStream): void {
    writeList(stream, this.list);
    stream.writeUInt32(0); // No DiagnosticInfos.
  }
}

export class EncodedEvents extends EventNotificationList {
  constructor(private readonly list: EncodedList) {
    super(null);
  }

  override encode(stream: BinaryStream): void {
    writeList(stream, this.list);
  }
}

function writeList(stream: BinaryStream, { count, bytes, shared = [] }: EncodedList): void {
  stream.writeUInt32(count);
  let from = 0;
  for (const { position, values } of shared) {
    writePart(stream, bytes, from, position);
    writePart(stream, values, 0, values.byteLength);
    from = position;
  }
  writePart(stream, bytes, from, bytes.length);
}

function writePart(stream: BinaryStream, view: ArrayBufferView, from: number, to: number): void {
  stream.writeArrayBuffer(view.buffer as ArrayBuffer, view.byteOffset + from, to - from);
}
