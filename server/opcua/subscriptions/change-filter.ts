// Decides which of its samples a data item reports: its trigger and its deadband (Part 4 7.22.2,
// Part 8 7.2).
import { DataType } from "node-opcua";
import { isBad, type Quality } from "../../common/quality.js";
import type { Reading } from "../../common/reading.js";
import { dateMs } from "../../common/time.js";
import { readingAt, type SampleRun } from "../../tags/point.js";
import { EncodedValue, SEMANTICS_CHANGED, type Entry, type Value } from "./entry.js";

export interface Criteria {
  readonly trigger: "status" | "value" | "timestamp";
  /** In the value's unit. A percentage follows the range, so it is asked for each time. */
  readonly deadband?: () => number;
}

export class ChangeFilter {
  criteria: Criteria = { trigger: "value" };
  /** What was reported last. */
  private last: Reading<Value> | undefined;
  private lastType = DataType.Null;
  private flags = 0;

  constructor(private readonly queue: (entry: Entry) => void) {}

  /** The value that was reported last, for a client that asks for it again. */
  get lastEntry(): Entry | undefined {
    return (
      this.last && { reading: this.last, dataType: this.lastType, flags: 0, arrived: dateMs() }
    );
  }

  get lastQuality(): Quality | undefined {
    return this.last?.quality;
  }

  get isFlagged(): boolean {
    return this.flags !== 0;
  }

  /** The next sample is reported, whatever it is. */
  reset(): void {
    this.last = undefined;
  }

  /** Sets status bits on the next sample, which is then reported. */
  flag(bits = SEMANTICS_CHANGED): void {
    this.flags |= bits;
  }

  offer(reading: Reading<Value>, dataType: DataType): void {
    if (this.flags !== 0 || this.isNews(reading)) this.report(reading, dataType);
  }

  report(reading: Reading<Value>, dataType: DataType): void {
    this.last = reading;
    this.lastType = dataType;
    this.queue({ reading, dataType, flags: this.takeFlags(), arrived: dateMs() });
  }

  /** Checks every sample of a run, and reports those that pass as spans. */
  offerRun(run: SampleRun): void {
    const { codes } = run.block;
    if (this.takesRepeats) {
      this.reportSpan(run, 0, codes.length);
      return;
    }
    const { converter } = run;
    const watchesValue = this.criteria.trigger !== "status";
    const width = this.criteria.deadband?.() ?? 0;
    let lastValue = this.last?.value ?? null;
    let lastQuality: Quality | undefined = this.flags ? undefined : this.lastQuality;
    let from = 0;
    for (let index = 0; index < codes.length; index++) {
      const code = codes[index] ?? 0;
      const quality = converter.quality(code);
      const value = isBad(quality) ? null : converter.value(code);
      if (quality !== lastQuality || (watchesValue && differs(lastValue, value, width))) {
        lastValue = value;
        lastQuality = quality;
      } else {
        this.reportSpan(run, from, index);
        from = index + 1;
      }
    }
    this.reportSpan(run, from, codes.length);
  }

  /** Values are compared last, because comparing two equal blocks reads every sample. */
  private isNews(reading: Reading<Value>): boolean {
    const { last } = this;
    if (last?.quality !== reading.quality) return true;
    if (this.takesRepeats && last.time !== reading.time) return true;
    const { trigger, deadband } = this.criteria;
    return trigger !== "status" && differs(last.value, reading.value, deadband?.() ?? 0);
  }

  /** With a deadband, a new timestamp is no change. */
  private get takesRepeats(): boolean {
    return this.criteria.trigger === "timestamp" && !this.criteria.deadband;
  }

  private reportSpan(whole: SampleRun, from: number, to: number): void {
    if (from === to) return;
    this.last = readingAt(whole, to - 1);
    this.lastType = DataType.Double;
    const run = to - from === whole.block.codes.length ? whole : copyOfPart(whole, from, to);
    this.queue({ run, from: 0, to: to - from, flags: this.takeFlags(), arrived: dateMs() });
  }

  private takeFlags(): number {
    const { flags } = this;
    this.flags = 0;
    return flags;
  }
}

/** A few samples must not keep a whole block in memory, which the budget would not count. */
function copyOfPart({ block, converter }: SampleRun, from: number, to: number): SampleRun {
  const first = block.first + from * block.stride;
  return { block: { ...block, first, codes: block.codes.slice(from, to) }, converter };
}

function differs(before: Value | null, after: Value | null, deadband: number): boolean {
  if (typeof before === "number" && typeof after === "number") {
    // Written so that a change to or from NaN counts.
    return !Object.is(before, after) && !(Math.abs(after - before) <= deadband);
  }
  if (before instanceof Float32Array && after instanceof Float32Array) {
    return anyDiffers(before, after, deadband);
  }
  if (before instanceof EncodedValue && after instanceof EncodedValue) {
    return deadband > 0 && before.numbers && after.numbers
      ? anyDiffers(before.numbers, after.numbers, deadband)
      : !before.bytes.equals(after.bytes);
  }
  return before !== after;
}

type Numbers = Float32Array | readonly number[];

function anyDiffers(before: Numbers, after: Numbers, deadband: number): boolean {
  if (before.length !== after.length) return true;
  return before.some((value, index) => differs(value, after[index] ?? null, deadband));
}
