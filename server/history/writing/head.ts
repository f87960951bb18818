import { isBad, Quality } from "../../common/quality.js";
import type { Ticks } from "../../common/time.js";
import type { Ending, TailRow } from "../files/catalog.js";
import { Damage } from "../format/bytes.js";
import { isSameCaption, type Caption } from "../format/caption.js";
import { decodeChunk } from "../format/chunk.js";
import type { Conversions } from "../format/conversions.js";
import { gapRun, lengthOf, LONGEST_CHUNK, timeIn, type Chunk, type Run } from "../format/runs.js";
import type { Tenure } from "../format/tenure.js";

/** A chunk that is still growing. */
interface Draft extends Chunk {
  last: Ticks;
  count: number;
  readonly runs: Run[];
}

export const NO_ENTRIES: Ending = { next: 0, last: null, due: null, isGap: false };

/** The newest entries of a series: those that are not yet in a sealed chunk. */
export class Head {
  /** Complete, and waiting to be sealed. */
  closed: Chunk[] = [];
  open: Draft | undefined;
  /** The series' ending after the last closed chunk. */
  closedEnding: Ending;
  /** The latest time in the series. It is after the last entry's if the clock was set back. */
  latest: Ticks | null;
  /**
   * After the clock was set back: the time up to which `closeOverlap` has handled the older entries
   * that lie ahead, and the time of the next of them.
   */
  cleared: { readonly until: Ticks; readonly next: Ticks | null } | undefined;

  /** Set by each append. The store clears it when it has looked for the oldest entries of tags. */
  hasGrown = false;

  constructor(
    public ending: Ending,
    public tenure?: Tenure,
    public caption?: Caption,
  ) {
    this.closedEnding = ending;
    this.latest = ending.last;
  }

  get chunks(): Chunk[] {
    return this.open ? [...this.closed, { ...this.open }] : [...this.closed];
  }

  /** Takes ownership of the run, and may change it later. */
  append(run: Run): void {
    const length = lengthOf(run);
    const [first, last] = [timeIn(run, 0), timeIn(run, length - 1)];
    const isStepBack =
      first < (this.ending.last ?? first) || first < (this.cleared?.until ?? first);
    if (isStepBack) this.cleared = undefined;
    if (this.open && (first < this.open.last || last - this.open.first > LONGEST_CHUNK))
      this.close();
    const { tenure, caption } = this;
    this.open ??= { index: this.ending.next, count: 0, first, last, runs: [], tenure, caption };
    this.open.last = last;
    this.hasGrown = true;
    if (this.latest === null || last > this.latest) this.latest = last;
    this.open.count += length;
    this.ending = {
      next: this.ending.next + length,
      last,
      due: this.dueAfter(run, last),
      isGap: run.kind === "values" && run.qualities.at(-1) === Quality.dataLost,
    };
    const previous = this.open.runs.at(-1);
    if (previous?.kind === "values" && run.kind === "values") {
      const shift = Number(run.origin - previous.origin);
      for (const offset of run.offsets) previous.offsets.push(shift + offset);
      previous.values.push(...run.values);
      previous.qualities.push(...run.qualities);
    } else this.open.runs.push(run);
  }

  /** Ignored after another gap, and at the start of the series. */
  appendGap(time: Ticks): void {
    if (this.ending.next > 0 && !this.ending.isGap) this.append(gapRun(time));
  }

  close(): void {
    if (this.open) this.closed.push(this.open);
    this.open = undefined;
    this.closedEnding = this.ending;
  }

  /** What is appended from now on has that tag, or none. */
  beginTenure(tenure: Tenure | undefined): void {
    this.close();
    this.tenure = tenure;
  }

  /** What is appended from now on has that name and unit. Returns whether they are new. */
  useCaption(caption: Caption | undefined): boolean {
    if (isSameCaption(caption, this.caption)) return false;
    this.close();
    this.caption = caption;
    return true;
  }

  /** Makes `closeOverlap` look for older entries up to this time, as after a clock jump back. */
  lookAheadTo(time: Ticks): void {
    if (this.latest === null || time > this.latest) this.latest = time;
    this.cleared = undefined;
  }

  /** Reloads a tail from an earlier commit. If it is damaged, adds a gap and returns false. */
  restore(tail: TailRow, conversions: Conversions): boolean {
    try {
      const { index, runs } = decodeChunk(tail.chunk);
      // Samples without their scale could never be sealed, and would stop all recording.
      if (runs.some((run) => run.kind === "codes" && !conversions.has(run.conversionId))) {
        throw new Damage("the scale of some samples is missing");
      }
      // A segment that was adopted may hold these entries already.
      if (index < this.ending.next) return true;
      if (index > this.ending.next) this.skipTo(index);
      for (const run of runs) this.append(run);
      return true;
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      const { next, due, last } = this.ending;
      if (last !== null) this.appendGap(due ?? last + 1n);
      this.skipTo(next + tail.entries);
      return false;
    }
  }

  /** Leaves out the numbers before `next`, whose entries are lost. */
  skipTo(next: number): void {
    this.ending = { ...this.ending, next };
    this.close();
  }

  private dueAfter(run: Run, last: Ticks): Ticks | null {
    if (run.kind === "codes") return timeIn(run, run.codes.length);
    if (run.kind === "record" || isBad(run.qualities.at(-1) ?? 0)) return null;
    const before = this.ending.isGap ? null : this.ending.last;
    const previous = lengthOf(run) > 1 ? timeIn(run, lengthOf(run) - 2) : before;
    return previous === null || previous >= last ? null : last + (last - previous);
  }
}
