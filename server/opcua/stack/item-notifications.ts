// Lists of notifications that are bytes already, in place of several objects for each value.
import { DataChangeNotification, EventNotificationList, type BinaryStream } from "node-opcua";

interface EncodedList {
  readonly count: number;
  readonly bytes: Uint8Array;
}

export class EncodedDataChanges extends DataChangeNotification {
  constructor(private readonly list: EncodedList) {
    super();
  }

  override encode(stream: BinaryStream): void {
    writeList(stream, this.list);
    stream.writeUInt32(0); // No DiagnosticInfos.
  }
}

export class EncodedEvents extends EventNotificationList {
  constructor(private readonly list: EncodedList) {
    super();
  }

  override encode(stream: BinaryStream): void {
    writeList(stream, this.list);
  }
}

function writeList(stream: BinaryStream, { count, bytes }: EncodedList): void {
  stream.writeUInt32(count);
  stream.writeArrayBuffer(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length);
}
