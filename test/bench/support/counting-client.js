// Counts the values of history pages without decoding or keeping them. node-opcua's client spends
// longer collecting a page's buffers than a fast server takes to send it, and so hides the server.
import assert from "node:assert/strict";
import { CHUNK_HEAD_BYTES, WireClient } from "../../support/wire-client.js";
import { nodeId, VALUES_PER_PAGE } from "./client.js";

const ua = await import("node-opcua");

const INBOX_BYTES = 1 << 20;
/** The headers and the continuation point lie within this much of a response. */
const RESPONSE_HEAD_BYTES = 512;

export class CountingClient extends WireClient {
  /** The response that is arriving, while one is being counted. */
  #page;

  constructor(url) {
    const inbox = Buffer.alloc(INBOX_BYTES);
    let filled = 0;
    const callback = (count) => {
      filled += count;
      const taken = this.#takeChunks(inbox.subarray(0, filled));
      inbox.copyWithin(0, taken, filled);
      filled -= taken;
    };
    super(url, { onread: { buffer: () => inbox.subarray(filled), callback } });
  }

  /** Reads a range through all its pages, and gives the number of values. */
  async readRaw(name, range) {
    const details = { ...range, returnBounds: false, isReadModified: false };
    let [total, continuationPoint] = [0, undefined];
    do {
      const page = await this.#requestPage({
        historyReadDetails: new ua.ReadRawModifiedDetails({
          ...details,
          numValuesPerNode: VALUES_PER_PAGE,
        }),
        timestampsToReturn: ua.TimestampsToReturn.Source,
        nodesToRead: [{ nodeId: nodeId(name), continuationPoint }],
      });
      total += page.count;
      ({ continuationPoint } = page);
    } while (continuationPoint?.length);
    return total;
  }

  async #requestPage(request) {
    const response = await new Promise((resolve, reject) => {
      const fail = () => reject(new Error("The connection closed"));
      this.socket.once("close", fail);
      this.#page = {
        bytes: 0,
        end: (page) => (this.socket.off("close", fail), resolve(page)),
      };
      this.socket.write(this.bytesOf("HistoryRead", request));
    });
    this.#page = undefined;
    return decodeHead(response);
  }

  /** Returns how many bytes made whole chunks. */
  #takeChunks(bytes) {
    let at = 0;
    while (at + 8 <= bytes.length && at + bytes.readUInt32LE(at + 4) <= bytes.length) {
      const chunk = bytes.subarray(at, at + bytes.readUInt32LE(at + 4));
      if (this.#page) this.#count(chunk);
      else this.socket.emit("data", chunk);
      at += chunk.length;
    }
    return at;
  }

  #count(chunk) {
    const [page, body] = [this.#page, chunk.subarray(CHUNK_HEAD_BYTES)];
    page.head ??= Buffer.from(body.subarray(0, RESPONSE_HEAD_BYTES));
    page.bytes += body.length;
    if (chunk.toString("latin1", 0, 4) !== "MSGC") page.end(page);
  }
}

/** Decodes a HistoryReadResponse of one result, as far as the length of its array of values. */
function decodeHead({ head, bytes }) {
  const stream = new ua.BinaryStream(head);
  ua.decodeNodeId(stream);
  const header = new ua.ResponseHeader();
  header.decode(stream);
  assert.equal(header.serviceResult.name, "Good");
  assert.equal(stream.readInteger(), 1);
  const status = ua.decodeStatusCode(stream);
  assert(!status.isBad(), status.name);
  const continuationPoint = ua.decodeByteString(stream);
  assert.equal(ua.decodeNodeId(stream).value, ua.ObjectIds.HistoryData_Encoding_DefaultBinary);
  stream.readUInt8();
  const length = stream.readUInt32();
  assert(stream.length + length <= bytes, "A page was cut short");
  return { continuationPoint, count: Math.max(0, stream.readInteger()) };
}
