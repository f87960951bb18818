import type { HistoryLimits } from "../../config/schema/history.js";
import { ageLimitMs, fileSizeLimit } from "../budget.js";
import type { SegmentRow } from "../files/catalog.js";
import type { Extent } from "../files/extent.js";
import type { Archive } from "../files/archive.js";
import { ExtentTrack } from "../reading/extent-track.js";
import type { AgeClock } from "./age-clock.js";
import { CommitForecast } from "./commit-size.js";
import type { EarlyDrops } from "./early-drops.js";
import { Head, NO_ENTRIES } from "./head.js";
import type { Recorder } from "./recorder.js";
import { bytesOf, firstToGo, sizedFiles } from "./surplus.js";
import type { SeriesChunk } from "./tier-writer.js";
import { thin } from "./thinning.js";

/** Retention pauses for recording and reads after this long, until the next commit. */
const TURN_MS = 60;
const THINNED_PER_CHUNK = 512;
/** As a part of `maxSize`. Thinning takes many turns, so it starts this far short of the limit. */
const THINNING_LEAD = 1 / 8;
/** As a part of `maxSize`. Below it, shrinking the catalog and the logs is not worth its syncs. */
const USUAL_OVERHEAD = 1 / 8;

/** Keeps history within its ages and its size by dropping whole files, oldest first. */
export class Retention {
  /** What `bytes` was when the last run ended. */
  bytesAfterRun = Infinity;
  private readonly forecast = new CommitForecast();

  constructor(
    private readonly archive: Archive,
    private readonly limits: HistoryLimits,
    private readonly clock: AgeClock,
    private readonly earlyDrops: EarlyDrops,
  ) {}

  /** Excludes files that await deletion, so that no newer history is deleted in their place. */
  get bytes(): number {
    return bytesOf(sizedFiles(this.archive)) + this.archive.overheadBytes;
  }

  /** Returns whether anything was deleted or thinned. Without a recorder, nothing is thinned. */
  run(recorder: Recorder | undefined, committedBytes: number): boolean {
    const { maxSize } = this.limits;
    this.archive.held.catchUp();
    const { bytes } = this;
    const grown = Math.max(2 * committedBytes, bytes - this.bytesAfterRun);
    // The limit must hold during the next commit too.
    const reserve = this.forecast.next(grown, recorder?.series.values() ?? []);
    const room = maxSize - Math.min(reserve, maxSize / 3);
    // Each look at the files costs system calls, and most commits leave nothing to do.
    const hasRoom = bytes <= room - THINNING_LEAD * maxSize - fileSizeLimit(this.limits);
    const isIdle = hasRoom && !this.expired(recorder !== undefined);
    const hasChanged = !isIdle && this.makeRoom(recorder, room);
    this.earlyDrops.tellIfDue(this.clock.now);
    this.bytesAfterRun = isIdle ? bytes : this.bytes;
    return hasChanged;
  }

  private makeRoom(recorder: Recorder | undefined, room: number): boolean {
    if (recorder) this.shrinkIfSwollen(room);
    const deadline = performance.now() + TURN_MS;
    let hasChanged = false;
    let mayThin = recorder !== undefined;
    for (let row; (row = this.expired(mayThin) ?? this.surplus(room, mayThin));) {
      hasChanged = true;
      const isWorthThinning = row.tier === "live" && this.ageOf(row) < this.limits.keepValues;
      if (isWorthThinning && this.archive.isLocked(row)) mayThin = false;
      else if (recorder && isWorthThinning) {
        const isDone = this.thinSegment(row, recorder, deadline);
        if (isDone) this.remove(row);
        mayThin = performance.now() < deadline;
        if (!mayThin) this.shrinkIfSwollen(room);
      } else this.remove(row);
    }
    return hasChanged;
  }

  /** Frees what a large commit or thinning has left in the logs, before any data is deleted. */
  private shrinkIfSwollen(room: number): void {
    const isSwollen = this.archive.overheadBytes > USUAL_OVERHEAD * this.limits.maxSize;
    if (isSwollen && !this.fits(room)) this.archive.shrink();
  }

  private ageOf(row: SegmentRow): number {
    return this.clock.now - row.writtenAge;
  }

  private isExpired(row: SegmentRow): boolean {
    return this.ageOf(row) > ageLimitMs(row.tier, this.limits);
  }

  private expired(mayThin: boolean): SegmentRow | undefined {
    return [...this.archive.segments.values()].find(
      (row) => (mayThin || row.tier !== "live") && this.isExpired(row),
    );
  }

  /** Whether history fits in `room`, with the size of one file to spare. */
  private fits(room: number): boolean {
    return this.bytes <= room - fileSizeLimit(this.limits);
  }

  private surplus(room: number, mayThin: boolean): SegmentRow | undefined {
    if (this.fits(room - THINNING_LEAD * this.limits.maxSize)) return undefined;
    const files = sizedFiles(this.archive);
    const first = firstToGo(files, this.limits)?.row;
    if (first?.tier !== "live") return this.fits(room) ? undefined : first;
    if (mayThin) return first;
    // While live values wait to be thinned, delete samples, but only if history exceeds its room.
    if (this.bytes <= room || bytesOf(files, "live") > this.limits.maxSize) return undefined;
    return files.find(({ row }) => row.tier === "samples")?.row;
  }

  private remove(row: SegmentRow): void {
    const drop = { tier: row.tier, bytes: this.archive.sizeOf(row), ageMs: this.ageOf(row) };
    this.archive.remove(row);
    if (!this.isExpired(row)) this.earlyDrops.note(drop);
  }

  /** Replaces some extents with their thinned values in one commit. True after the last extent. */
  private thinSegment(row: SegmentRow, recorder: Recorder, deadline: number): boolean {
    const { catalog } = this.archive;
    recorder.writers.live.leave(row);
    const extents = catalog.extentsIn(row.id);
    const done: Extent[] = [];
    const chunks: SeriesChunk[] = [];
    for (const extent of extents) {
      done.push(extent);
      chunks.push(...this.thinExtent(extent, recorder));
      if (performance.now() > deadline) break;
    }
    const sealed =
      chunks.length > 0 ? recorder.writers.thinned.seal(chunks, row.writtenAge) : undefined;
    catalog.database.transaction(() => {
      if (sealed) recorder.enter(sealed);
      for (const extent of done) catalog.removeExtent(extent);
    });
    return done.length === extents.length;
  }

  private thinExtent(extent: Extent, recorder: Recorder): SeriesChunk[] {
    const { series } = extent;
    const track = new ExtentTrack(this.archive, extent);
    const next = recorder.writers.thinned.nextIndexOf(series) ?? extent.index;
    const head = new Head({ ...NO_ENTRIES, next }, extent.tenure, extent.caption);
    for (const run of thin(track.allColumns(), recorder.series.get(series)?.thinning ?? "mean")) {
      head.append(run);
      if (head.open?.count === THINNED_PER_CHUNK) head.close();
    }
    const sourceEnd = extent.index + extent.count;
    return head.chunks.map((chunk) => ({ series, chunk, sourceEnd }));
  }
}
