import { encodeSpan, type Span } from "../format/span.js";
import { Database, type Layout } from "./database.js";
import { ADDED_COLUMNS, EXTENTS_TABLE, loadExtents, saveExtent, type Extent } from "./extent.js";

const LAYOUT: Layout = {
  // Each chunk leaves part of one page empty, so small pages pack best.
  pageSize: 1024,
  shrinks: false,
  schema: `
    ${EXTENTS_TABLE}
    CREATE TABLE chunks (key INTEGER PRIMARY KEY, chunk BLOB NOT NULL);
    CREATE TABLE spans (key INTEGER PRIMARY KEY, span BLOB NOT NULL);`,
};

const SOURCES_TABLE = `
  CREATE TABLE IF NOT EXISTS sources (
    series TEXT PRIMARY KEY, next_entry INTEGER NOT NULL
  ) WITHOUT ROWID`;

function keyOf({ slot }: Pick<Extent, "slot">, level: number, ordinal: number): number {
  return slot * 2 ** 32 + level * 2 ** 28 + ordinal;
}

/** A file of sealed chunks from one tier. Retention drops it as a whole. */
export class Segment {
  private constructor(readonly database: Database) {}

  static forReading(file: string, mayRepair: boolean): Segment {
    return new Segment(Database.forReading(file, mayRepair));
  }

  static forWriting(file: string, logBytes: number): Segment {
    return new Segment(Database.forWriting(file, LAYOUT, logBytes));
  }

  chunk(extent: Extent, ordinal: number): unknown {
    const sql = "SELECT chunk FROM chunks WHERE key = ?";
    return this.database.value(sql, keyOf(extent, 0, ordinal));
  }

  /** The spans from ordinal `from` up to, but not including, `to`. */
  spans(extent: Extent, level: number, from: number, to: number): unknown[] {
    const sql = "SELECT span FROM spans WHERE key >= ? AND key < ? ORDER BY key";
    return this.database.column(sql, keyOf(extent, level, from), keyOf(extent, level, to));
  }

  /** The same in one blob, which is much faster. SQLite does not promise their order. */
  joinedSpans(extent: Extent, level: number, from: number, to: number): unknown {
    const sql = "SELECT CAST(group_concat(span, '') AS BLOB) FROM spans WHERE key >= ? AND key < ?";
    return this.database.value(sql, keyOf(extent, level, from), keyOf(extent, level, to));
  }

  /** Replaces what a commit that never finished may have left there. */
  saveChunk(extent: Extent, ordinal: number, bytes: Uint8Array): void {
    const sql = "INSERT OR REPLACE INTO chunks VALUES (?, ?)";
    this.database.run(sql, keyOf(extent, 0, ordinal), bytes);
  }

  saveSpan(extent: Extent, level: number, ordinal: number, span: Span): void {
    const sql = "INSERT OR REPLACE INTO spans VALUES (?, ?)";
    this.database.run(sql, keyOf(extent, level, ordinal), encodeSpan(span));
  }

  /** The file's own list, from which a lost catalog is rebuilt. */
  extents(id: number): Extent[] {
    return loadExtents(this.database, "segment", id);
  }

  saveExtent(extent: Extent): void {
    saveExtent(this.database, extent);
  }

  /** In a thinned file: the number of the series' first live entry that was not thinned into it. */
  sourceEnd(series: string): number | undefined {
    const { database } = this;
    if (database.column("SELECT 1 FROM sqlite_schema WHERE name = 'sources'").length === 0)
      return undefined;
    const [end] = database.column("SELECT next_entry FROM sources WHERE series = ?", series);
    return end as number | undefined;
  }

  saveSourceEnd(series: string, end: number): void {
    this.database.run(SOURCES_TABLE);
    this.database.run("INSERT OR REPLACE INTO sources VALUES (?, ?)", series, end);
  }

  /** Call it before writing to a file that an earlier run has left. */
  replaceExtents(extents: readonly Extent[]): void {
    this.database.addColumns("extents", ADDED_COLUMNS);
    this.database.transaction(() => {
      this.database.run("DELETE FROM extents");
      for (const extent of extents) this.saveExtent(extent);
    });
  }
}
