import { isBad, Quality } from "../common/quality.js";
import type { Reading } from "../common/reading.js";
import type { Actor, Role } from "../common/roles.js";
import { sampleTime, type CodeBlock } from "../common/samples.js";
import { now, type Ticks } from "../common/time.js";
import { Topic } from "../common/topic.js";
import type { Thinning } from "../history/history.js";
import type { Converter } from "../signals/conversion.js";

interface ValueOfType {
  Boolean: boolean;
  Int32: number;
  Double: number;
  String: string;
  DateTime: Ticks;
  FloatArray: Float32Array;
}
export type PointType = keyof ValueOfType;
export type ValueOf<Type extends PointType> = ValueOfType[Type];
export type PointValue = ValueOf<PointType>;

export type Range = readonly [low: number, high: number];

/** What the settings or the gain say about a point. The rest of its meaning is in the nodeset. */
export interface Semantics {
  /** The user's name for the signal. */
  readonly label?: string;
  readonly unit?: string;
  readonly range?: Range;
  readonly instrumentRange?: Range;
  readonly states?: readonly [whenFalse: string, whenTrue: string];
}

export interface PointOptions<Type extends PointType> {
  /** Without one, the point is Bad_WaitingForInitialData until it is set. */
  readonly initial?: ValueOf<Type>;
  readonly semantics?: Semantics;
  /** `values`: each reading is stored under the point's path. `samples`: its input's blocks are. */
  readonly history?: "values" | "samples";
  /** Marks a live value, and says how a minute of them becomes one value when they are old. */
  readonly thinning?: Thinning;
  /** Makes the point writable. `apply` resolves once the card has the value, or throws a Refusal. */
  readonly write?: {
    readonly role: Role;
    apply(value: ValueOf<Type>, actor: Actor): Promise<void> | void;
  };
}

/** Consecutive samples of one input, still as codes, and the way to read them. */
export interface SampleRun {
  readonly block: CodeBlock;
  readonly converter: Converter;
}

export function readingAt({ block, converter }: SampleRun, index: number): Reading<number> {
  const code = block.codes[index] ?? 0;
  const quality = converter.quality(code);
  const value = isBad(quality) ? null : converter.value(code);
  return { value, quality, time: sampleTime(block, index) };
}

/** One live variable, as OPC UA and the console both see it. Its path is its NodeId. */
export class Point<Type extends PointType = PointType> {
  readonly changes = new Topic<Reading<PointValue>>();
  /** An input's samples come here in runs, in place of a change for each. */
  readonly runs = new Topic<SampleRun>();
  readonly semanticChanges = new Topic<Semantics>();
  private latest: Reading<ValueOf<Type>>;
  private meaning: Semantics;

  constructor(
    readonly path: string,
    readonly type: Type,
    readonly options: PointOptions<Type>,
  ) {
    const value = options.initial ?? null;
    this.latest = {
      value,
      quality: value === null ? Quality.waitingForData : Quality.good,
      time: now(),
    };
    this.meaning = options.semantics ?? {};
  }

  get reading(): Reading<ValueOf<Type>> {
    return this.latest;
  }

  get semantics(): Semantics {
    return this.meaning;
  }

  /** A line or an output holds its value until it changes. A measurement lies on a curve. */
  get isStepped(): boolean {
    return this.options.history === "values" && !this.options.thinning;
  }

  /** Reports a new reading, even if it repeats the last: a repeated measurement is still one. */
  publish(reading: Reading<ValueOf<Type>>): void {
    this.latest = isBad(reading.quality) ? { ...reading, value: null } : reading;
    this.changes.publish(this.latest);
  }

  publishRun(this: Point<"Double">, run: SampleRun): void {
    this.latest = readingAt(run, run.block.codes.length - 1);
    this.runs.publish(run);
  }

  /** Reports a Good state, unless that is what the point already shows. */
  set(value: ValueOf<Type>, time?: Ticks): void {
    if (this.latest.quality === Quality.good && Object.is(this.latest.value, value)) return;
    this.publish({ value, quality: Quality.good, time: time ?? now() });
  }

  /** Reports that there is no value, and why. */
  setBad(quality: Quality, time?: Ticks): void {
    if (this.latest.quality === quality) return;
    this.publish({ value: null, quality, time: time ?? now() });
  }

  describe(changes: Semantics): void {
    const updated = { ...this.meaning, ...changes };
    if (JSON.stringify(updated) === JSON.stringify(this.meaning)) return;
    this.meaning = updated;
    this.semanticChanges.publish(updated);
  }
}
