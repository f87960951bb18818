import { setTimeout as sleep } from "node:timers/promises";

/** Polls until `probe` gives something truthy, and returns it. */
export async function waitFor<T>(
  what: string,
  probe: () => T | Promise<T>,
  timeoutMs = 60_000,
): Promise<NonNullable<T>> {
  const start = performance.now();
  for (;;) {
    const result = await probe();
    if (result) return result;
    const waitedMs = performance.now() - start;
    if (waitedMs > timeoutMs) throw new Error(`Gave up waiting for ${what}`);
    // A probe is often a request, so a long wait asks less often.
    await sleep(Math.min(20 + waitedMs / 10, 200));
  }
}
