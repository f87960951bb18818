// Keeps a quiet server's memory small and steady. It sets no limit for a busy server.
import { getHeapSpaceStatistics, getHeapStatistics } from "node:v8";
import { measureMemory } from "node:vm";
import { loadAddon } from "../common/addon.js";
import { setV8Flags } from "../common/v8-flags.js";

const REVIEW_MS = 1000;
/** A server that uses more than this part of a core is busy. */
const BUSY_LOAD = 0.3;
/** Large enough that samples bound for history are freed while young. V8 would use 32 to 64 MB. */
const QUIET_YOUNG_BYTES = 8e6;
/** A quiet server collects its garbage once the heap has grown by this part. */
const QUIET_GROWTH = 0.1;
const REVIEWS_PER_RELEASE = 30;

interface MemoryPart {
  releaseFreeMemory(): void;
}

/** Call it once the server has started. */
export function keepMemoryLevel(): void {
  const [keeper, load] = [new HeapKeeper(), loadMeter()];
  setInterval(() => void keeper.review(load()), REVIEW_MS).unref();
}

export class HeapKeeper {
  /** The smallest heap since the last collection. It starts at 0, so the first review collects. */
  private leastBytes = 0;
  private isCollecting = false;
  private quietReviews = 0;

  /** `load` is the part of a core that the process has used since the last review. */
  async review(load: number): Promise<void> {
    const isBusy = load > BUSY_LOAD;
    const { youngSize, oldBytes } = measureHeap();
    // Set each time, because V8 puts it back to 2 whenever a thread starts.
    setV8Flags({ "semi-space-growth-factor": isBusy || youngSize < QUIET_YOUNG_BYTES ? 2 : 1 });
    this.leastBytes = Math.min(this.leastBytes, oldBytes);
    if (isBusy) return;
    // The C library would otherwise keep the memory from a burst of reads or a stall for ever.
    if (++this.quietReviews % REVIEWS_PER_RELEASE === 0)
      loadAddon<MemoryPart>().releaseFreeMemory();
    if (!this.isCollecting && oldBytes > this.leastBytes * (1 + QUIET_GROWTH)) await this.collect();
  }

  private async collect(): Promise<void> {
    this.isCollecting = true;
    await collectInSteps();
    this.isCollecting = false;
    this.leastBytes = measureHeap().oldBytes;
  }
}

/** Buffers count as old generation. A quiet server has few short-lived buffers. */
function measureHeap(): { youngSize: number; oldBytes: number } {
  const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space");
  const { used_heap_size, external_memory } = getHeapStatistics();
  return {
    youngSize: young?.space_size ?? 0,
    oldBytes: used_heap_size - (young?.space_used_size ?? 0) + external_memory,
  };
}

/** Measuring is Node's only way to ask for a full collection that does not stop the event loop. */
function collectInSteps(): Promise<unknown> {
  // Node would print that this function is experimental.
  // eslint-disable-next-line @typescript-eslint/unbound-method
  const { emitWarning } = process;
  process.emitWarning = () => undefined;
  try {
    return measureMemory({ execution: "eager" });
  } finally {
    process.emitWarning = emitWarning;
  }
}

function loadMeter(): () => number {
  let [usage, timeMs] = [process.cpuUsage(), performance.now()];
  return () => {
    const { user, system } = process.cpuUsage(usage);
    const load = (user + system) / 1000 / (performance.now() - timeMs);
    [usage, timeMs] = [process.cpuUsage(), performance.now()];
    return load;
  };
}
