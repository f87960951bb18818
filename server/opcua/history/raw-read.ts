import { StatusCodes } from "node-opcua";
import { discard } from "../../common/discard.js";
import { Quality } from "../../common/quality.js";
import type { Reading } from "../../common/reading.js";
import type { Ticks } from "../../common/time.js";
import { entryAt } from "../../history/aggregates/summary.js";
import type { HistoryReader, Page, Range } from "../../history/history.js";
import { MAX_VALUES_PER_PAGE, type Allowance, type PagedRead, type ReadPage } from "./read.js";
import { missingEndOf, type TimeDomain } from "./time-domain.js";
import { valuesFitting, ValueWriter, type ValueFormat } from "../encoding/value-writer.js";

export interface RawRequest {
  readonly series: string;
  readonly domain: TimeDomain;
  readonly returnBounds: boolean;
  readonly format: ValueFormat;
}

type Entry = Reading<number>;

/** The stored entries of a range, between its bounding values if those are asked for. */
export class RawRead implements PagedRead {
  /** The part of the range that has not been read from history yet. */
  private unread: TimeDomain["range"] | undefined;
  /** The few entries that were fetched but did not fit the page before. */
  private waiting: Entry[] = [];
  private needsOpeningBound: boolean;
  private left: number;
  private latestTime: Ticks;
  private hasData = false;

  constructor(
    private readonly history: Pick<HistoryReader, "read">,
    private readonly request: RawRequest,
  ) {
    this.unread = request.domain.range;
    this.needsOpeningBound = request.returnBounds;
    this.left = request.domain.total;
    this.latestTime = request.domain.start;
  }

  async nextPage({ bytes }: Allowance): Promise<ReadPage> {
    const { format, domain } = this.request;
    const most = Math.min(valuesFitting(bytes, format), MAX_VALUES_PER_PAGE);
    const capacity = Math.min(most, domain.perPage, this.left);
    const wanted = capacity - this.waiting.length;
    const { page, closing } = wanted > 0 ? await this.fetch(wanted) : {};

    const fetched = page?.offsets.length ?? 0;
    const ready = this.waiting.length + fetched + (closing ? 1 : 0);
    const writer = new ValueWriter(format, Math.min(capacity, ready));
    this.writeWaiting(writer);
    if (page) {
      const fitting = Math.min(fetched, writer.room);
      writer.writeRun(page, fitting);
      for (let index = fitting; index < fetched; index++) this.waiting.push(entryAt(page, index));
      discard(page.offsets.buffer);
    }
    if (closing) this.waiting.push(closing);
    this.writeWaiting(writer);

    this.left -= writer.count;
    const hasMore = this.left > 0 && (this.unread !== undefined || this.waiting.length > 0);
    const status = this.hasData || hasMore ? StatusCodes.Good : StatusCodes.GoodNoData;
    const encoded = writer.page();
    return { ...encoded, status, hasMore, release: () => discard(encoded.bytes.buffer) };
  }

  private writeWaiting(writer: ValueWriter): void {
    for (const entry of this.waiting.splice(0, writer.room)) writer.write(entry);
  }

  /** The next entries, and with the last of them the closing bound. */
  private async fetch(limit: number): Promise<{ page?: Page; closing?: Entry }> {
    const { unread, request } = this;
    if (!unread) return {};
    const { opening, page, closing } = await this.readWithBounds({ ...unread, limit });
    if (this.needsOpeningBound) this.queueOpeningBound(opening, page);
    const count = page.offsets.length;
    if (count > 0) this.latestTime = entryAt(page, count - 1).time;
    this.hasData ||= count > 0 || opening !== undefined || closing !== undefined;
    this.unread = page.rest && { ...unread, ...page.rest };
    if (this.unread || !request.returnBounds) return { page };
    return {
      page,
      closing: closing ?? boundNotFound(missingEndOf(request.domain, this.latestTime)),
    };
  }

  /**
   * Recording goes on between the three reads, which the store answers in order. The later bound
   * is read first: read last, it might follow entries that were recorded after the page was read,
   * and the client would never learn of those.
   */
  private async readWithBounds(range: Range) {
    const { series, returnBounds } = this.request;
    const findOpening = () => (this.needsOpeningBound ? this.openingBound() : undefined);
    const findClosing = () => (returnBounds ? this.closingBound() : undefined);
    const findPage = () => this.history.read(series, range);
    if (range.newestFirst) {
      const [opening, page, closing] = await Promise.all([
        findOpening(),
        findPage(),
        findClosing(),
      ]);
      return { opening, page, closing };
    }
    const [closing, page, opening] = await Promise.all([findClosing(), findPage(), findOpening()]);
    return { opening, page, closing };
  }

  /** An entry at the very start is its own bound. */
  private queueOpeningBound(opening: Entry | undefined, page: Page): void {
    const { start } = this.request.domain;
    this.needsOpeningBound = false;
    if (firstOf(page)?.time === start) return;
    this.waiting.push(opening ?? boundNotFound(start));
    this.latestTime = opening?.time ?? start;
  }

  /** The nearest entry on the far side of the start. */
  private openingBound(): Promise<Entry | undefined> {
    const { start, range } = this.request.domain;
    return range.newestFirst ? this.firstFrom(start + 1n) : this.lastBefore(start);
  }

  /** The nearest entry at or beyond the end. */
  private closingBound(): Promise<Entry | undefined> | undefined {
    const { from, to, newestFirst } = this.request.domain.range;
    if (newestFirst) return from === undefined ? undefined : this.lastBefore(from);
    return to === undefined ? undefined : this.firstFrom(to);
  }

  private async firstFrom(from: Ticks): Promise<Entry | undefined> {
    return firstOf(await this.history.read(this.request.series, { from, limit: 1 }));
  }

  private async lastBefore(to: Ticks): Promise<Entry | undefined> {
    const range = { to, limit: 1, newestFirst: true };
    return firstOf(await this.history.read(this.request.series, range));
  }
}

function firstOf(page: Page): Entry | undefined {
  return page.offsets.length > 0 ? entryAt(page, 0) : undefined;
}

function boundNotFound(time: Ticks): Entry {
  return { time, value: null, quality: Quality.boundNotFound };
}

/** The read of modified values. History cannot be altered, so there are none. */
export const modifiedRead: PagedRead = {
  nextPage: () =>
    Promise.resolve({
      kind: "modifiedValues",
      count: 0,
      // The length of the second array, the modification records.
      bytes: new Uint8Array(4),
      status: StatusCodes.GoodNoData,
      hasMore: false,
    }),
};
