// The V8 flags that the server changes while it runs. They apply to all threads.
import { setFlagsFromString } from "node:v8";
import { isMainThread } from "node:worker_threads";

/** How hot a function must be for V8 to optimise it: the flag, and its default. */
const [HEAT, USUAL_HEAT] = process.version.startsWith("v20.")
  ? ["interrupt-budget", 67_584]
  : ["invocation-count-for-turbofan", 3000];

export type V8Flags = Readonly<Record<string, number | boolean>>;

const DEFAULTS: V8Flags = {
  [HEAT]: USUAL_HEAT,
  "allocation-site-pretenuring": true,
  "heap-growing-percent": 0,
  "semi-space-growth-factor": 2,
};

/** V8 would spend a third of a start's CPU time on optimising code that only a start runs. */
export const OPTIMISE_LATER: V8Flags = { [HEAT]: 15 * USUAL_HEAT };

/** These keep a start's memory low. The libraries are precompiled under them. */
export const START_FLAGS: V8Flags = {
  ...OPTIMISE_LATER,
  // During a start all objects survive. V8 would conclude that blocks of samples are long-lived,
  // and from then on allocate them where only a full collection frees them.
  "allocation-site-pretenuring": false,
  "heap-growing-percent": 60,
  "semi-space-growth-factor": 1,
};

export const RUNNING_FLAGS: V8Flags = {
  // Otherwise the handling of samples, and a first read of history, would stay slow for minutes.
  [HEAT]: USUAL_HEAT,
  // V8 counts buffers against the heap's room to grow. With little room, every few pages of history
  // would start a full collection, which takes a tenth of a second.
  "heap-growing-percent": 100,
};

const inForce = { ...DEFAULTS };

export function setV8Flags(flags: V8Flags): void {
  for (const [name, value] of Object.entries(flags)) {
    inForce[name] = value;
    if (typeof value === "number") setFlagsFromString(`--${name}=${value}`);
    else setFlagsFromString(value ? `--${name}` : `--no-${name}`);
  }
}

/** V8 rejects cached code that was compiled under other flags than the current ones. */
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
