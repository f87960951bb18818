// Subscribes and publishes as node-opcua's client does, and checks as much, but makes no objects of
// a response. Two hundred of these fit on one core.
import assert from "node:assert/strict";
import { itemOn } from "../../support/subscriber.js";
import { WireClient } from "../../support/wire-client.js";
import { QUEUE_SIZE, SUBSCRIPTION } from "./client.js";

const ua = await import("node-opcua");

const REQUESTS_WAITING = 5;
const RENEW_MS = 450_000;
const [HAS_VALUE, HAS_STATUS, HAS_SOURCE_TIME] = [1, 2, 4];
const FLOAT_ARRAY = 0x80 | ua.DataType.Float;
let floats = new Float32Array(0);

export class BlockClient extends WireClient {
  #subscriptionId;
  #onBlock;
  #nextNumber = 1;
  #toAcknowledge = [];

  /** Calls `onBlock` with the node's place in `names`, the samples and the status. A fault throws. */
  async subscribe(names, onBlock) {
    const { subscriptionId } = await this.request("CreateSubscription", SUBSCRIPTION);
    const { results } = await this.request("CreateMonitoredItems", {
      subscriptionId,
      timestampsToReturn: ua.TimestampsToReturn.Source,
      itemsToCreate: names.map((name, place) => itemOn(name, place, QUEUE_SIZE)),
    });
    for (const { statusCode } of results) assert.equal(statusCode.name, "Good");
    this.#subscriptionId = subscriptionId;
    this.#onBlock = onBlock;
    for (let count = 0; count < REQUESTS_WAITING; count++) void this.#keepPublishing();
    setInterval(() => this.renew(), RENEW_MS);
  }

  async #keepPublishing() {
    for (;;) {
      const subscriptionAcknowledgements = this.#toAcknowledge.splice(0);
      const body = await this.requestBytes("Publish", { subscriptionAcknowledgements });
      this.#readResponse(new ua.BinaryStream(body), subscriptionAcknowledgements.length);
    }
  }

  #readResponse(stream, acknowledged) {
    ua.decodeNodeId(stream);
    const header = new ua.ResponseHeader(null);
    header.decode(stream);
    assert.equal(header.serviceResult.name, "Good");
    assert.equal(stream.readUInt32(), this.#subscriptionId);
    const available = readNumbers(stream);
    stream.readUInt8(); // MoreNotifications
    const sequenceNumber = stream.readUInt32();
    assert.equal(sequenceNumber, this.#nextNumber, "A message was lost");
    stream.length += 8; // PublishTime
    if (stream.readInteger() > 0) {
      assert(available.includes(sequenceNumber), "A message was not kept for Republish");
      this.#readDataChanges(stream);
      this.#toAcknowledge.push({ subscriptionId: this.#subscriptionId, sequenceNumber });
      this.#nextNumber++;
    }
    assert.deepEqual(readNumbers(stream), Array(acknowledged).fill(0), "Acknowledging failed");
  }

  #readDataChanges(stream) {
    const type = ua.decodeNodeId(stream).value;
    assert.equal(type, ua.ObjectIds.DataChangeNotification_Encoding_DefaultBinary);
    stream.readUInt8();
    const end = stream.readUInt32() + stream.length;
    for (let left = stream.readInteger(); left > 0; left--) {
      const [place, mask] = [stream.readUInt32(), stream.readUInt8()];
      assert.equal(mask & ~(HAS_VALUE | HAS_STATUS), HAS_SOURCE_TIME);
      const samples = mask & HAS_VALUE ? readFloats(stream) : null;
      this.#onBlock(place, samples, mask & HAS_STATUS ? stream.readUInt32() : 0);
      stream.length += 8;
    }
    stream.readInteger(); // DiagnosticInfos
    assert.equal(stream.length, end);
  }
}

function readNumbers(stream) {
  return Array.from({ length: stream.readInteger() }, () => stream.readUInt32());
}

/** The result is good until the next call. It is a copy, because the wire does not align floats. */
function readFloats(stream) {
  assert.equal(stream.readUInt8(), FLOAT_ARRAY);
  const count = stream.readInteger();
  if (floats.length !== count) floats = new Float32Array(count);
  const start = stream.length;
  stream.length += floats.byteLength;
  stream.buffer.copy(new Uint8Array(floats.buffer), 0, start, stream.length);
  return floats;
}
