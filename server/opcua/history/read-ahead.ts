import type { HistoryReader, Page, Range } from "../../history/history.js";

/** Smaller pages take the store too little time for this to pay. */
const LEAST_ENTRIES = 25_000;
/** A page takes up to 1 MB. */
const MOST_PAGES = 4;
const KEPT_MS = 1000;

/** Has the store's thread decode the next page of a long read while the client takes this one. */
export class ReadAhead implements Pick<HistoryReader, "read"> {
  private readonly pages = new Map<string, () => Promise<Page | undefined>>();

  constructor(private readonly history: Pick<HistoryReader, "read">) {}

  async read(series: string, range: Range): Promise<Page> {
    const take = this.pages.get(keyOf(series, range));
    const early = take && (await take());
    // The last page must reach to now, so that one is read again.
    const page = early?.rest ? early : await this.history.read(series, range);
    if (page.rest && range.limit >= LEAST_ENTRIES) this.begin(series, { ...range, ...page.rest });
    return page;
  }

  private begin(series: string, range: Range): void {
    const key = keyOf(series, range);
    if (this.pages.size >= MOST_PAGES || this.pages.has(key)) return;
    // After a failure the page is read again when it is wanted, and that reports the error.
    const page = this.history.read(series, range).catch(() => undefined);
    const expiry = setTimeout(() => this.pages.delete(key), KEPT_MS).unref();
    this.pages.set(key, () => {
      clearTimeout(expiry);
      this.pages.delete(key);
      return page;
    });
  }
}

function keyOf(series: string, { from, to, limit, newestFirst, isContinued }: Range): string {
  return [series, from, to, limit, newestFirst, isContinued].join(" ");
}
