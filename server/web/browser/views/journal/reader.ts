// One search of the journal: the rows that it has found, and new events that wait to be shown.
import type { JournalPage, JournalRow } from "../../../messages/journal.js";
import { get, Refused, type Query } from "../../api.js";

const ROWS_AT_A_TIME = 100;
/**
 * With more new events than this, the search restarts, so a page that is left open does not grow.
 */
const MOST_NEWS = 500;
/** An event has its sample's timestamp, so it may be a little older than an earlier event. */
const LATEST_MS = 60_000;

export class JournalReader {
  /** Newest first. */
  readonly rows: JournalRow[] = [];
  next: JournalPage["next"];
  isSearching = false;
  /** Why the last search stopped short, if it failed. */
  problem: string | undefined;
  /** Some new events were missed, so only a new search can show them. */
  isBehind = false;
  private news: JournalRow[] = [];
  private newsTaken = 0;
  private mark: string | undefined;
  private readonly keys = new Set<string>();
  /** Counts the searches and stops, so that an answer to an earlier one is dropped. */
  private turn = 0;

  constructor(
    private readonly query: Query,
    private readonly onChange: () => void,
  ) {}

  get hasAnswer(): boolean {
    return this.mark !== undefined;
  }

  get newsCount(): number {
    return this.news.length;
  }

  /** Looks further back, until it has found another screenful, has reached the end, or is stopped. */
  async searchOn(): Promise<void> {
    const turn = ++this.turn;
    const wanted = this.rows.length + ROWS_AT_A_TIME;
    [this.isSearching, this.problem] = [true, undefined];
    this.onChange();
    try {
      do {
        const page = await get("journal", { ...this.query, after: this.next?.after ?? "" });
        if (turn !== this.turn) return;
        this.take(page);
      } while (this.next && this.rows.length < wanted);
    } catch (error) {
      if (turn !== this.turn) return;
      this.problem = error instanceof Refused ? error.message : "The server did not answer.";
    }
    this.stop();
  }

  stop(): void {
    this.turn++;
    this.isSearching = false;
    this.onChange();
  }

  async fetchNews(): Promise<void> {
    if (this.mark === undefined || this.isBehind) return;
    const { rows, mark } = await get("journal-news", { ...this.query, mark: this.mark });
    this.mark = mark;
    this.news.push(...this.unseen(rows ?? []));
    this.isBehind = rows === undefined || this.newsTaken + this.news.length > MOST_NEWS;
  }

  /** Adds the new events to the rows. After the clock was set back they still go to the top. */
  takeNews(): void {
    for (const event of this.news) {
      const isLate = ({ time }: JournalRow) => time > event.time && time < event.time + LATEST_MS;
      const place = this.rows.findIndex((other) => !isLate(other));
      this.rows.splice(place < 0 ? this.rows.length : place, 0, event);
    }
    this.newsTaken += this.news.length;
    this.news = [];
  }

  private take({ rows, next, mark }: JournalPage): void {
    this.mark ??= mark;
    this.rows.push(...this.unseen(rows));
    this.next = next;
    this.onChange();
  }

  private unseen(rows: readonly JournalRow[]): JournalRow[] {
    const unseen = rows.filter(({ key }) => !this.keys.has(key));
    for (const { key } of unseen) this.keys.add(key);
    return unseen;
  }
}
