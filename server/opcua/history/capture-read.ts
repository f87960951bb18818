// The raw history of `Capture.nn` and `Capture.Number`: one entry for each stored capture.
import { StatusCodes, type NumericRange, type TimestampsToReturn } from "node-opcua";
import { discard } from "../../common/discard.js";
import { isBad, Quality } from "../../common/quality.js";
import type { Ticks } from "../../common/time.js";
import type { CaptureEntry, CaptureRange, History } from "../../history/history.js";
import { mostBytesPerValue } from "../encoding/data-value.js";
import { ValueWriter } from "../encoding/value-writer.js";
import { encodeBlocks, partIn } from "./block-read.js";
import type { EncodedPage } from "./encoded-result.js";
import {
  MAX_VALUES_PER_PAGE,
  type Allowance,
  type CaptureNode,
  type PagedRead,
  type ReadPage,
} from "./read.js";
import { missingEndOf, type TimeDomain } from "./time-domain.js";

/** The most captures that one history query asks for. */
const BATCH_SIZE = 200;

export interface CaptureRequest {
  readonly node: CaptureNode;
  readonly domain: TimeDomain;
  readonly returnBounds: boolean;
  readonly timestamps: TimestampsToReturn;
  /** Selects from each waveform. */
  readonly indexRange: NumericRange;
}

/** A page as it fills. */
interface Draft {
  readonly entries: CaptureEntry[];
  readonly limit: number;
  readonly allowance: Allowance;
  bytes: number;
}

/** It keeps no waveform between pages, since a client may never ask for the next. */
export class CaptureRead implements PagedRead {
  /** The part of the range that has not been read from history yet. */
  private unread: Omit<CaptureRange, "limit" | "bytes"> | undefined;
  private left: number;
  private latestTime: Ticks;
  private hasData = false;

  constructor(
    private readonly history: Pick<History, "readCaptured">,
    private readonly request: CaptureRequest,
  ) {
    const { domain, returnBounds } = request;
    const { from, to, newestFirst } = domain.range;
    const end = newestFirst && from !== undefined ? from - 1n : newestFirst ? undefined : to;
    const bounds = { withBounds: returnBounds, opensWithBound: returnBounds };
    this.unread = { start: domain.start, end, newestFirst, ...bounds };
    this.left = domain.total;
    this.latestTime = domain.start;
  }

  async nextPage(allowance: Allowance): Promise<ReadPage> {
    const limit = Math.min(MAX_VALUES_PER_PAGE, this.request.domain.perPage, this.left);
    const draft: Draft = { entries: [], limit, allowance, bytes: 0 };
    let hasRoom = allowance.bytesForOne > 0;
    while (hasRoom && draft.entries.length < limit)
      hasRoom = (await this.fetchInto(draft)) && !allowance.isLate();

    this.left -= draft.entries.length;
    const hasMore = this.left > 0 && this.unread !== undefined;
    const status = this.hasData || hasMore ? StatusCodes.Good : StatusCodes.GoodNoData;
    const page = this.encode(draft.entries);
    return { ...page, status, hasMore, release: () => discard(page.bytes.buffer) };
  }

  /** Tells whether there is more, and room for it. */
  private async fetchInto(draft: Draft): Promise<boolean> {
    if (!this.unread) return false;
    const { node, returnBounds } = this.request;
    const { entries, isLast } = await this.history.readCaptured(node.card, node.input, {
      ...this.unread,
      limit: Math.min(BATCH_SIZE, draft.limit - draft.entries.length),
      bytes: draft.allowance.bytes - draft.bytes,
    });
    for (const entry of entries) {
      if (!this.take(entry, draft)) return false;
      this.unread = { ...this.unread, after: entry.place, opensWithBound: false };
    }
    if (!isLast) return draft.bytes < draft.allowance.bytes;
    const lacksBound = returnBounds && !entries.at(-1)?.isClosingBound;
    if (!lacksBound || this.take(this.missingBound(), draft)) this.unread = undefined;
    return false;
  }

  /** False if it has to wait for the next page. A waveform is never split. */
  private take(whole: CaptureEntry, draft: Draft): boolean {
    const { entries, limit, allowance } = draft;
    const entry = this.sendable(whole, allowance);
    const bytes = draft.bytes + this.bytesOf(entry);
    const room = entries.length === 0 ? allowance.bytesForOne : allowance.bytes;
    if (entries.length >= limit || bytes > room) return false;
    entries.push(entry);
    draft.bytes = bytes;
    this.latestTime = entry.time;
    this.hasData ||= entry.quality !== Quality.boundNotFound;
    return true;
  }

  /**
   * A waveform too large for any response is sent as Bad with its timestamps, so that the client
   * can ask for it in parts.
   */
  private sendable(whole: CaptureEntry, { bytesEver }: Allowance): CaptureEntry {
    const { indexRange } = this.request;
    const entry = indexRange.isDefined() ? partIn(whole, indexRange) : whole;
    if (this.bytesOf(entry) <= bytesEver) return entry;
    return { ...entry, value: null, quality: StatusCodes.BadResponseTooLarge.value };
  }

  private bytesOf({ value }: CaptureEntry): number {
    return mostBytesPerValue(this.request.timestamps) + (value?.byteLength ?? 0);
  }

  private missingBound(): CaptureEntry {
    const time = missingEndOf(this.request.domain, this.latestTime);
    return { time, lastTime: time, value: null, quality: Quality.boundNotFound };
  }

  private encode(entries: CaptureEntry[]): EncodedPage {
    const { node, timestamps } = this.request;
    if (node.input !== undefined)
      return { kind: "values", count: entries.length, bytes: encodeBlocks(entries, timestamps) };
    const writer = new ValueWriter({ type: "Double", timestamps }, entries.length);
    for (const { place, time, quality } of entries)
      writer.write({ time, quality, value: place && !isBad(quality) ? place.id : null });
    return writer.page();
  }
}
