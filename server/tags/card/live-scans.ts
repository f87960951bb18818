// Gathers the live intervals of a card's inputs. They end in different deliveries, or several in one.
import { TICKS_PER_SECOND, type SteadyTime } from "../../common/time.js";
import { Topic } from "../../common/topic.js";
import type { Converter } from "../../signals/conversion.js";
import { summarisedAnew, type LiveSummary } from "../../signals/live.js";

/** One live interval of every input that is being converted. */
export interface LiveScan {
  /**
   * By input. The last summary is this interval; any earlier one has a sample from a partial scan.
   */
  readonly summaries: ReadonlyMap<number, readonly LiveSummary[]>;
  /** When its last sample was taken. */
  readonly end: SteadyTime;
  /**
   * The time since the previous interval ended, or since the first sample after an interruption.
   */
  readonly seconds: number;
}

interface Queue {
  waiting: LiveSummary[];
  /** How many samples have been handed on. */
  position: number;
}

export class LiveScans {
  /** Undefined is an interruption: samples are missing, and the inputs' points say why. */
  readonly changes = new Topic<LiveScan | undefined>();
  latest: LiveScan | undefined;
  private readonly queues = new Map<number, Queue>();

  /** Begins a run of these inputs, or ends one if there are none. */
  expect(inputs: readonly number[]): void {
    this.release();
    this.queues.clear();
    for (const input of inputs) this.queues.set(input, { waiting: [], position: 0 });
    this.interrupt();
  }

  /** Reports an interruption of a run that may continue. */
  interrupt(): void {
    this.latest = undefined;
    this.changes.publish(undefined);
  }

  add(input: number, summary: LiveSummary): void {
    this.queues.get(input)?.waiting.push(summary);
  }

  /** Publishes each interval that all the inputs have completed. */
  release(): void {
    for (let summaries; (summaries = this.takeInterval());) {
      const all = [...summaries.values()].flat();
      const end = Math.max(...all.map(({ lastSteadyTime }) => lastSteadyTime));
      const start = this.latest?.end ?? Math.min(...all.map(({ steadyTime }) => steadyTime));
      this.latest = { summaries, end, seconds: Math.max(end - start, 0) / TICKS_PER_SECOND };
      this.changes.publish(this.latest);
    }
  }

  /** Converts the input's waiting and latest values, so that none stays in the old scale. */
  rescale(input: number, converter: Converter): void {
    const anew = (all: readonly LiveSummary[]) => all.map((old) => summarisedAnew(old, converter));
    const [queue, last] = [this.queues.get(input), this.latest?.summaries.get(input)];
    if (queue) queue.waiting = anew(queue.waiting);
    if (!this.latest || !last) return;
    const summaries = new Map(this.latest.summaries).set(input, anew(last));
    this.latest = { ...this.latest, summaries };
  }

  /** An interval that was ended in mid-scan leaves the inputs one sample apart, and no more. */
  private takeInterval(): Map<number, LiveSummary[]> | undefined {
    if (this.queues.size === 0) return undefined;
    for (const { waiting } of this.queues.values()) if (waiting.length === 0) return undefined;
    const queues = [...this.queues];
    const furthest = Math.max(...queues.map(([, queue]) => positionAfter(queue, 1)));
    const counts = queues.map(
      ([, queue]) =>
        queue.waiting.findIndex((_, at) => positionAfter(queue, at + 1) >= furthest - 1) + 1,
    );
    if (counts.includes(0)) return undefined;
    const taken = new Map<number, LiveSummary[]>();
    queues.forEach(([input, queue], at) => {
      const count = counts[at] ?? 0;
      queue.position = positionAfter(queue, count);
      taken.set(input, queue.waiting.splice(0, count));
    });
    return taken;
  }
}

function positionAfter({ position, waiting }: Queue, count: number): number {
  let after = position;
  for (let at = 0; at < count; at++) after += waiting[at]?.block.length ?? 0;
  return after;
}
