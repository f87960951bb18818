// Checks what a request asks of one node, and begins the read that answers it.
import {
  ReadAtTimeDetails,
  ReadEventDetails,
  ReadProcessedDetails,
  ReadRawModifiedDetails,
  StatusCodes,
  type AddressSpace,
  type HistoryReadRequest,
  type HistoryReadValueId,
  type ISessionContext,
} from "node-opcua";
import type { History } from "../../history/history.js";
import { BlockRead, type BlockSource } from "./block-read.js";
import { CaptureRead } from "./capture-read.js";
import { atTimeRead, processedRead } from "./computed-read.js";
import { ticksOf } from "../encoding/date-time.js";
import { compileFilter, type CompiledFilter } from "../events/filter.js";
import { EventRead } from "./event-read.js";
import { modifiedRead, RawRead } from "./raw-read.js";
import { ReadRefused, type HistorizedNode, type HistoryTarget, type PagedRead } from "./read.js";
import { timeDomainOf } from "./time-domain.js";

/** What can be read. The keys are NodeIds as text. */
export interface Archive {
  readonly space: AddressSpace;
  readonly history: Pick<History, "readEvents" | "readCaptured" | "query" | "status">;
  /** For raw reads. */
  readonly pages: Pick<History, "read">;
  readonly blocks: BlockSource;
  readonly variables: ReadonlyMap<string, HistoryTarget>;
  readonly notifiers: ReadonlySet<string>;
}

/** Opens the reads of one request, which share its list of times or its event filter. */
export class ReadOpener {
  private times?: BigInt64Array;
  private filter?: CompiledFilter;

  constructor(
    private readonly archive: Archive,
    private readonly request: HistoryReadRequest,
    private readonly context: ISessionContext,
  ) {}

  /** Throws ReadRefused. */
  open(item: HistoryReadValueId, index: number): PagedRead {
    const details = this.request.historyReadDetails;
    const nodeId = item.nodeId.toString();
    const target = this.archive.variables.get(nodeId);
    if (details instanceof ReadEventDetails) {
      if (this.archive.notifiers.has(nodeId)) return this.openEvents(details, nodeId);
    } else if (target) {
      checkItem(item, target);
      if (details instanceof ReadRawModifiedDetails) return this.openRaw(details, target, item);
      if (target.type === "Blocks" || target.type === "Captures") throw this.refusalToCompute();
      return this.openComputed(target, index);
    }
    const exists = this.archive.space.findNode(item.nodeId) !== null;
    throw new ReadRefused(
      exists ? StatusCodes.BadHistoryOperationUnsupported : StatusCodes.BadNodeIdUnknown,
    );
  }

  private openRaw(
    details: ReadRawModifiedDetails,
    target: HistoryTarget,
    { indexRange }: HistoryReadValueId,
  ): PagedRead {
    const { history, pages, blocks } = this.archive;
    const { timestampsToReturn: timestamps } = this.request;
    const { returnBounds, isReadModified } = details;
    const read = { series: target.series, domain: timeDomainOf(details), returnBounds };
    if (isReadModified && returnBounds) throw new ReadRefused(StatusCodes.BadInvalidArgument);
    if (isReadModified) return modifiedRead;
    if (target.type === "Captures")
      return new CaptureRead(history, { ...read, node: target, timestamps, indexRange });
    const { type } = target;
    if (type === "Blocks") return new BlockRead(blocks, { ...read, timestamps, indexRange });
    return new RawRead(pages, { ...read, format: { type, timestamps } });
  }

  /** Arrays and capture numbers cannot be aggregated or interpolated. */
  private refusalToCompute(): ReadRefused {
    const isProcessed = this.request.historyReadDetails instanceof ReadProcessedDetails;
    return new ReadRefused(
      isProcessed
        ? StatusCodes.BadAggregateNotSupported
        : StatusCodes.BadHistoryOperationUnsupported,
    );
  }

  private openComputed(target: HistorizedNode, index: number): PagedRead {
    const { historyReadDetails: details, timestampsToReturn: timestamps } = this.request;
    const source = { history: this.archive.history, target, timestamps };
    if (details instanceof ReadProcessedDetails) {
      const aggregates = details.aggregateType ?? [];
      const aggregate = aggregates.length === this.request.nodesToRead?.length && aggregates[index];
      if (!aggregate) throw new ReadRefused(StatusCodes.BadAggregateListMismatch);
      return processedRead(source, details, aggregate);
    }
    if (details instanceof ReadAtTimeDetails) {
      this.times ??= BigInt64Array.from(details.reqTimes ?? [], (date) => ticksOf(date as Date));
      return atTimeRead(source, this.times, details.useSimpleBounds);
    }
    throw new ReadRefused(StatusCodes.BadHistoryOperationUnsupported);
  }

  private openEvents(details: ReadEventDetails, notifier: string): PagedRead {
    const { space, history } = this.archive;
    const domain = timeDomainOf(details);
    this.filter ??= compileFilter(space, details.filter);
    return new EventRead(history, { space, notifier, domain, filter: this.filter }, this.context);
  }
}

function checkItem({ indexRange, dataEncoding }: HistoryReadValueId, target: HistoryTarget): void {
  const isScalar =
    target.type === "Captures" ? target.input === undefined : target.type !== "Blocks";
  if (!indexRange.isValid()) throw new ReadRefused(StatusCodes.BadIndexRangeInvalid);
  if (indexRange.isDefined() && isScalar) throw new ReadRefused(StatusCodes.BadNotSupported);
  if (dataEncoding.name) throw new ReadRefused(StatusCodes.BadDataEncodingInvalid);
}
