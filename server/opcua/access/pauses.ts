// Requests wait unread while a reload creates nodes. That time must not count as client silence.
import type { OPCUAServer } from "node-opcua";
import type { Owner } from "../../common/owner.js";
import type { Registry } from "../../tags/registry.js";

/** Shorter pauses restart no timeout, so that frequent reloads keep no dead session alive. */
const LONG_PAUSE_MS = 250;

/**
 * Restarts each session's timeout after a long pause. Call it before the address space is built.
 */
export function excusePauses(server: OPCUAServer, registry: Registry, owner: Owner): void {
  owner.listen(registry.changes, () => {
    const startMs = performance.now();
    // After the rest of the edit, and before the timer that ends sessions.
    queueMicrotask(
      owner.guard(() => {
        if (performance.now() - startMs < LONG_PAUSE_MS) return;
        for (const session of server.engine.getSessions()) session.keepAlive();
      }),
    );
  });
}
