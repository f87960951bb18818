import { isDeepStrictEqual } from "node:util";
import { isBad, Quality } from "../../common/quality.js";
import { sampleTime, type CodeBlock } from "../../common/samples.js";
import type { Ticks } from "../../common/time.js";
import { junctionInputOf, type InputSettings } from "../../config/schema/inputs.js";
import { conversionFor, converterFor, type Converter } from "../../signals/conversion.js";
import { LiveSummariser, type LiveSummary } from "../../signals/live.js";
import { readingAt, type Point } from "../point.js";
import type { Scope } from "../registry.js";

const FIGURES = ["value", "min", "max", "rms"] as const;

/** The points of one analog input, fed with its blocks of codes. */
export class AnalogInput {
  private readonly sample: Point<"Double">;
  private readonly block: Point<"FloatArray">;
  private readonly code: Point<"Int32">;
  private readonly live: Record<(typeof FIGURES)[number], Point<"Double">>;
  private readonly converters = new Map<number, Converter>();
  private summariser = new LiveSummariser(1);
  /** The latest samples, until the input turns Bad. */
  private lastBlock: CodeBlock | undefined;
  /** Whether the live values come from an interval, and are not the Bad mark of an interruption. */
  private hasSummary = false;
  private current: InputSettings | undefined;

  constructor(
    private readonly scope: Scope,
    settings: InputSettings | undefined,
    private readonly bits: 12 | 16,
    private readonly onSummary: (summary: LiveSummary) => void = () => undefined,
  ) {
    const history = "values";
    this.live = {
      value: scope.point("Value", "Double", { history, thinning: "mean" }),
      min: scope.point("Min", "Double", { history, thinning: "min" }),
      max: scope.point("Max", "Double", { history, thinning: "max" }),
      rms: scope.point("Rms", "Double", { history, thinning: "rms" }),
    };
    this.sample = scope.point("Sample", "Double", { history: "samples" });
    this.block = scope.point("Block", "FloatArray", { blocksOf: this.sample.series });
    this.code = scope.point("Code", "Int32");
    this.configure(settings);
  }

  get quality(): Quality {
    return this.sample.reading.quality;
  }

  get settings(): InputSettings | undefined {
    return this.current;
  }

  get latestBlock(): CodeBlock | undefined {
    return this.lastBlock;
  }

  get isBetweenIntervals(): boolean {
    return this.summariser.isBetweenIntervals;
  }

  /** Returns true if the input's scale has changed. If so, call `rescale`. */
  configure(settings: InputSettings | undefined): boolean {
    const meaningOf = (of: InputSettings | undefined) => [
      conversionFor(of, this.bits, 1),
      junctionInputOf(of),
    ];
    const isRescaled = !isDeepStrictEqual(meaningOf(this.current), meaningOf(settings));
    this.current = settings;
    if (isRescaled) this.converters.clear();
    const { name: label, description } = settings ?? {};
    this.scope.rename(label, description);
    // HMIs list the Value tag without its parent, so it carries the signal's name too.
    this.live.value.describe({ label, description });
    return isRescaled;
  }

  /** Converts the current values to the new scale, since the next value may be minutes away. */
  rescale(converter: Converter): void {
    const { lastBlock: block } = this;
    if (!block) return;
    this.sample.restate(readingAt({ block, converter }, block.codes.length - 1), "silently");
    const summary = this.summariser.rescale(converter);
    if (!summary || !this.hasSummary) return;
    const { quality, time } = summary;
    for (const figure of FIGURES) {
      const point = this.live[figure];
      point.restate({ value: summary[figure], quality, time: point.reading.time + 1n });
    }
    // Silently, because subscribers have already received these samples.
    this.block.restate({ value: summary.block, quality, time }, "silently");
  }

  /** `junction` is the measured cold junction in °C, for a thermocouple that has one. */
  converterAt(gain: number, junction = NaN): Converter {
    const known = this.converters.get(gain);
    const plain = known ?? converterFor(conversionFor(this.settings, this.bits, gain));
    const converter = plain.withJunction(junction);
    this.converters.set(gain, converter);
    return converter;
  }

  describeRanges(gain: number): void {
    const { conversion, euRange, instrumentRange } = this.converterAt(gain);
    const { unit } = conversion;
    const range = this.settings?.range ?? euRange;
    const { value, min, max, rms } = this.live;
    for (const point of [value, min, max, this.sample, this.block]) {
      point.describe({ unit, range, instrumentRange });
    }
    rms.describe({ unit, range: magnitudes(range), instrumentRange: magnitudes(instrumentRange) });
  }

  beginRun(samplesPerInterval: number): void {
    this.summariser = new LiveSummariser(samplesPerInterval);
  }

  resizeIntervals(samplesPerInterval: number): void {
    this.summariser.samples = samplesPerInterval;
  }

  take(block: CodeBlock, converter: Converter): void {
    this.lastBlock = block;
    this.sample.publishRun({ block, converter });
    for (const summary of this.summariser.add(block, converter)) this.publish(summary);
    const last = block.codes.length - 1;
    const code = block.codes[last] ?? 0;
    const ofSample = converter.quality(code);
    // The converter's code is valid even when the sensor behind it has failed.
    const quality = isBad(ofSample) ? Quality.good : ofSample;
    this.code.publish({ value: code, quality, time: sampleTime(block, last) });
  }

  /** Ends the live interval now. */
  flush(): void {
    for (const summary of this.summariser.flush()) this.publish(summary);
  }

  setBad(quality: Quality, time: Ticks): void {
    this.flush();
    this.lastBlock = undefined;
    this.hasSummary = false;
    for (const point of this.points) point.setBad(quality, time);
  }

  /** After a jump of the system clock, marks a gap so that history does not join the two sides. */
  noteClockStep(): void {
    this.flush();
    for (const point of this.points) point.gaps.publish(this.sample.reading.time + 1n);
  }

  /** Timestamped just after the last sample, since later samples may be on their way. */
  setSilent(): void {
    this.setBad(Quality.outOfService, this.sample.reading.time + 1n);
  }

  setLate(isLate: boolean): void {
    for (const point of this.points) point.setLate(isLate);
  }

  private get points(): Point[] {
    return [...Object.values(this.live), this.sample, this.block, this.code];
  }

  private publish(summary: LiveSummary): void {
    const { quality, time, steadyTime } = summary;
    this.hasSummary = true;
    for (const figure of FIGURES) {
      this.live[figure].publish({ value: summary[figure], quality, time }, steadyTime);
    }
    this.block.publish({ value: summary.block, quality, time });
    this.onSummary(summary);
  }
}

function magnitudes([low, high]: readonly [number, number]): [number, number] {
  const ends = [Math.abs(low), Math.abs(high)];
  return [low * high <= 0 ? 0 : Math.min(...ends), Math.max(...ends)];
}
