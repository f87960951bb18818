import { StatusCodes, type AddressSpace, type ISessionContext } from "node-opcua";
import type { HistoryReader } from "../../history/history.js";
import type { JournalEvent } from "../../journal/event.js";
import { readJournal, type Position } from "../../journal/reading.js";
import { bytesOf } from "../encoding/values.js";
import { mayAudit, mayReceive } from "../events/event.js";
import { uaEventOf } from "../events/fields.js";
import type { CompiledFilter } from "../events/filter.js";
import { MAX_EVENTS_PER_PAGE, type Allowance, type PagedRead, type ReadPage } from "./read.js";
import type { TimeDomain } from "./time-domain.js";

/** Events are filtered on the main thread, so they come in batches that take it a few ms. */
const BATCH_SIZE = 100;

export interface EventRequest {
  readonly space: AddressSpace;
  readonly notifier: string;
  readonly domain: TimeDomain;
  readonly filter: CompiledFilter;
}

/** The events that reached one notifier and pass a filter. */
export class EventRead implements PagedRead {
  /** Just after the last event that was returned or passed over. */
  private after: Position = {};
  private returned = 0;

  constructor(
    private readonly history: Pick<HistoryReader, "readEvents">,
    private readonly request: EventRequest,
    private readonly context: ISessionContext,
  ) {}

  async nextPage(allowance: Allowance): Promise<ReadPage> {
    const rows: Buffer[] = [];
    const hasMore = await this.fill(rows, allowance);
    const status = this.returned > 0 || hasMore ? StatusCodes.Good : StatusCodes.GoodNoData;
    return { kind: "events", count: rows.length, bytes: Buffer.concat(rows), status, hasMore };
  }

  /** Adds rows while they fit, and tells whether there may be more. */
  private async fill(rows: Buffer[], { bytes, isLate }: Allowance): Promise<boolean> {
    const { range, perPage, total } = this.request.domain;
    const most = Math.min(perPage, MAX_EVENTS_PER_PAGE);
    const withAudit = mayAudit(this.request.space, this.context);
    let bytesLeft = bytes;
    while (!isLate()) {
      const { entries, next } = await readJournal(this.history, {
        ...range,
        withAudit,
        after: this.after,
        limit: BATCH_SIZE,
      });
      for (const { event, position } of entries) {
        const row = this.rowOf(event);
        if (row) {
          if (rows.length === most || row.length > bytesLeft) return true;
          rows.push(row);
          bytesLeft -= row.length;
          if (++this.returned === total) return false;
        }
        this.after = position;
      }
      if (!next) return false;
      this.after = next;
    }
    return true;
  }

  /** The encoded HistoryEventFieldList, or undefined if the event is not wanted. */
  private rowOf(stored: JournalEvent): Buffer | undefined {
    const { space, notifier, filter } = this.request;
    const event = uaEventOf(space, stored);
    if (!event.reached(notifier) || !mayReceive(space, event, this.context)) return undefined;
    if (!filter.passes(event)) return undefined;
    const variants = filter.select(event);
    const count = Buffer.alloc(4);
    count.writeUInt32LE(variants.length);
    return Buffer.concat([count, ...variants.map(bytesOf)]);
  }
}
