// Stored samples as blocks of one quality and even spacing, made straight from the codes.
import { isBad, Quality } from "../../common/quality.js";
import type { Reading } from "../../common/reading.js";
import type { Ticks } from "../../common/time.js";
import type { Converter } from "../../signals/conversion.js";
import type { Conversions } from "../format/conversions.js";
import { timeIn, type CodeRun, type ValueRun } from "../format/runs.js";
import type { BlockPage, BlockRange, SampleBlock } from "../history.js";
import { BlockDraft } from "./block-draft.js";
import { partsOf, type Part } from "./run-parts.js";
import { EARLIEST, LATEST, type SeriesView } from "./series-view.js";

const SAMPLE_BYTES = Float32Array.BYTES_PER_ELEMENT;
/**
 * The cost of each step, in units of one sample. A page begins no new block after `perPage`, so it
 * occupies the history thread for only a few milliseconds, however small its runs and blocks are.
 */
const Work = { perPage: 200_000, perPart: 50, perBlock: 200, perCurveSample: 2 } as const;

export function blocksOf(view: SeriesView, range: BlockRange, conversions: Conversions): BlockPage {
  const { from = EARLIEST, to = LATEST, newestFirst: isBackward = false } = range;
  const page = new PageBuilder(range, conversions);
  const opening = range.opensWithBound ? openingBound(view, from, to, isBackward) : undefined;
  if (opening) page.addBound(opening);
  for (const part of partsOf(view.tracks, { from, to, isBackward })) {
    if (!page.take(part))
      return { blocks: page.finish(), rest: { ...page.rest, opensWithBound: false } };
  }
  const blocks = page.finish();
  if (!range.findsClosingBound) return { blocks, rest: undefined };
  const closing = isBackward ? view.before(from) : view.atOrAfter(to);
  return { blocks, rest: undefined, closing: closing && blockOfOne(closing) };
}

/** Undefined if an entry lies exactly at the start, since that entry is its own bound. */
function openingBound(view: SeriesView, from: Ticks, to: Ticks, isBackward: boolean) {
  const start = isBackward ? to - 1n : from;
  const inside = isBackward ? view.before(to) : view.atOrAfter(from);
  if (inside?.time === start) return undefined;
  const outside = isBackward ? view.atOrAfter(to) : view.before(from);
  return blockOfOne(outside ?? { time: start, value: null, quality: Quality.boundNotFound });
}

function blockOfOne({ time, value, quality }: Reading<number>): SampleBlock {
  const hasValue = value !== null && !isBad(quality);
  return {
    time,
    lastTime: time,
    quality,
    count: 1,
    value: hasValue ? Float32Array.of(value) : null,
  };
}

class PageBuilder {
  private readonly blocks: SampleBlock[] = [];
  private readonly isBackward: boolean;
  private draft: BlockDraft | undefined;
  private bytesLeft: number;
  private work = 0;
  /** How far the finished blocks have come through the range. */
  private reached: Ticks | undefined;

  constructor(
    private readonly range: BlockRange,
    private readonly conversions: Conversions,
  ) {
    this.isBackward = range.newestFirst ?? false;
    this.bytesLeft = range.bytes;
  }

  get rest(): BlockPage["rest"] {
    const { reached } = this;
    if (reached === undefined) return {};
    return this.isBackward ? { to: reached } : { from: reached + 1n, isContinued: true };
  }

  addBound(bound: SampleBlock): void {
    this.blocks.push(bound);
    this.bytesLeft -= this.range.bytesPerBlock + SAMPLE_BYTES;
  }

  /** False if the page is full before the part has ended. */
  take({ run, start, end }: Part): boolean {
    this.work += Work.perPart;
    if (run.kind === "codes") return this.takeSamples(run, start, end);
    return run.kind === "record" || this.takeReadings(run, start, end);
  }

  finish(): SampleBlock[] {
    this.closeDraft();
    return this.blocks;
  }

  private takeSamples(run: CodeRun, start: number, end: number): boolean {
    const { isBackward } = this;
    const converter = this.conversions.converter(run.conversionId, run.junction);
    while (start < end) {
      const next = isBackward ? end - 1 : start;
      const quality = converter.quality(run.codes[next] ?? 0);
      const draft = this.draftFor({ run, start, end }, next, quality);
      if (!draft) return false;
      const most = Math.max(1, Math.min(end - start, draft.room, this.samplesFitting));
      const count = countAlike(run.codes, next, isBackward ? -1 : 1, most, converter);
      if (isBackward) draft.add({ run, start: end - count, end, converter });
      else draft.add({ run, start, end: start + count, converter });
      [start, end] = isBackward ? [start, end - count] : [start + count, end];
      this.bytesLeft -= count * SAMPLE_BYTES;
      this.work += converter.linear ? count : count * Work.perCurveSample;
    }
    return true;
  }

  /** Gaps, and other entries that are no codes. Each is a block. */
  private takeReadings(run: ValueRun, start: number, end: number): boolean {
    this.closeDraft();
    for (let taken = 0; taken < end - start; taken++) {
      const at = this.isBackward ? end - 1 - taken : start + taken;
      const time = timeIn(run, at);
      if (!this.beginBlock(time)) return false;
      this.bytesLeft -= SAMPLE_BYTES;
      this.add(blockOfOne({ time, value: run.values[at] ?? NaN, quality: run.qualities[at] ?? 0 }));
    }
    return true;
  }

  private get samplesFitting(): number {
    return Math.floor(this.bytesLeft / SAMPLE_BYTES);
  }

  /** The block for the part's sample at `next`; none if the page is full. */
  private draftFor(part: Part<CodeRun>, next: number, quality: Quality): BlockDraft | undefined {
    const { draft } = this;
    const hasRoom = draft && draft.room > 0 && this.samplesFitting > 0;
    if (hasRoom && draft.quality === quality && draft.isContinuedBy(part)) return draft;
    this.closeDraft();
    if (!this.beginBlock(timeIn(part.run, next))) return undefined;
    return (this.draft = new BlockDraft(quality, this.isBackward));
  }

  /**
   * False if the page is full. The next page starts at a time, so entries of equal time are never
   * split between pages.
   */
  private beginBlock(time: Ticks): boolean {
    const { limit, bytesPerBlock } = this.range;
    const isFull =
      this.blocks.length >= limit ||
      this.bytesLeft < bytesPerBlock + SAMPLE_BYTES ||
      this.work >= Work.perPage;
    if (isFull && time !== this.reached) return false;
    this.bytesLeft = isFull ? 0 : this.bytesLeft - bytesPerBlock;
    this.work += Work.perBlock;
    return true;
  }

  private closeDraft(): void {
    if (this.draft) this.add(this.draft.finish());
    this.draft = undefined;
  }

  private add(block: SampleBlock): void {
    this.blocks.push(block);
    this.reached = this.isBackward ? block.time : block.lastTime;
  }
}

/** How many codes in a row, from `first` on and up to `most`, have the quality of that one. */
function countAlike(
  codes: Int16Array,
  first: number,
  step: 1 | -1,
  most: number,
  converter: Converter,
): number {
  const quality = converter.quality(codes[first] ?? 0);
  if (quality === Quality.good) {
    const [low, high] = converter.goodCodes;
    return countWithin(codes, first, step, most, low | 0, high | 0);
  }
  // A clipped or broken input mostly repeats one code.
  const code = codes[first] ?? 0;
  let count = countWithin(codes, first, step, most, code, code);
  while (count < most && converter.quality(codes[first + count * step] ?? 0) === quality) count++;
  return count;
}

function countWithin(
  codes: Int16Array,
  first: number,
  step: number,
  most: number,
  low: number,
  high: number,
): number {
  let count = 0;
  for (let index = first; count < most; count++, index += step) {
    const code = codes[index] ?? 0;
    if (code < low || code > high) break;
  }
  return count;
}
