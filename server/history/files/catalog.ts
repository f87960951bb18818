import type { Ticks } from "../../common/time.js";
import type { Tier } from "../budget.js";
import { Damage } from "../format/bytes.js";
import { captionIn, columnsOfCaption } from "../format/caption.js";
import type { Caption, CaptionColumns } from "../format/caption.js";
import { columnsOfTenure, tenureIn } from "../format/tenure.js";
import type { Tenure, TenureColumns } from "../format/tenure.js";
import type { Thinning } from "../history.js";
import { Database, type Layout } from "./database.js";
import { ADDED_COLUMNS, EXTENTS_TABLE, loadExtents, saveExtent, type Extent } from "./extent.js";
import { RecentRows } from "./recent-rows.js";
import { sizeOnDisk, type SegmentName } from "./folder.js";

const TAG_INDEX =
  "CREATE INDEX IF NOT EXISTS extents_by_tag ON extents (tag) WHERE tag IS NOT NULL";

// The column `shelf` holds the tier.
const LAYOUT: Layout = {
  pageSize: 4096,
  shrinks: true,
  schema: `
    CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
    CREATE TABLE series (
      name TEXT PRIMARY KEY, shelf TEXT NOT NULL, thinning TEXT,
      next_entry INTEGER NOT NULL, last_time INTEGER, due_time INTEGER, ends_in_gap INTEGER NOT NULL,
      ${ADDED_COLUMNS.join()}
    ) WITHOUT ROWID;
    CREATE TABLE segments (
      id INTEGER PRIMARY KEY AUTOINCREMENT, shelf TEXT NOT NULL,
      opened_age REAL NOT NULL, written_age REAL NOT NULL, damaged INTEGER NOT NULL
    );
    ${EXTENTS_TABLE}
    CREATE INDEX extents_by_series ON extents (series, first_time);
    ${TAG_INDEX};
    CREATE TABLE tails (
      id INTEGER PRIMARY KEY, series TEXT NOT NULL, entries INTEGER NOT NULL, chunk BLOB NOT NULL
    );
    CREATE TABLE cursors (
      name TEXT NOT NULL, series TEXT NOT NULL, next_entry INTEGER NOT NULL,
      PRIMARY KEY (name, series)
    ) WITHOUT ROWID;`,
};

/** How a series ends. The catalog has this as of the series' last sealed chunk. */
export interface Ending {
  readonly next: number;
  readonly last: Ticks | null;
  /** When the next entry is expected, if entries come at a steady pace. */
  readonly due: Ticks | null;
  readonly isGap: boolean;
}

export interface SeriesRow extends Ending {
  readonly name: string;
  readonly tier: Tier;
  readonly thinning: Thinning | null;
  /** The present tenure and caption. All the series' tails have these. */
  readonly tenure?: Tenure | undefined;
  readonly caption?: Caption | undefined;
}

/** Ages are readings of the store's AgeClock. */
export interface SegmentRow extends SegmentName {
  readonly openedAge: number;
  writtenAge: number;
  isDamaged: boolean;
}

/** A tail: the entries that one commit added to a series whose chunk is not full yet. */
export interface TailRow {
  readonly id: number;
  readonly series: string;
  readonly entries: number;
  readonly chunk: unknown;
}

/**
 * The one file that says what history holds. A chunk in a segment counts only once an extent here
 * covers it, so a commit of the catalog is the commit of everything.
 */
export class Catalog {
  /** Each page of a long read asks for the same extents. */
  private readonly recentExtents: RecentRows<Extent>;

  private constructor(readonly database: Database) {
    this.recentExtents = new RecentRows(database);
  }

  static forReading(file: string): Catalog {
    return new Catalog(Database.forReading(file));
  }

  /** For a copy that no server has open. It gets no write-ahead log, and keeps its version. */
  static forAmending(file: string): Catalog {
    return new Catalog(Database.forReading(file, true));
  }

  static forWriting(file: string, logBytes: number): Catalog {
    // SQLite would read zeros for the rest of a truncated page. That is damage, unless a log
    // exists: after a full disk, the log has the whole page.
    const isCut = sizeOnDisk(file, [""]) % LAYOUT.pageSize !== 0;
    if (isCut && sizeOnDisk(file, ["-wal", "-journal"]) === 0) throw new Damage("it is cut short");
    return new Catalog(Database.forWriting(file, LAYOUT, logBytes));
  }

  /** Makes a catalog of an earlier format one of this format. It can be repeated after a kill. */
  upgrade(): void {
    const { database } = this;
    for (const table of ["series", "extents"]) database.addColumns(table, ADDED_COLUMNS);
    database.run(TAG_INDEX);
    database.raiseVersion();
  }

  fact(name: string): string | undefined {
    return this.database.column("SELECT value FROM facts WHERE name = ?", name)[0] as
      string | undefined;
  }

  saveFact(name: string, value: string): void {
    this.database.run("INSERT OR REPLACE INTO facts VALUES (?, ?)", name, value);
  }

  /** For a catalog that will use entry numbers a second time. Its next commit makes a new id. */
  dropStoreId(): void {
    this.database.run("DELETE FROM facts WHERE name = 'id'");
  }

  series(): SeriesRow[] {
    type Row = Omit<SeriesRow, "next" | "isGap" | "tenure" | "caption"> &
      TenureColumns &
      CaptionColumns & { next: bigint; isGap: bigint };
    const rows = this.database.allExact<Row>(
      `SELECT *, shelf AS tier, next_entry AS next, last_time AS last, due_time AS due,
              ends_in_gap AS isGap FROM series`,
    );
    return rows.map(({ name, tier, thinning, next, last, due, isGap, ...rest }) => ({
      ...{ name, tier, thinning, tenure: tenureIn(rest), caption: captionIn(rest) },
      ...{ next: Number(next), last, due, isGap: isGap !== 0n },
    }));
  }

  saveSeries(row: SeriesRow): void {
    this.database.run(
      `INSERT OR REPLACE INTO series
       VALUES (@name, @tier, @thinning, @next, @last, @due, @isGap,
               @tag, @tenure, @chain, @label, @unit)`,
      {
        ...row,
        ...columnsOfTenure(row.tenure),
        ...columnsOfCaption(row.caption),
        isGap: Number(row.isGap),
      },
    );
  }

  /** Oldest first. */
  segments(): SegmentRow[] {
    const rows = this.database.all<Omit<SegmentRow, "isDamaged"> & { damaged: number }>(
      "SELECT id, shelf AS tier, opened_age AS openedAge, written_age AS writtenAge, damaged FROM segments ORDER BY id",
    );
    return rows.map(({ damaged, ...row }) => ({ ...row, isDamaged: damaged !== 0 }));
  }

  /** Returns its id, which is a new one if none is given. */
  saveSegment(row: Omit<SegmentRow, "id"> & { id: number | null }): number {
    const { id, tier, openedAge, writtenAge, isDamaged } = row;
    const sql = "INSERT OR REPLACE INTO segments VALUES (?, ?, ?, ?, ?)";
    return this.database.run(sql, id, tier, openedAge, writtenAge, Number(isDamaged));
  }

  /** `alsoDo` is part of the same commit. */
  removeSegment(id: number, alsoDo?: () => void): void {
    this.database.transaction(() => {
      alsoDo?.();
      this.database.run("DELETE FROM extents WHERE segment = ?", id);
      this.database.run("DELETE FROM segments WHERE id = ?", id);
    });
  }

  extentsOf(series: string, fromEntry = 0): Extent[] {
    const load = () => loadExtents(this.database, "series", series, fromEntry);
    return fromEntry === 0 ? this.recentExtents.get(`series ${series}`, load) : load();
  }

  extentsIn(segment: number): Extent[] {
    return loadExtents(this.database, "segment", segment);
  }

  /** The extents of all series that have the tag, in any letter case. */
  extentsTagged(tag: string): Extent[] {
    if (!this.database.hasColumn("extents", "tag")) return [];
    return this.recentExtents.get(`tag ${tag}`, () => loadExtents(this.database, "tag", tag));
  }

  /** For each tag and each series that has had it: the oldest time, and the last tenure. */
  tagStarts(): { series: string; tenure: Tenure; first: Ticks }[] {
    if (!this.database.hasColumn("extents", "tag")) return [];
    const rows = this.database.allExact<TenureColumns & { series: string; first: Ticks }>(
      `SELECT series, tag, max(tenure) AS tenure, max(chain) AS chain, min(first_time) AS first
       FROM extents WHERE tag IS NOT NULL GROUP BY tag, series`,
    );
    return rows.flatMap(({ series, first, ...columns }) => {
      const tenure = tenureIn(columns);
      return tenure ? [{ series, tenure, first }] : [];
    });
  }

  /** The highest number of any tenure; 0 if there is none. */
  lastTenure(): number {
    const sql = `SELECT max(tenure) FROM
      (SELECT tenure FROM extents UNION ALL SELECT tenure FROM series)`;
    return Number(this.database.column(sql)[0] ?? 0);
  }

  /** Makes every past move of a tag to another signal read as a gap. */
  breakChains(): void {
    for (const table of ["series", "extents"])
      this.database.run(`UPDATE ${table} SET chain = tenure WHERE chain != tenure`);
  }

  saveExtent(extent: Extent): void {
    saveExtent(this.database, extent);
  }

  removeExtent({ segment, slot }: Extent): void {
    this.database.run("DELETE FROM extents WHERE segment = ? AND slot = ?", segment, slot);
  }

  oldestOf(series: string): Ticks | undefined {
    const sql = "SELECT min(first_time) AS time FROM extents WHERE series = ?";
    return this.database.allExact<{ time: Ticks | null }>(sql, series)[0]?.time ?? undefined;
  }

  /** The latest time in each series. After the clock was set back, that is not the last entry's. */
  latestTimes(): { series: string; time: Ticks }[] {
    const sql = "SELECT series, max(last_time) AS time FROM extents GROUP BY series";
    return this.database.allExact(sql);
  }

  /** In recording order; of all series if none is given. */
  tails(series: string | null = null): TailRow[] {
    const sql = "SELECT * FROM tails WHERE @series IS NULL OR series = @series ORDER BY id";
    return this.database.all(sql, { series });
  }

  addTail(series: string, entries: number, chunk: Uint8Array): number {
    return this.database.run("INSERT INTO tails VALUES (NULL, ?, ?, ?)", series, entries, chunk);
  }

  /** The row stays, since it says how many entries were lost. */
  emptyTail(id: number): void {
    this.database.run("UPDATE tails SET chunk = x'' WHERE id = ?", id);
  }

  removeTails(ids: readonly number[]): void {
    const sql = "DELETE FROM tails WHERE id IN (SELECT value FROM json_each(?))";
    this.database.run(sql, JSON.stringify(ids));
  }

  cursor(name: string): Record<string, number> {
    const sql = "SELECT series, next_entry AS next FROM cursors WHERE name = ?";
    const rows = this.database.all<{ series: string; next: number }>(sql, name);
    return Object.fromEntries(rows.map(({ series, next }) => [series, next]));
  }

  saveCursor(name: string, position: Readonly<Record<string, number>>): void {
    for (const [series, next] of Object.entries(position)) {
      this.database.run("INSERT OR REPLACE INTO cursors VALUES (?, ?, ?)", name, series, next);
    }
  }
}
