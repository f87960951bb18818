import type { Ticks } from "../../common/time.js";
import type { Cuts, Piece } from "../aggregates/pieces.js";
import { mergeSummaries, summarize, type Summary } from "../aggregates/summary.js";
import type { Extent } from "../files/extent.js";
import type { Archive } from "../files/archive.js";
import type { Segment } from "../files/segment.js";
import { Damage } from "../format/bytes.js";
import type { Caption } from "../format/caption.js";
import { decodeChunk } from "../format/chunk.js";
import { columnsOf, type Columns } from "../format/columns.js";
import { chunkOf, gapRun, type Chunk, type RunForm, type Stretch } from "../format/runs.js";
import { decodeSpan, FANOUT, joinSpans, spanOf, type Span } from "../format/span.js";
import type { Tenure } from "../format/tenure.js";
import { piecesOfExtent } from "./extent-pieces.js";
import { summarizeBetween, type Track } from "./track.js";

const MOST_CACHED_GROUPS = 32;
/** If this many chunks in a row cannot be read, the whole file is treated as damaged. */
const MOST_LOST_IN_A_ROW = 64;

/**
 * A cache of spans. It lasts while the catalog returns the same Extent object, as it does from page
 * to page of a read.
 */
const storedGroups = new WeakMap<Extent, Map<number, Span[]>>();

/** Reads one extent through its tree of spans, working around whatever is damaged. */
export class ExtentTrack implements Track {
  readonly first: Ticks;
  readonly last: Ticks;
  readonly index: number;
  readonly count: number;
  readonly tenure: Tenure | undefined;
  readonly caption: Caption | undefined;
  private readonly groups = new Map<number, Span[]>();
  /** Neighbouring intervals share the chunk at their edge. */
  private recent: { ordinal: number; columns: Columns }[] = [];
  /** A page looks at its first chunk twice. */
  private latest: { ordinal: number; chunk: Chunk | undefined } | undefined;
  private isLost: boolean | undefined;

  constructor(
    private readonly archive: Archive,
    private readonly extent: Extent,
  ) {
    ({ first: this.first, last: this.last, index: this.index, count: this.count } = extent);
    ({ tenure: this.tenure, caption: this.caption } = extent);
  }

  get isThinned(): boolean {
    return this.archive.segments.get(this.extent.segment)?.tier === "thinned";
  }

  /** An extent whose file is gone, or that stands for a hole, is one chunk that cannot be read. */
  get chunks(): number {
    this.isLost ??= this.extent.chunks === 0 || !this.archive.forReading(this.extent.segment);
    return this.isLost ? 1 : this.extent.chunks;
  }

  find(isReached: (stretch: Stretch) => boolean): number {
    for (const root of this.roots()) {
      let { level, ordinal } = root;
      if (!isReached(this.span(level, ordinal))) continue;
      while (level-- > 0) {
        const lastChild = (ordinal + 1) * FANOUT - 1;
        ordinal *= FANOUT;
        while (ordinal < lastChild && !isReached(this.span(level, ordinal))) ordinal++;
      }
      return ordinal;
    }
    return this.chunks;
  }

  chunk(ordinal: number, form: RunForm = "joined"): Chunk | undefined {
    if (form !== "joined") return this.loadChunk(ordinal, form);
    if (this.latest?.ordinal !== ordinal)
      this.latest = { ordinal, chunk: this.loadChunk(ordinal, form) };
    return this.latest.chunk;
  }

  columns(ordinal: number): Columns {
    const known = this.recent.find((entry) => entry.ordinal === ordinal);
    if (known) return known.columns;
    const chunk = this.chunk(ordinal) ?? chunkOf(0, [gapRun(this.span(0, ordinal).first)]);
    const columns = columnsOf(chunk, this.archive.conversions);
    this.recent = [{ ordinal, columns }, ...this.recent.slice(0, 1)];
    return columns;
  }

  *allColumns(): Generator<Columns> {
    for (let ordinal = 0; ordinal < this.chunks; ordinal++) yield this.columns(ordinal);
  }

  summarize(from: Ticks, to: Ticks): Summary | undefined {
    let total: Summary | undefined;
    const visit = (level: number, ordinal: number): void => {
      const span = this.span(level, ordinal);
      if (span.last < from || span.first >= to) return;
      if (span.first >= from && span.last < to) total = mergeSummaries(total, span.summary());
      else if (level === 0)
        total = mergeSummaries(total, summarizeBetween(this.columns(ordinal), from, to));
      else for (let child = 0; child < FANOUT; child++) visit(level - 1, ordinal * FANOUT + child);
    };
    for (const { level, ordinal } of this.roots()) visit(level, ordinal);
    return total;
  }

  summarizePieces(cuts: Cuts): Piece[] | undefined {
    const { extent, archive } = this;
    return this.attempt((segment) => piecesOfExtent(segment, extent, archive.conversions, cuts));
  }

  forget(): void {
    [this.recent, this.latest] = [[], undefined];
    this.groups.clear();
    storedGroups.delete(this.extent);
  }

  private loadChunk(ordinal: number, form: RunForm): Chunk | undefined {
    return this.attempt((segment) => {
      const chunk = decodeChunk(segment.chunk(this.extent, ordinal), form);
      // A checksum cannot tell a valid chunk that a damaged page has put in the wrong place.
      if (chunk.index < this.index || chunk.first < this.first || chunk.last > this.last) {
        throw new Damage("a chunk is out of place");
      }
      for (const run of chunk.runs)
        if (run.kind === "codes") this.checkScale(segment, run.conversionId);
      return chunk;
    });
  }

  /** The spans without a parent, in time order. Together they cover every chunk. */
  private roots(): { level: number; ordinal: number }[] {
    const roots = [];
    for (
      let level = 0, count = this.chunks;
      count > 0;
      level++, count = Math.floor(count / FANOUT)
    ) {
      for (let ordinal = count - 1; ordinal >= count - (count % FANOUT); ordinal--)
        roots.push({ level, ordinal });
    }
    return roots.reverse();
  }

  private span(level: number, ordinal: number): Span {
    const start = ordinal - (ordinal % FANOUT);
    const key = start * 16 + level;
    let group = this.groups.get(key);
    if (!group) {
      group = this.loadGroup(level, start, key);
      if (this.groups.size === MOST_CACHED_GROUPS) this.groups.clear();
      this.groups.set(key, group);
    }
    return (group[ordinal - start] ??= this.rebuildSpan(level, ordinal));
  }

  /** The siblings from `start`; none if any is damaged. */
  private loadGroup(level: number, start: number, key: number): Span[] {
    const end = Math.min(start + FANOUT, Math.floor(this.chunks / FANOUT ** level));
    const group = this.attempt((segment) => {
      const stored = storedGroups.get(this.extent) ?? new Map<number, Span[]>();
      const known = stored.get(key);
      if (known) return known;
      const rows = segment.spans(this.extent, level, start, end);
      if (rows.length !== end - start) throw new Damage("a summary is missing");
      const spans = rows.map(decodeSpan);
      if (stored.size === MOST_CACHED_GROUPS) stored.clear();
      storedGroups.set(this.extent, stored.set(key, spans));
      return spans;
    });
    return group ?? [];
  }

  private rebuildSpan(level: number, ordinal: number): Span {
    if (level > 0) {
      const children = Array.from({ length: FANOUT }, (_, child) =>
        this.span(level - 1, ordinal * FANOUT + child),
      );
      return children.reduce(joinSpans);
    }
    const chunk = this.chunk(ordinal) ?? this.gapInPlaceOf(ordinal);
    return spanOf(chunk, summarize(columnsOf(chunk, this.archive.conversions)));
  }

  /** With neither a chunk nor its span, the gap starts where the last valid chunk ends. */
  private gapInPlaceOf(ordinal: number): Chunk {
    for (let earlier = ordinal - 1; earlier >= 0; earlier--) {
      const chunk = this.chunk(earlier);
      if (chunk) return chunkOf(chunk.index + chunk.count, [gapRun(chunk.last + 1n)]);
      if (ordinal - earlier === MOST_LOST_IN_A_ROW) {
        const error = new Error("most of it cannot be read");
        if (this.archive.forReading(this.extent.segment))
          this.archive.giveUp(this.extent.segment, error);
        throw new Error("A history file was lost during the read; read again", { cause: error });
      }
    }
    return chunkOf(this.index, [gapRun(this.first)]);
  }

  /** Throws Damage if the conversion is unknown. A server may have added it since the file was opened. */
  private checkScale(segment: Segment, id: number): void {
    const { conversions } = this.archive;
    if (!conversions.has(id)) segment.database.loadConversions(conversions);
    conversions.jsonOf(id);
  }

  private attempt<Result>(read: (segment: Segment) => Result): Result | undefined {
    return this.extent.chunks === 0 ? undefined : this.archive.read(this.extent.segment, read);
  }
}
