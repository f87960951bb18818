import type { Database } from "./database.js";

/** Enough for all the long reads that run at one time, with some to spare. */
const MOST_KEPT = 8;

/** Keeps the results of a few queries until anything is written to the database. */
export class RecentRows<Row> {
  private readonly results = new Map<string, readonly Row[]>();
  private changes: number | undefined;

  constructor(private readonly database: Database) {}

  get(key: string, load: () => Row[]): Row[] {
    const changes = this.database.countChanges();
    if (changes === undefined) return load();
    if (changes !== this.changes) this.results.clear();
    this.changes = changes;
    let rows = this.results.get(key);
    if (!rows) {
      if (this.results.size === MOST_KEPT) this.results.clear();
      this.results.set(key, (rows = load()));
    }
    return [...rows];
  }
}
