// Preload this into a server. SIGUSR2 then blocks its event loop, while the card's thread runs on.
import { isMainThread } from "node:worker_threads";

const STALL_MS = 2000;

if (isMainThread) {
  process.on("SIGUSR2", () =>
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, STALL_MS),
  );
}
