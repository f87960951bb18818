// V8's flags, as the server changes them while it runs. They hold for all threads.
import { setFlagsFromString } from "node:v8";
import { isMainThread } from "node:worker_threads";

const DEFAULTS = {
  "allocation-site-pretenuring": true,
  "heap-growing-percent": 0,
  "semi-space-growth-factor": 2,
};

export type V8Flags = Partial<typeof DEFAULTS>;

/** These keep a start's memory low. The libraries are precompiled under them. */
export const START_FLAGS: V8Flags = {
  // During a start all objects survive. V8 would conclude that blocks of samples are long-lived,
  // and from then on make them where only a full collection frees them.
  "allocation-site-pretenuring": false,
  "heap-growing-percent": 60,
  "semi-space-growth-factor": 1,
};

const inForce: Record<string, number | boolean> = { ...DEFAULTS };

export function setV8Flags(flags: V8Flags): void {
  for (const [name, value] of Object.entries(flags)) {
    inForce[name] = value;
    if (typeof value === "number") setFlagsFromString(`--${name}=${value}`);
    else setFlagsFromString(value ? `--${name}` : `--no-${name}`);
  }
}

/** V8 turns down code that was compiled under other flags than those in force. */
export function withStartFlags<Result>(work: () => Result): Result {
  // Only the main thread knows which flags to put back.
  if (!isMainThread) return work();
  const before = { ...inForce };
  setV8Flags(START_FLAGS);
  try {
    return work();
  } finally {
    setV8Flags(before);
  }
}
