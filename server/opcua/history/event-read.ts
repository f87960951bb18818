import {
  NodeId,
  PermissionType,
  StatusCodes,
  type AddressSpace,
  type ISessionContext,
} from "node-opcua";
import type { EventRange, HistoryReader, StoredEvent } from "../../history/history.js";
import { MAX_EVENTS_PER_PAGE, type Allowance, type PagedRead, type ReadPage } from "./read.js";
import type { TimeDomain } from "./time-domain.js";
import type { CompiledFilter } from "../events/filter.js";
import { encoded, EventFields } from "../events/stored-fields.js";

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
  /** The last event that was returned or passed over. */
  private after: EventRange["after"];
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
    let bytesLeft = bytes;
    while (!isLate()) {
      const batch = await this.history.readEvents({
        ...range,
        after: this.after,
        limit: BATCH_SIZE,
      });
      for (const event of batch) {
        const row = this.rowOf(event);
        if (row) {
          if (rows.length === most || row.length > bytesLeft) return true;
          rows.push(row);
          bytesLeft -= row.length;
          if (++this.returned === total) return false;
        }
        this.after = { time: event.time, id: event.id };
      }
      if (batch.length < BATCH_SIZE) return false;
    }
    return true;
  }

  /** The encoded HistoryEventFieldList, or undefined if the event is not wanted. */
  private rowOf(event: StoredEvent): Buffer | undefined {
    const { notifier, filter } = this.request;
    const fields = new EventFields(event.fields);
    if (!fields.reached(notifier) || !this.mayReceive(fields) || !filter.passes(fields)) return;
    const variants = filter.select(fields);
    const count = Buffer.alloc(4);
    count.writeUInt32LE(variants.length);
    return Buffer.concat([count, ...variants.map(encoded)]);
  }

  /** History shows a session no event that a subscription would keep from it, audits above all. */
  private mayReceive(fields: EventFields): boolean {
    return ["eventtype", "sourcenode"].every((name) => {
      const nodeId: unknown = fields.get(name).value;
      const node = nodeId instanceof NodeId ? this.request.space.findNode(nodeId) : null;
      return !node || this.context.checkPermission(node, PermissionType.ReceiveEvents);
    });
  }
}
