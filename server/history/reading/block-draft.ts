import { isBad, type Quality } from "../../common/quality.js";
import { sampleTime } from "../../common/samples.js";
import type { Converter } from "../../signals/conversion.js";
import type { CodeRun } from "../format/runs.js";
import type { SampleBlock } from "../history.js";
import type { Part } from "./run-parts.js";

/** Under 65,535, the longest array that several client stacks accept unless they are told to. */
export const MOST_SAMPLES_PER_BLOCK = 50_000;
/** A slow input has a run for each sample, and a run costs far more work than a sample. */
const MOST_PARTS_PER_BLOCK = 2000;

/** Each part has its own converter, since a thermocouple's cold junction drifts. */
export interface ScaledPart extends Part<CodeRun> {
  readonly converter: Converter;
}

/** A block that is still growing, in the direction of the read. */
export class BlockDraft {
  count = 0;
  private readonly parts: ScaledPart[] = [];

  constructor(
    readonly quality: Quality,
    private readonly isBackward: boolean,
  ) {}

  get room(): number {
    return this.parts.length < MOST_PARTS_PER_BLOCK ? MOST_SAMPLES_PER_BLOCK - this.count : 0;
  }

  /** Whether the part's samples go on from those here, at the same pace and in the same scale. */
  isContinuedBy(part: Part<CodeRun>): boolean {
    const latest = this.parts.at(-1);
    if (!latest) return true;
    return this.isBackward ? isSequel(part, latest) : isSequel(latest, part);
  }

  add(part: ScaledPart): void {
    this.parts.push(part);
    this.count += part.end - part.start;
  }

  finish(): SampleBlock {
    const { count, quality } = this;
    const parts = this.isBackward ? this.parts.toReversed() : this.parts;
    const [first, last] = [parts[0], parts.at(-1)];
    if (!first || !last) throw new RangeError("A block is never empty");
    return {
      time: sampleTime(first.run, first.start),
      lastTime: sampleTime(last.run, last.end - 1),
      quality,
      count,
      value: isBad(quality) ? null : valuesOf(parts, count),
    };
  }
}

function isSequel({ run: a, end }: Part<CodeRun>, { run: b, start }: Part<CodeRun>): boolean {
  return (
    a.first + end * a.stride === b.first + start * b.stride &&
    a.stride === b.stride &&
    a.pacing.period === b.pacing.period &&
    a.pacing.origin === b.pacing.origin &&
    a.conversionId === b.conversionId
  );
}

function valuesOf(parts: readonly ScaledPart[], count: number): Float32Array {
  const values = new Float32Array(count);
  let at = 0;
  for (const part of parts) {
    const { linear } = part.converter;
    if (linear) fillLine(values, at, part, linear.slope, linear.offset);
    else fillCurve(values, at, part);
    at += part.end - part.start;
  }
  return values;
}

function fillLine(
  values: Float32Array,
  at: number,
  { run: { codes }, start, end }: ScaledPart,
  slope: number,
  offset: number,
): void {
  for (let index = start; index < end; index++) values[at++] = (codes[index] ?? 0) * slope + offset;
}

function fillCurve(values: Float32Array, at: number, part: ScaledPart): void {
  const { run, start, end, converter } = part;
  for (let index = start; index < end; index++)
    values[at++] = converter.value(run.codes[index] ?? 0);
}
