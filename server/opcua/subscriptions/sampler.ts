// Decides which of a point's readings a monitored item reports: its sampling interval, trigger and
// deadband (Part 4 7.22.2, Part 8 7.2).
import type { Reading } from "../../common/reading.js";
import { TICKS_PER_MS, type Ticks } from "../../common/time.js";
import type { Unsubscribe } from "../../common/topic.js";
import { readingAt, type Point, type PointValue, type SampleRun } from "../../tags/point.js";
import { SEMANTICS_CHANGED, type Entry } from "./queue.js";

export interface Sampling {
  readonly intervalMs: number;
  readonly trigger: "status" | "value" | "timestamp";
  readonly deadband?: { readonly size: number; readonly isPercent: boolean };
  /** Cuts a reading down to the part that the item watches. */
  readonly select?: (reading: Reading<PointValue>) => Reading<PointValue>;
}

// The sample clock is steered by up to 500 ppm, which must not make every second reading too early.
const INTERVAL_TOLERANCE = 0.999;

export class Sampler {
  private lastReported?: Reading<PointValue>;
  private lastSampled?: Ticks;
  private heldTimer?: NodeJS.Timeout;
  private flags = 0;
  private readonly subscriptions: Unsubscribe[];

  constructor(
    private readonly point: Point,
    public sampling: Sampling,
    private readonly report: (entry: Entry) => void,
  ) {
    this.subscriptions = [
      point.changes.subscribe((reading) => this.offer(reading)),
      point.runs.subscribe((run) => this.offerRun(run)),
      point.semanticChanges.subscribe(() => (this.flags = SEMANTICS_CHANGED)),
    ];
    this.reportCurrent();
  }

  reportCurrent(): void {
    this.accept(this.watchedPart(this.point.reading));
  }

  stop(): void {
    this.cancelHeld();
    for (const unsubscribe of this.subscriptions) unsubscribe();
  }

  private offer(reading: Reading<PointValue>): void {
    if (this.isDue(reading.time)) this.sample(reading);
    else this.holdLatest();
  }

  private offerRun(run: SampleRun): void {
    const { length } = run.block.codes;
    const { intervalMs, trigger, deadband } = this.sampling;
    if (intervalMs === 0 && trigger === "timestamp" && !deadband) {
      this.lastReported = this.point.reading;
      this.report({ run, from: 0, to: length, flags: this.takeFlags(), arrived: Date.now() });
      return;
    }
    const sampleTicks = run.block.pacing.period * run.block.stride;
    const step = Math.max(1, Math.floor(this.intervalTicks() / sampleTicks / 16));
    for (let index = 0; index < length; index += step) {
      const reading = readingAt(run, index);
      if (this.isDue(reading.time)) this.sample(reading);
    }
  }

  private intervalTicks(): number {
    return this.sampling.intervalMs * TICKS_PER_MS;
  }

  private isDue(time: Ticks): boolean {
    if (this.lastSampled === undefined) return true;
    // Far in the past means that the clock has stepped back.
    return Math.abs(Number(time - this.lastSampled)) >= this.intervalTicks() * INTERVAL_TOLERANCE;
  }

  /** A reading that came too soon is reported when the interval is over, unless another is. */
  private holdLatest(): void {
    this.heldTimer ??= setTimeout(() => this.sample(this.point.reading), this.sampling.intervalMs);
  }

  private cancelHeld(): void {
    clearTimeout(this.heldTimer);
    this.heldTimer = undefined;
  }

  private watchedPart(reading: Reading<PointValue>): Reading<PointValue> {
    return this.sampling.select?.(reading) ?? reading;
  }

  private sample(whole: Reading<PointValue>): void {
    const reading = this.watchedPart(whole);
    this.cancelHeld();
    this.lastSampled = reading.time;
    if (this.flags !== 0 || this.isNews(reading)) this.accept(reading);
  }

  private accept(reading: Reading<PointValue>): void {
    this.lastReported = reading;
    this.report({ reading, flags: this.takeFlags(), arrived: Date.now() });
  }

  private takeFlags(): number {
    const { flags } = this;
    this.flags = 0;
    return flags;
  }

  private isNews(reading: Reading<PointValue>): boolean {
    const last = this.lastReported;
    const { trigger, deadband } = this.sampling;
    if (last?.quality !== reading.quality) return true;
    if (trigger === "status") return false;
    if (trigger === "timestamp" && !deadband && last.time !== reading.time) return true;
    return differs(last.value, reading.value, this.deadbandWidth());
  }

  private deadbandWidth(): number {
    const { size = 0, isPercent = false } = this.sampling.deadband ?? {};
    if (!isPercent) return size;
    const [low, high] = this.point.semantics.range ?? [0, 0];
    return (size / 100) * Math.abs(high - low);
  }
}

function differs(before: PointValue | null, after: PointValue | null, deadband: number): boolean {
  if (before instanceof Float32Array && after instanceof Float32Array) {
    if (before.length !== after.length) return true;
    return before.some((value, index) => differs(value, after[index] ?? null, deadband));
  }
  if (Object.is(before, after)) return false;
  if (typeof before !== "number" || typeof after !== "number") return true;
  // Written so that a change to or from NaN counts.
  return !(Math.abs(after - before) <= deadband);
}
