// Samples a point for one item. A point publishes each reading, so nothing is polled: a reading
// that comes too soon waits for the end of the sampling interval.
import type { DataType, NumericRange } from "node-opcua";
import type { Owner } from "../../common/owner.js";
import type { Reading } from "../../common/reading.js";
import { sampleTime } from "../../common/samples.js";
import { TICKS_PER_MS, type Ticks } from "../../common/time.js";
import type { Unsubscribe } from "../../common/topic.js";
import { readingAt, type PointValue, type SampleRun } from "../../tags/point.js";
import type { BoundVariable } from "../binding.js";
import { dataValueOf } from "../encoding/values.js";
import { partOf } from "../services/index-range.js";
import type { ChangeFilter } from "./change-filter.js";
import type { Relays } from "./relays.js";

/** The sample clock is steered by up to 500 ppm, which must not make every second reading too early. */
const TOLERANCE = 0.001;
/** How long a held reading waits past its due time, in case a newer reading is about to arrive. */
const MOST_GRACE_MS = 20;

export interface Sampling {
  readonly variable: BoundVariable;
  readonly intervalMs: number;
  readonly range: NumericRange;
}

export class Sampler {
  /** In ticks. */
  private readonly interval: number;
  /** The source time from which the next sample may be taken. */
  private due: Ticks;
  /** The latest reading, if it came too soon. */
  private held: Reading<PointValue> | undefined;
  private heldTimer: NodeJS.Timeout | undefined;
  private readonly dataType: DataType;
  private readonly range: NumericRange | undefined;
  private readonly listeners: Unsubscribe[];

  constructor(
    private readonly sampling: Sampling,
    private readonly filter: ChangeFilter,
    private readonly tools: { readonly owner: Owner; readonly relays: Relays },
  ) {
    const { point } = sampling.variable;
    const { relays } = tools;
    this.interval = Math.round(sampling.intervalMs * TICKS_PER_MS);
    this.dataType = sampling.variable.dataType;
    this.range = sampling.range.isDefined() ? sampling.range : undefined;
    this.listeners = [
      relays.listen(point.changes, (reading) => this.offer(reading)),
      relays.listen(point.runs, (run) => this.offerRun(run)),
      relays.listen(point.semanticChanges, () => this.noteNewMeaning()),
    ];
    this.due = point.reading.time;
    this.sample(point.reading, this.due);
  }

  stop(): void {
    this.cancelHeld();
    for (const unsubscribe of this.listeners.splice(0)) unsubscribe();
  }

  /**
   * A line or output may not change for days, so resend its value with the SemanticsChanged bit.
   */
  private noteNewMeaning(): void {
    const { point } = this.sampling.variable;
    this.filter.flag();
    // A block is rescaled with no notification, so refetch the held one, which has the old scale.
    if (this.held && point.type === "FloatArray") {
      queueMicrotask(() => (this.held &&= point.reading));
    }
    if (!point.isStepped) return;
    // Deferred, because a value in the new scale may be about to follow.
    queueMicrotask(
      this.tools.owner.guard(() => {
        if (this.listeners.length > 0 && this.filter.isFlagged) this.offer(point.reading);
      }),
    );
  }

  private offer(reading: Reading<PointValue>): void {
    if (this.interval === 0) {
      this.pass(reading);
      return;
    }
    const early = Number(this.due - reading.time);
    const hasClockSteppedBack = early > 2 * this.interval;
    if (early > this.interval * TOLERANCE && !hasClockSteppedBack) {
      this.hold(reading, Math.min(early, this.interval) / TICKS_PER_MS);
      return;
    }
    // While readings come faster than they are sampled, lateness must not add up.
    const keepsPace = this.held !== undefined && early < 0 && -early < this.interval;
    this.sample(reading, keepsPace ? this.due : reading.time);
  }

  private offerRun(run: SampleRun): void {
    const { block } = run;
    const spacing = block.pacing.period * block.stride;
    if (this.interval <= spacing * (1 + TOLERANCE)) {
      this.flushHeld();
      this.filter.offerRun(run);
      return;
    }
    const start = sampleTime(block, 0);
    const offset = Number(this.due - start);
    const isAfterBreak = offset < -spacing || offset > 2 * this.interval;
    if (isAfterBreak) this.due = start;
    for (;;) {
      const nearest = Math.max(0, Math.round(Number(this.due - start) / spacing));
      if (nearest >= block.codes.length) return;
      this.sample(readingAt(run, nearest), this.due);
    }
  }

  private hold(reading: Reading<PointValue>, waitMs: number): void {
    this.held = reading;
    const graceMs = Math.min(MOST_GRACE_MS, this.sampling.intervalMs / 4);
    this.heldTimer ??= setTimeout(
      this.tools.owner.guard(() => this.flushHeld()),
      waitMs + graceMs,
    );
  }

  private flushHeld(): void {
    if (this.held) this.sample(this.held, this.due);
  }

  private cancelHeld(): void {
    clearTimeout(this.heldTimer);
    this.heldTimer = undefined;
    this.held = undefined;
  }

  /** `at` is the time from which the next interval counts. */
  private sample(reading: Reading<PointValue>, at: Ticks): void {
    this.cancelHeld();
    this.due = at + BigInt(this.interval);
    this.pass(reading);
  }

  private pass(reading: Reading<PointValue>): void {
    const { dataType, range } = this;
    this.filter.offer(range ? partOfReading(reading, dataType, range) : reading, dataType);
  }
}

function partOfReading(
  whole: Reading<PointValue>,
  dataType: DataType,
  range: NumericRange,
): Reading<PointValue> {
  const { value, statusCode } = partOf(dataValueOf(whole, dataType), range);
  return { value: value.value as PointValue | null, quality: statusCode.value, time: whole.time };
}
