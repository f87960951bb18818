import Sqlite from "better-sqlite3";
import path from "node:path";
import { codeOf } from "../../common/errors.js";
import { Damage } from "../format/bytes.js";
import type { ConversionRow, Conversions } from "../format/conversions.js";
import type { Run } from "../format/runs.js";
import { APPLICATION_ID, FORMAT_VERSION, identityOf, syncToDisk } from "./folder.js";

/** Many files are open for reading at once, and the system caches them too. */
const CACHE_KIB = { writing: 512, reading: 128 };

export interface Layout {
  readonly pageSize: number;
  /** Whether the file gives its free pages back when it is closed. */
  readonly shrinks: boolean;
  readonly schema: string;
}

/** Whether an error is about a file's content, as opposed to a disk that is full or failing. */
export function isDamage(error: unknown): boolean {
  const code = codeOf(error) ?? "";
  // A short read is of a file that ends in the middle of a page.
  const damage = /^SQLITE_(CORRUPT|NOTADB|ERROR$|IOERR_CORRUPTFS|IOERR_SHORT_READ)/;
  return error instanceof Damage || damage.test(code);
}

function limitLog(sqlite: Sqlite.Database, logBytes: number): void {
  const pageSize = Number(sqlite.pragma("page_size", { simple: true }));
  sqlite.exec(`
    PRAGMA wal_autocheckpoint = ${Math.ceil(logBytes / pageSize)};
    PRAGMA journal_size_limit = ${Math.ceil(2 * logBytes)}`);
}

/** One SQLite file. Every commit is synced, so what was committed survives a power cut. */
export class Database {
  private readonly statements = new Map<string, Sqlite.Statement>();

  private readonly identity: string;
  private isWriter = false;
  private rollbacks = 0;

  private constructor(private readonly sqlite: Sqlite.Database) {
    this.identity = identityOf(this.file);
  }

  get file(): string {
    return this.sqlite.name;
  }

  /** Whether a file that is being written has been deleted, moved or replaced. */
  get isDisplaced(): boolean {
    return identityOf(this.file) !== this.identity;
  }

  /** Only with `mayRepair` can SQLite roll back what a kill interrupted. */
  static forReading(file: string, mayRepair = false): Database {
    const sqlite = new Sqlite(file, { readonly: !mayRepair, fileMustExist: true });
    return Database.setUp(sqlite, CACHE_KIB.reading, () => undefined);
  }

  /** Creates the file if need be. The write-ahead log is folded in at about `logBytes`. */
  static forWriting(file: string, layout: Layout, logBytes: number): Database {
    const database = Database.setUp(new Sqlite(file), CACHE_KIB.writing, (sqlite) => {
      if (sqlite.pragma("page_count", { simple: true }) === 0) {
        sqlite.exec(`
          PRAGMA page_size = ${layout.pageSize};
          PRAGMA auto_vacuum = ${layout.shrinks ? "INCREMENTAL" : "NONE"};
          BEGIN;
          PRAGMA application_id = ${APPLICATION_ID};
          PRAGMA user_version = ${FORMAT_VERSION};
          CREATE TABLE conversions (id INTEGER PRIMARY KEY, json TEXT NOT NULL);
          ${layout.schema}
          COMMIT`);
        syncToDisk(path.dirname(file));
      }
      // Unlike FULL, EXTRA also syncs the removal of the journal that closing uses.
      sqlite.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = EXTRA");
      limitLog(sqlite, logBytes);
    });
    database.isWriter = true;
    return database;
  }

  private static setUp(
    sqlite: Sqlite.Database,
    cacheKib: number,
    prepare: (sqlite: Sqlite.Database) => void,
  ) {
    try {
      prepare(sqlite);
      sqlite.pragma(`cache_size = -${cacheKib}`);
      if (sqlite.pragma("application_id", { simple: true }) !== APPLICATION_ID) {
        throw new Damage("it is not a history file");
      }
      return new Database(sqlite);
    } catch (error) {
      sqlite.close();
      throw error;
    }
  }

  /** Returns the id of the row that was inserted. */
  run(sql: string, ...parameters: unknown[]): number {
    return Number(this.statement(sql).run(...parameters).lastInsertRowid);
  }

  all<Row>(sql: string, ...parameters: unknown[]): Row[] {
    return this.statement(sql).all(...parameters) as Row[];
  }

  /** With every integer as a BigInt, as times need. */
  allExact<Row>(sql: string, ...parameters: unknown[]): Row[] {
    return this.statement(sql)
      .safeIntegers()
      .all(...parameters) as Row[];
  }

  /** The first column of each row. */
  column(sql: string, ...parameters: unknown[]): unknown[] {
    return this.statement(sql)
      .pluck()
      .all(...parameters);
  }

  /** The first column of the first row. */
  value(sql: string, ...parameters: unknown[]): unknown {
    return this.statement(sql)
      .pluck()
      .get(...parameters);
  }

  /** Rises whenever a row may have changed. Undefined for a reader, as another process may write. */
  countChanges(): number | undefined {
    if (!this.isWriter) return undefined;
    return Number(this.value("SELECT total_changes()")) + this.rollbacks;
  }

  transaction<Result>(work: () => Result): Result {
    this.run("BEGIN");
    try {
      const result = work();
      this.run("COMMIT");
      return result;
    } catch (error) {
      this.rollbacks++;
      if (this.sqlite.inTransaction) this.run("ROLLBACK");
      throw error;
    }
  }

  /** `read` sees one consistent state, even while another process writes. */
  snapshot<Result>(read: () => Result): Result {
    return this.sqlite.inTransaction ? read() : this.transaction(read);
  }

  loadConversions(conversions: Conversions): void {
    conversions.load(this.all<ConversionRow>("SELECT id, json FROM conversions"));
  }

  saveConversions(runs: readonly Run[], conversions: Conversions): void {
    let saved: number | undefined;
    for (const run of runs) {
      if (run.kind !== "codes" || run.conversionId === saved) continue;
      saved = run.conversionId;
      this.run("INSERT OR IGNORE INTO conversions VALUES (?, ?)", saved, conversions.jsonOf(saved));
    }
  }

  /** Deletes all conversions except those with these ids. */
  pruneConversions(ids: ReadonlySet<number>): void {
    const sql = "DELETE FROM conversions WHERE id NOT IN (SELECT value FROM json_each(?))";
    this.run(sql, JSON.stringify([...ids]));
  }

  hasColumn(table: string, name: string | undefined): boolean {
    return this.column("SELECT 1 FROM pragma_table_info(?) WHERE name = ?", table, name).length > 0;
  }

  /** Brings a table of an earlier format up to date. Its rows are not rewritten. */
  addColumns(table: string, definitions: readonly string[]): void {
    const missing = definitions.filter((column) => !this.hasColumn(table, column.split(" ")[0]));
    if (missing.length === 0) return;
    this.transaction(() => {
      for (const column of missing) this.sqlite.exec(`ALTER TABLE ${table} ADD ${column}`);
    });
  }

  limitLog(logBytes: number): void {
    limitLog(this.sqlite, logBytes);
  }

  /** Puts this release's version in the file's header, where it is read without SQLite. */
  raiseVersion(): void {
    if (this.value("PRAGMA user_version") === FORMAT_VERSION) return;
    this.sqlite.exec(`PRAGMA user_version = ${FORMAT_VERSION}; PRAGMA wal_checkpoint`);
  }

  /** Reads the whole file, and throws if its structure is damaged. */
  verify(): void {
    if (this.value("PRAGMA quick_check(1)") !== "ok") throw new Damage("it is malformed");
  }

  /** With what is still in the write-ahead log. */
  get contentBytes(): number {
    const pages = this.value("PRAGMA page_count");
    return Number(pages) * Number(this.value("PRAGMA page_size"));
  }

  /** Gives back the free pages and the log's room, unless another process is reading the log. */
  shrink(): void {
    const patience = Number(this.sqlite.pragma("busy_timeout", { simple: true }));
    try {
      this.sqlite.exec(
        "PRAGMA incremental_vacuum; PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)",
      );
    } finally {
      this.sqlite.pragma(`busy_timeout = ${patience}`);
    }
  }

  /** A consistent copy, even while another process writes. */
  copyTo(file: string): void {
    this.run("VACUUM INTO ?", file);
  }

  close(): void {
    try {
      // Leave WAL mode, so that a user who may not write to the folder can still read the file.
      if (!this.sqlite.readonly && this.value("PRAGMA journal_mode") === "wal")
        this.sqlite.exec(
          "PRAGMA busy_timeout = 0; PRAGMA incremental_vacuum; PRAGMA journal_mode = DELETE",
        );
    } catch {
      // An export has it open, or the disk is full. It is just as valid with its log.
    }
    this.sqlite.close();
  }

  private statement(sql: string): Sqlite.Statement {
    const statement = this.statements.get(sql) ?? this.sqlite.prepare(sql);
    this.statements.set(sql, statement);
    return statement;
  }
}
