import type { Page, Range } from "../../history/history.js";

/** Smaller pages are read so quickly that reading ahead gains nothing. */
const LEAST_ENTRIES = 25_000;
/** A page takes up to 1 MB. */
const MOST_PAGES = 4;
const KEPT_MS = 1000;

export interface PageSource<Asked, Given> {
  read(series: string, range: Asked): Promise<Given>;
}

/** Has the history thread decode the next page of a long read while the client gets this one. */
export class ReadAhead<Asked extends Range, Given extends Pick<Page, "rest">> {
  private readonly pages = new Map<string, () => Promise<Given | undefined>>();

  constructor(
    private readonly history: PageSource<Asked, Given>,
    private readonly isLong: (range: Asked, page: Given) => boolean = ({ limit }) =>
      limit >= LEAST_ENTRIES,
  ) {}

  async read(series: string, range: Asked): Promise<Given> {
    const take = this.pages.get(keyOf(series, range));
    const early = take && (await take());
    // The last page is read again, so that it includes values recorded in the meantime.
    const page = early?.rest ? early : await this.history.read(series, range);
    if (page.rest && this.isLong(range, page)) this.begin(series, { ...range, ...page.rest });
    return page;
  }

  private begin(series: string, range: Asked): void {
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

function keyOf(series: string, range: Range): string {
  return [series, ...Object.entries(range).map(String).sort()].join(" ");
}
