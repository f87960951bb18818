// Avoids garbage from responses. node-opcua grows a new buffer for each large response, and then
// copies that into a new buffer for each chunk.
import type { Socket } from "node:net";
import { BinaryStream } from "node-opcua";
import { discard, LEAST_DISCARDED_BYTES } from "../../common/discard.js";
import type { Channel } from "./channel.js";
import { internalsOf, patch } from "./patch.js";

/** Holds any response to a HistoryRead. A larger message moves on to a buffer of its own. */
const ENCODING_BYTES = 2 * 1024 * 1024;
const NOTHING = Buffer.alloc(0);

/**
 * One buffer serves all channels, because a message is encoded and copied into its chunks in one
 * step. Nothing else in node-opcua asks for a growable stream.
 */
export function shareEncodingBuffer(): void {
  const streams = internalsOf<typeof BinaryStream>(BinaryStream, "createGrowable");
  // The patch survives a restart of the face, so apply it only once.
  if (streams.createGrowable(1, 1).buffer.length === ENCODING_BYTES) return;
  const shared = Buffer.allocUnsafeSlow(ENCODING_BYTES);
  patch(streams, "createGrowable", (create) => (_, mostBytes) => create(shared, mostBytes));
}

/** Frees each large chunk as soon as the system has taken it. */
export function discardSentChunks(channel: Channel, socket: Socket): void {
  patch(channel, "write", (write) => (chunk) => {
    write(chunk);
    // Node cuts smaller buffers from a pool that others use too: up to 32 kB, in newer versions.
    const isOwnBuffer = chunk.length === chunk.buffer.byteLength;
    if (chunk.length < LEAST_DISCARDED_BYTES || !isOwnBuffer || !socket.writable) return;
    // The channel's write takes no callback, but a socket ends its writes in order.
    socket.write(NOTHING, (error) => {
      if (!error) discard(chunk.buffer);
    });
  });
}
