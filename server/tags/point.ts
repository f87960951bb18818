import { isDeepStrictEqual } from "node:util";
import { isBad, Quality } from "../common/quality.js";
import type { Reading } from "../common/reading.js";
import type { Actor, Role } from "../common/roles.js";
import { sampleTime, type CodeBlock } from "../common/samples.js";
import { isFarAhead, lastClockOffset, now, type SteadyTime, type Ticks } from "../common/time.js";
import { Topic } from "../common/topic.js";
import type { Thinning } from "../history/history.js";
import type { TrendSource } from "../history/trend.js";
import type { Converter } from "../signals/conversion.js";
import { isWithin, joinPath, nameOf, parentOf } from "./path.js";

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
  /** The user's description, in place of the nodeset's. */
  readonly description?: string;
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
  /** The name under which its history is read, if that is not its path. */
  readonly series?: string;
  /** For an array, which stores nothing: its history is the samples of this series, in blocks. */
  readonly blocksOf?: string;
  /** Its history is this card's captures: its input's waveforms, or with no input their numbers. */
  readonly capturesOf?: string;
  /** The name under which its values are stored, if that is not its path. */
  readonly storedAs?: string;
  /** Marks a live value, and says how a minute of them becomes one value when they are old. */
  readonly thinning?: Thinning;
  /** For a state whose changes may be queued. Resolves once those up to `time` have been published. */
  readonly catchUp?: (time: SteadyTime) => Promise<void>;
  /** Makes the point writable. `apply` resolves once the card has the value, or throws a Refusal. */
  readonly write?: {
    readonly role: Role;
    /** Clients repeat it all the time, so the audit trail counts it and does not record each one. */
    readonly isHeartbeat?: () => boolean;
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

/** Bad_NodeIdUnknown: the last reading of a point that has been removed. */
export const REMOVED: Quality = 0x80340000;

/** Where a point's values are measured or put out. */
export interface Origin {
  readonly card?: string;
  /** The number of an analog input. */
  readonly input?: number;
}

/** The points of one group that have these names are views of one signal. */
const SIGNAL_PARTS = ["Value", "Sample", "Min", "Max", "Rms", "Block", "Code", "Target"] as const;
export type SignalPart = (typeof SIGNAL_PARTS)[number];

/** What a point needs to know of the registry that holds it. */
export interface Surroundings {
  readonly points: ReadonlyMap<string, Point>;
  readonly labels: ReadonlyMap<string, string>;
  readonly renames: Topic<string>;
  originOf(path: string): Origin;
  parentOf(path: string): string;
  tagOf(path: string): string | undefined;
}

const MEANING_OF_VALUE = ["unit", "range", "instrumentRange", "states"] as const;
const STORABLE_TYPES: readonly PointType[] = ["Boolean", "Int32", "Double"];

/** One live variable, as OPC UA and the console both see it. Its path is its NodeId. */
export class Point<Type extends PointType = PointType> {
  readonly changes = new Topic<Reading<PointValue>>();
  /** The same readings as they were measured, for history: a late one keeps its own quality. */
  readonly measurements = new Topic<Reading<PointValue>>();
  /** An input's samples come here in runs, in place of a change for each. */
  readonly runs = new Topic<SampleRun>();
  /** For history: times from which the value is unknown, although no reading says so. */
  readonly gaps = new Topic<Ticks>();
  /** Changes of its unit, ranges or states. The registry reports a new label or description. */
  readonly semanticChanges = new Topic<Semantics>();
  readonly card: string | undefined;
  readonly input: number | undefined;
  /** The group that this point is a part of, such as `Card0.AI.01`, or else its own path. */
  readonly signalPath: string;
  private latest: Reading<ValueOf<Type>>;
  private latestSteadyTime: SteadyTime | undefined;
  private clockOffset: Ticks;
  private meaning: Semantics;
  private isLate = false;

  constructor(
    readonly path: string,
    readonly type: Type,
    readonly options: PointOptions<Type>,
    private readonly surroundings?: Surroundings,
  ) {
    if (options.history && !STORABLE_TYPES.includes(type)) {
      throw new Error(`${path} cannot have history: only numbers and Booleans are stored`);
    }
    ({ card: this.card, input: this.input } = surroundings?.originOf(path) ?? {});
    const parent = surroundings?.parentOf(path) ?? parentOf(path);
    const isPart = SIGNAL_PARTS.some((part) => part === nameOf(path)) && parent !== "";
    this.signalPath = isPart ? parent : path;
    const value = options.initial ?? null;
    this.latest = {
      value,
      quality: value === null ? Quality.waitingForData : Quality.good,
      time: now(),
    };
    this.clockOffset = lastClockOffset();
    this.meaning = options.semantics ?? {};
  }

  get reading(): Reading<ValueOf<Type>> {
    const { latest } = this;
    const isOutOfDate = this.isLate && latest.quality === Quality.good;
    return isOutOfDate ? { ...latest, quality: Quality.lastUsable } : latest;
  }

  /** When the reading was taken, by the monotonic clock. */
  get steadyTime(): SteadyTime {
    return this.latestSteadyTime ?? Number(this.latest.time - this.clockOffset);
  }

  get semantics(): Semantics {
    return this.meaning;
  }

  /** For a tag and the variables below it: the card's point that it shows now. */
  get source(): Point | undefined {
    return undefined;
  }

  /** The tag of the signal that this point belongs to, if that has one. */
  get tag(): string | undefined {
    return this.surroundings?.tagOf((this.source ?? this).path);
  }

  /** Whether it is a tag or a variable below one, and not a point of a card or of the server. */
  get isOfTag(): boolean {
    const { tag, path } = this;
    return tag !== undefined && isWithin(path, tag);
  }

  /** The name under which its history is read. */
  get series(): string {
    return this.options.series ?? this.path;
  }

  /** The user's name for the signal, if it has one. All parts of a signal share it. */
  get signalLabel(): string | undefined {
    return this.meaning.label ?? this.surroundings?.labels.get(this.signalPath);
  }

  /** A unique name, in the user's words if there are any: `Zone 1 top Min`. */
  get displayName(): string {
    const groupLabel = this.surroundings?.labels.get(parentOf(this.path));
    return this.meaning.label ?? (groupLabel ? `${groupLabel} ${nameOf(this.path)}` : this.path);
  }

  get isRemoved(): boolean {
    return this.latest.quality === REMOVED;
  }

  isPart(part: SignalPart): boolean {
    return this.sibling(part) === this;
  }

  /** Another part of the same signal. A point that stands alone is its own `Value`. */
  sibling(part: SignalPart): Point | undefined {
    if (this.signalPath === this.path) return part === "Value" ? this : undefined;
    return this.surroundings?.points.get(joinPath(this.signalPath, part));
  }

  /** A line or an output holds its value until it changes. A measurement is interpolated. */
  get isStepped(): boolean {
    return this.options.history === "values" && !this.options.thinning;
  }

  /** A signal's Min and Max are kept longer than its samples, and then replace them in a trend. */
  get trendSource(): TrendSource {
    const [min, max] = [this.sibling("Min")?.path, this.sibling("Max")?.path];
    const extremes = this.options.history === "samples" && min && max ? { min, max } : undefined;
    return { series: this.series, isStepped: this.isStepped, unit: this.meaning.unit, extremes };
  }

  /**
   * Reports a new reading, even if it equals the last: each measurement counts. Give `steadyTime`
   * if the system clock may have jumped since the reading was timestamped.
   */
  publish(reading: Reading<ValueOf<Type>>, steadyTime?: SteadyTime): void {
    if (this.isRemoved) return;
    this.latestSteadyTime = steadyTime;
    this.clockOffset = lastClockOffset();
    this.latest = isBad(reading.quality) ? { ...reading, value: null } : reading;
    this.measurements.publish(this.latest);
    this.changes.publish(this.reading);
  }

  /** Republishes the latest reading in a new scale. It is no measurement, so it is not stored. */
  restate(reading: Reading<ValueOf<Type>>, manner?: "silently"): void {
    if (this.isRemoved) return;
    this.latest = isBad(reading.quality) ? { ...reading, value: null } : reading;
    if (manner !== "silently") this.changes.publish(this.reading);
  }

  publishRun(this: Point<"Double">, run: SampleRun): void {
    if (this.isRemoved) return;
    this.latest = readingAt(run, run.block.codes.length - 1);
    this.clockOffset = lastClockOffset();
    this.runs.publish(run);
  }

  /** Reports a Good state, unless that is what the point already holds. */
  set(value: ValueOf<Type>, time?: Ticks): void {
    if (this.latest.quality === Quality.good && Object.is(this.latest.value, value)) return;
    this.publishState({ value, quality: Quality.good, time: time ?? now() });
  }

  /** Reports that there is no value, and why. */
  setBad(quality: Quality, time?: Ticks): void {
    if (this.latest.quality === quality) return;
    this.publishState({ value: null, quality, time: time ?? now() });
  }

  /**
   * For a reading that is no measurement. The card timestamps some and the server others. So a
   * reading that is older than the last is moved just after it, unless the system clock has jumped.
   */
  publishState(reading: Reading<ValueOf<Type>>, steadyTime?: SteadyTime): void {
    const { latest } = this;
    const isOutOfOrder =
      reading.time < latest.time &&
      !isFarAhead(latest.time) &&
      this.clockOffset === lastClockOffset();
    // Two Bad readings share a time, which leaves the next tick free for a sample.
    const step = isBad(latest.quality) && isBad(reading.quality) ? 0n : 1n;
    if (!isOutOfOrder) {
      this.publish(reading, steadyTime);
      return;
    }
    // Formulas use the original time, which the lines of one word share.
    const instant = steadyTime ?? Number(reading.time - this.clockOffset);
    this.publish({ ...reading, time: latest.time + step }, instant);
  }

  /** While values arrive late, a Good value is not current, so it reads as Uncertain. */
  setLate(isLate: boolean): void {
    const before = this.reading.quality;
    this.isLate = isLate;
    // A subscriber would read a change of Sample as an interruption, and of Block as new samples.
    const carriesSamples =
      this.options.history === "samples" || this.options.blocksOf !== undefined;
    if (this.reading.quality !== before && !carriesSamples) this.changes.publish(this.reading);
  }

  /** For the registry: publishes the last reading, after which the point reports nothing. */
  retire(time: Ticks): void {
    // A sample's time comes from the card's clock, which may be a little ahead of the system's.
    this.setBad(REMOVED, time > this.latest.time ? time : this.latest.time + 1n);
  }

  describe(changes: Semantics): void {
    if (this.isRemoved) return;
    const before = this.meaning;
    const after = (this.meaning = { ...before, ...changes });
    const differs = (key: keyof Semantics) => !isDeepStrictEqual(before[key], after[key]);
    if (differs("label") || differs("description")) this.surroundings?.renames.publish(this.path);
    if (MEANING_OF_VALUE.some(differs)) this.semanticChanges.publish(after);
  }
}
