import { randomUUID } from "node:crypto";
import type { Clock } from "../interface.js";
import type { Native } from "./native.js";

/** Well above the jitter of the system's count. */
const SHORTEST_SLEEP_MS = 500;

export function windowsClock(native: () => Pick<Native, "dateMs" | "suspendedMs">): Clock {
  let sleptMs = 0;
  let bootId: string | undefined;
  return {
    // Date.now() reads a clock with ticks of 15.6 ms once a minute, and extrapolates in between. So
    // it can jump when the system clock has not, and it follows a forward jump up to a minute late.
    dateMs: () => native().dateMs(),
    sleptMs() {
      const counted = Math.round(native().suspendedMs());
      if (counted > sleptMs + SHORTEST_SLEEP_MS) sleptMs = counted;
      return sleptMs;
    },
    // Windows has no id that tells both boots and PCs apart, so each run counts as a new boot.
    bootId: () => (bootId ??= randomUUID()),
  };
}
