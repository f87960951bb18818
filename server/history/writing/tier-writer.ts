import { existsSync } from "node:fs";
import { messageOf } from "../../common/errors.js";
import type { HistorySettings } from "../../config/schema/history.js";
import { UNKNOWN } from "../aggregates/pieces.js";
import { summarize } from "../aggregates/summary.js";
import {
  ageLimitMs,
  FILES_PER_AGE_LIMIT,
  fileSizeLimit,
  holdsEvents,
  LARGEST_LIVE_FILE,
  shareBytes,
  type Tier,
} from "../budget.js";
import type { SegmentRow } from "../files/catalog.js";
import { isDamage } from "../files/database.js";
import type { Extent } from "../files/extent.js";
import type { Archive } from "../files/archive.js";
import type { Segment } from "../files/segment.js";
import { Damage } from "../format/bytes.js";
import { isSameCaption } from "../format/caption.js";
import { encodeChunk } from "../format/chunk.js";
import { columnsOf } from "../format/columns.js";
import type { Conversions } from "../format/conversions.js";
import type { Chunk } from "../format/runs.js";
import { FANOUT, joinSpans, spanOf, type Span } from "../format/span.js";
import { pieceOfChunk } from "../reading/extent-pieces.js";
import { splitBacklog } from "./commit-size.js";

/** Keeps a row's key exact as a number. */
const MOST_SLOTS = 2 ** 20;

export interface SeriesChunk {
  readonly series: string;
  readonly chunk: Chunk;
  /** For thinned values: the number of the first live entry after those that they replace. */
  readonly sourceEnd?: number;
}

/** What must be saved in the catalog before sealed chunks are part of history. */
export interface Sealed {
  readonly segment: SegmentRow;
  readonly extents: readonly Extent[];
  readonly bytes: number;
}

interface OpenExtent {
  extent: Extent;
  /** For each level, its spans that have no parent yet, joined. */
  readonly orphans: (Span | undefined)[];
}

function payloadBytes({ runs }: Chunk): number {
  return runs.reduce((sum, run) => sum + (run.kind === "record" ? run.payload.length : 0), 0);
}

function summaryOfChunk(chunk: Chunk, bytes: Uint8Array, conversions: Conversions) {
  if (chunk.runs[0]?.kind === "record") return undefined;
  const piece = pieceOfChunk(bytes, conversions);
  return piece === UNKNOWN ? summarize(columnsOf(chunk, conversions)) : piece;
}

function continues({ first, index, tenure, caption }: Chunk, extent: Extent): boolean {
  const isNext = first >= extent.last && index === extent.index + extent.count;
  return (
    isNext && tenure?.number === extent.tenure?.number && isSameCaption(caption, extent.caption)
  );
}

/** Seals chunks into the newest file of one tier. After an error it must not be used again. */
export class TierWriter {
  private row: SegmentRow | undefined;
  private left: SegmentRow | undefined;
  private nextSlot = 0;
  private readonly open = new Map<string, OpenExtent>();

  constructor(
    private readonly archive: Archive,
    private readonly tier: Tier,
    private readonly settings: HistorySettings,
  ) {}

  /**
   * Seals the chunks of one commit. In a flood of events, the newest that fill the tier's share are
   * sealed apart from the older ones, so that retention can delete just the older ones.
   */
  sealCommit(chunks: readonly SeriesChunk[], age: number): Sealed[] {
    if (this.tier === "samples")
      return splitBacklog(chunks, this.settings).map((batch) => this.seal(batch, age));
    let room = holdsEvents(this.tier) ? shareBytes(this.tier, this.settings) : Infinity;
    const firstKept = Math.max(
      0,
      chunks.findLastIndex(({ chunk }) => (room -= payloadBytes(chunk)) <= 0),
    );
    const batches = [chunks.slice(0, firstKept), chunks.slice(firstKept)];
    return batches.filter((batch) => batch.length > 0).map((batch) => this.seal(batch, age));
  }

  /** `age` is that of the newest entry. The chunks are on disk when this returns. */
  seal(chunks: readonly SeriesChunk[], age: number): Sealed {
    const row = this.segmentFor(age);
    const extents = new Map<number, Extent>();
    let bytes = 0;
    try {
      const segment = this.archive.forWriting(row);
      segment.database.transaction(() => {
        for (const { series, chunk, sourceEnd } of chunks) {
          if (sourceEnd !== undefined) segment.saveSourceEnd(series, sourceEnd);
          const open = this.extend(row, series, chunk);
          bytes += this.save(segment, open, chunk);
          extents.set(open.extent.slot, open.extent);
        }
        for (const extent of extents.values()) segment.saveExtent(extent);
      });
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.archive.reportDamage(row.id, error);
      throw new Error(`${this.archive.fileOf(row)}: ${messageOf(error)}`, { cause: error });
    }
    row.writtenAge = Math.max(row.writtenAge, age);
    return { segment: row, extents: [...extents.values()], bytes };
  }

  /** Stops writing to this segment. */
  leave(row: SegmentRow): void {
    this.left = row;
  }

  private segmentFor(age: number): SegmentRow {
    if (!this.row) this.resume();
    return this.row && this.hasRoom(this.row, age)
      ? this.row
      : this.begin(this.newSegment(age), []);
  }

  /** Carries on in the newest file, so that restarts do not multiply files. */
  private resume(): void {
    const row = [...this.archive.segments.values()].findLast(({ tier }) => tier === this.tier);
    if (!row || row.isDamaged || !existsSync(this.archive.fileOf(row))) return;
    const extents = this.archive.catalog.extentsIn(row.id);
    if (extents.length > 0 && !this.isWhole(row, extents)) return;
    try {
      // The file's own list may be ahead of the catalog by a commit that never finished.
      this.archive.forWriting(row).replaceExtents(extents);
      this.begin(row, extents);
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.archive.release(row.id);
      if (this.archive.forReading(row.id)) this.archive.reportDamage(row.id, error);
    }
  }

  /** A file that was emptied, or has lost its log, is valid to SQLite and yet lacks chunks. */
  private isWhole({ id }: SegmentRow, extents: readonly Extent[]): boolean {
    const isWhole = this.archive.read(id, (segment) => {
      const own = new Map(segment.extents(id).map(({ slot, chunks }) => [slot, chunks]));
      if (extents.some(({ slot, chunks }) => (own.get(slot) ?? 0) < chunks))
        throw new Damage("its newest part is missing");
      return true;
    });
    return isWhole ?? false;
  }

  private hasRoom(row: SegmentRow, age: number): boolean {
    const largest = Math.min(
      fileSizeLimit(this.settings),
      this.tier === "live" ? LARGEST_LIVE_FILE : Infinity,
    );
    return (
      this.archive.segments.has(row.id) &&
      row !== this.left &&
      !row.isDamaged &&
      existsSync(this.archive.fileOf(row)) &&
      this.nextSlot < MOST_SLOTS &&
      this.archive.sizeOf(row) < largest &&
      age - row.openedAge < ageLimitMs(this.tier, this.settings) / FILES_PER_AGE_LIMIT
    );
  }

  private newSegment(age: number): SegmentRow {
    return this.archive.add({
      id: null,
      tier: this.tier,
      openedAge: age,
      writtenAge: age,
      isDamaged: false,
    });
  }

  private begin(row: SegmentRow, extents: readonly Extent[]): SegmentRow {
    if (this.row) this.archive.release(this.row.id);
    this.row = row;
    this.open.clear();
    this.nextSlot = extents.reduce((next, { slot }) => Math.max(next, slot + 1), 0);
    return row;
  }

  private extend(row: SegmentRow, series: string, chunk: Chunk): OpenExtent {
    const { first, last, index, count, tenure, caption } = chunk;
    const open = this.open.get(series);
    if (open && continues(chunk, open.extent)) {
      const { extent } = open;
      open.extent = { ...extent, last, count: extent.count + count, chunks: extent.chunks + 1 };
      return open;
    }
    const extent = {
      segment: row.id,
      slot: this.nextSlot++,
      series,
      first,
      last,
      index,
      count,
      chunks: 1,
      tenure,
      caption,
    };
    const begun = { extent, orphans: [] };
    this.open.set(series, begun);
    return begun;
  }

  /** Saves the extent's last chunk, its span, and each span above that it completes. */
  private save(segment: Segment, { extent, orphans }: OpenExtent, chunk: Chunk): number {
    const { conversions } = this.archive;
    const bytes = encodeChunk(chunk);
    let span = spanOf(chunk, summaryOfChunk(chunk, bytes, conversions));
    for (
      let level = 0, ordinal = extent.chunks - 1;
      ;
      level++, ordinal = Math.floor(ordinal / FANOUT)
    ) {
      segment.saveSpan(extent, level, ordinal, span);
      const siblings = orphans[level];
      if (siblings) span = joinSpans(siblings, span);
      const isLastSibling = ordinal % FANOUT === FANOUT - 1;
      orphans[level] = isLastSibling ? undefined : span;
      if (!isLastSibling) break;
    }
    segment.database.saveConversions(chunk.runs, conversions);
    segment.saveChunk(extent, extent.chunks - 1, bytes);
    return bytes.length;
  }

  /** The number that a chunk needs to carry on the series' open extent. */
  nextIndexOf(series: string): number | undefined {
    const extent = this.open.get(series)?.extent;
    return extent && extent.index + extent.count;
  }
}
