// V8 counts dead buffers against the heap. At the rate of a long history read they would start two
// full collections a second, each of which holds up every client.
import { MessageChannel } from "node:worker_threads";

/** Smaller buffers cost less to collect than to free. */
export const LEAST_DISCARDED_BYTES = 16_384;

// What is transferred to a closed port is freed. Node 20 has no `ArrayBuffer.transfer`.
const nowhere = new MessageChannel().port1;
nowhere.close();

/** Frees a large buffer at once. Every view of it is empty afterwards, so the caller must own it. */
export function discard(buffer: ArrayBufferLike): void {
  if (buffer.byteLength >= LEAST_DISCARDED_BYTES)
    nowhere.postMessage(null, [buffer as ArrayBuffer]);
}
