import type { HistorySettings } from "../../config/schema/history.js";
import {
  ageLimitMs,
  fileSizeLimit,
  holdsEvents,
  shareBytes,
  SHARES,
  type Tier,
} from "../budget.js";
import type { SegmentRow } from "../files/catalog.js";
import type { Extent } from "../files/extent.js";
import type { Archive } from "../files/archive.js";
import { ExtentTrack } from "../reading/extent-track.js";
import type { AgeClock } from "./age-clock.js";
import { Head, NO_ENTRIES } from "./head.js";
import type { Recorder } from "./recorder.js";
import type { SeriesChunk } from "./tier-writer.js";
import { thin } from "./thinning.js";

/** Retention gives way to recording and reads after this long, and goes on after the next commit. */
const TURN_MS = 60;
const THINNED_PER_CHUNK = 512;
/** As a part of `maxSize`. A larger file, as from before that was lowered, would crowd out all else. */
const LARGEST_KEPT_FILE = 1 / 8;

/** Keeps history within its ages and its size by dropping whole files, oldest first. */
export class Retention {
  private largestRecentCommit = 0;

  constructor(
    private readonly archive: Archive,
    private readonly settings: HistorySettings,
    private readonly clock: AgeClock,
  ) {}

  get bytes(): number {
    const sizes = [...this.tierSizes().values()];
    return sizes.reduce((sum, size) => sum + size, this.archive.overheadBytes);
  }

  /** Returns whether anything went. Without a recorder, live values have to wait. */
  run(recorder: Recorder | undefined, committedBytes: number): boolean {
    this.largestRecentCommit = Math.max(committedBytes, 0.98 * this.largestRecentCommit);
    const deadline = performance.now() + TURN_MS;
    let hasChanged = false;
    let mayThin = recorder !== undefined;
    for (let row; (row = this.expired(mayThin) ?? this.surplus(mayThin));) {
      hasChanged = true;
      const isWorthThinning = row.tier === "live" && this.ageOf(row) < this.settings.keepValues;
      if (recorder && isWorthThinning) {
        this.thinSegment(row, recorder, deadline);
        mayThin = performance.now() < deadline;
      } else this.archive.remove(row);
    }
    return hasChanged;
  }

  private ageOf(row: SegmentRow): number {
    return this.clock.now - row.writtenAge;
  }

  private expired(mayThin: boolean): SegmentRow | undefined {
    return [...this.archive.segments.values()].find(
      (row) =>
        (mayThin || row.tier !== "live") && this.ageOf(row) > ageLimitMs(row.tier, this.settings),
    );
  }

  /** While history is too large: the oldest file of the tier that is furthest over its share. */
  private surplus(mayThin: boolean): SegmentRow | undefined {
    const { maxSize } = this.settings;
    // The next commit lands in a log and in its file, and the limit must hold even then.
    const reserve = fileSizeLimit(this.settings) + 3 * this.largestRecentCommit;
    if (this.bytes <= maxSize - Math.min(reserve, maxSize / 2)) return undefined;
    const [fullest] = [...this.tierSizes()]
      .filter(([tier, size]) => this.mayShrink(tier, size))
      .sort(([a, sizeA], [b, sizeB]) => sizeB / SHARES[b] - sizeA / SHARES[a]);
    // Samples make way while live values wait to be thinned, but only if the limit is at stake.
    const isWaiting = fullest?.[0] === "live" && !mayThin;
    if (isWaiting && this.bytes <= maxSize - 3 * this.largestRecentCommit) return undefined;
    if (isWaiting && fullest[1] > maxSize) return undefined;
    return this.oldestIn(isWaiting ? "samples" : fullest?.[0]);
  }

  /** A tier of events keeps its whole share, however coarse its files and large the overhead. */
  private mayShrink(tier: Tier, size: number): boolean {
    const oldest = this.oldestIn(tier);
    if (!oldest || !holdsEvents(tier)) return true;
    const fileSize = this.archive.sizeOf(oldest);
    const isOversized = fileSize > LARGEST_KEPT_FILE * this.settings.maxSize;
    return isOversized || size - fileSize >= shareBytes(tier, this.settings);
  }

  private oldestIn(tier: Tier | undefined): SegmentRow | undefined {
    return [...this.archive.segments.values()].find((row) => row.tier === tier);
  }

  private tierSizes(): Map<Tier, number> {
    const sizes = new Map<Tier, number>();
    for (const row of this.archive.segments.values()) {
      sizes.set(row.tier, (sizes.get(row.tier) ?? 0) + this.archive.sizeOf(row));
    }
    return sizes;
  }

  /** Each turn swaps some extents for their thinned values in one commit. */
  private thinSegment(row: SegmentRow, recorder: Recorder, deadline: number): void {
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
    if (done.length === extents.length) this.archive.remove(row);
  }

  private thinExtent(extent: Extent, recorder: Recorder): SeriesChunk[] {
    const { series } = extent;
    const track = new ExtentTrack(this.archive, extent);
    const next = recorder.writers.thinned.nextIndexOf(series) ?? extent.index;
    const head = new Head({ ...NO_ENTRIES, next });
    for (const run of thin(track.allColumns(), recorder.series.get(series)?.thinning ?? "mean")) {
      head.append(run);
      if (head.open?.count === THINNED_PER_CHUNK) head.close();
    }
    return head.chunks.map((chunk) => ({ series, chunk }));
  }
}
