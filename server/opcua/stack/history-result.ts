// A HistoryRead result whose data is encoded already, which saves making an object for each value.
import {
  encodeByteString,
  encodeNodeId,
  HistoryReadResult,
  makeNodeId,
  ObjectIds,
  type BinaryStream,
  type StatusCode,
} from "node-opcua";
import type { EncodedPage } from "../history/encoded-result.js";

const ENCODING_IDS = {
  values: ObjectIds.HistoryData_Encoding_DefaultBinary,
  modifiedValues: ObjectIds.HistoryModifiedData_Encoding_DefaultBinary,
  events: ObjectIds.HistoryEvent_Encoding_DefaultBinary,
};
const HAS_BINARY_BODY = 1;

/** What a result takes besides its page's bytes and its continuation point's. */
export const RESULT_OVERHEAD_BYTES = 21;

export class EncodedResult extends HistoryReadResult {
  constructor(
    statusCode: StatusCode,
    continuationPoint: Buffer | undefined,
    private readonly page?: EncodedPage,
  ) {
    super({ statusCode });
    // Some clients take an empty continuation point for a real one, so the last page has null.
    Object.assign(this, { continuationPoint: continuationPoint ?? null });
  }

  /** Call it once the response has been sent. */
  release(): void {
    this.page?.release?.();
  }

  override encode(stream: BinaryStream): void {
    if (!this.page) {
      super.encode(stream);
      return;
    }
    const { kind, count, bytes } = this.page;
    stream.writeUInt32(this.statusCode.value);
    encodeByteString(this.continuationPoint, stream);
    encodeNodeId(makeNodeId(ENCODING_IDS[kind]), stream);
    stream.writeUInt8(HAS_BINARY_BODY);
    stream.writeUInt32(4 + bytes.length);
    stream.writeUInt32(count);
    stream.writeArrayBuffer(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length);
  }
}
