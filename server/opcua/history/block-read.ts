// The raw history of `AI.nn.Block`: its input's samples, as arrays.
import { DataType, StatusCodes, type NumericRange, type TimestampsToReturn } from "node-opcua";
import { discard } from "../../common/discard.js";
import { Quality } from "../../common/quality.js";
import type { Ticks } from "../../common/time.js";
import type { BlockPage, BlockRange, History, SampleBlock } from "../../history/history.js";
import { DataValueEncoder, mostBytesPerValue } from "../encoding/data-value.js";
import { dateTimeOf } from "../encoding/date-time.js";
import { dataValueOf } from "../encoding/values.js";
import { partOf } from "../services/index-range.js";
import { ReadAhead, type PageSource } from "./read-ahead.js";
import { MAX_VALUES_PER_PAGE, type Allowance, type PagedRead, type ReadPage } from "./read.js";
import { missingEndOf, type TimeDomain } from "./time-domain.js";

/** Smaller pages are read so quickly that reading ahead gains nothing. */
const LEAST_BYTES_AHEAD = 400_000;

export type BlockSource = PageSource<BlockRange, BlockPage>;
type Samples = Omit<SampleBlock, "count">;
type Room = Pick<BlockRange, "limit" | "bytes" | "bytesPerBlock">;

export interface BlockRequest {
  readonly series: string;
  readonly domain: TimeDomain;
  readonly returnBounds: boolean;
  readonly timestamps: TimestampsToReturn;
  /** Selects from each block. */
  readonly indexRange: NumericRange;
}

export function blockSourceOf(history: Pick<History, "readBlocks">): BlockSource {
  return new ReadAhead<BlockRange, BlockPage>(
    { read: (series, range) => history.readBlocks(series, range) },
    // Do not read ahead once the client has the count it asked for: it may want no more.
    ({ limit, bytes }, { blocks }) => blocks.length < limit && bytes >= LEAST_BYTES_AHEAD,
  );
}

/** The blocks of a range, between its bounding samples if those are asked for. */
export class BlockRead implements PagedRead {
  /** The part of the range that has not been read from history yet. */
  private unread: Omit<BlockRange, keyof Room> | undefined;
  /** Left over from the previous page: a closing bound, or a few values with one timestamp. */
  private waiting: SampleBlock[] = [];
  private left: number;
  private latestTime: Ticks;
  private hasData = false;

  constructor(
    private readonly source: BlockSource,
    private readonly request: BlockRequest,
  ) {
    const { domain, returnBounds } = request;
    this.unread = {
      ...domain.range,
      opensWithBound: returnBounds,
      findsClosingBound: returnBounds,
    };
    this.left = domain.total;
    this.latestTime = domain.start;
  }

  async nextPage({ bytes }: Allowance): Promise<ReadPage> {
    const { domain, timestamps, indexRange } = this.request;
    const limit = Math.min(MAX_VALUES_PER_PAGE, domain.perPage, this.left);
    const room = { limit, bytes, bytesPerBlock: mostBytesPerValue(timestamps) };
    if (this.waiting.length === 0) await this.fetch(room);
    const blocks = this.waiting.splice(0, countFitting(this.waiting, room));
    const parts = indexRange.isDefined() ? blocks.map((each) => partIn(each, indexRange)) : blocks;
    const encoded = encodeBlocks(parts, timestamps);
    for (const { value } of blocks) if (value) discard(value.buffer);

    const count = blocks.length;
    this.left -= count;
    const hasMore = this.left > 0 && (this.unread !== undefined || this.waiting.length > 0);
    const status = this.hasData || hasMore ? StatusCodes.Good : StatusCodes.GoodNoData;
    const release = () => discard(encoded.buffer);
    return { kind: "values", count, bytes: encoded, status, hasMore, release };
  }

  private async fetch(room: Room): Promise<void> {
    const { unread } = this;
    if (!unread) return;
    const { series, domain, returnBounds } = this.request;
    const { blocks, rest, closing } = await this.source.read(series, { ...unread, ...room });
    this.unread = rest && { ...unread, ...rest };
    this.waiting = blocks;
    const latest = blocks.at(-1);
    if (latest) this.latestTime = domain.range.newestFirst ? latest.time : latest.lastTime;
    if (returnBounds && !rest) this.waiting.push(closing ?? this.missingBound());
    this.hasData ||= this.waiting.some(({ quality }) => quality !== Quality.boundNotFound);
  }

  private missingBound(): SampleBlock {
    const time = missingEndOf(this.request.domain, this.latestTime);
    return { time, lastTime: time, value: null, quality: Quality.boundNotFound, count: 1 };
  }
}

function countFitting(blocks: SampleBlock[], { limit, bytes, bytesPerBlock }: Room): number {
  let left = bytes;
  for (const [index, { count }] of blocks.entries()) {
    left -= bytesPerBlock + count * Float32Array.BYTES_PER_ELEMENT;
    if (index === limit || left < 0) return index;
  }
  return blocks.length;
}

/** The server timestamp is the last sample's time, which tells a client how the samples are spaced. */
export function encodeBlocks(blocks: Samples[], timestamps: TimestampsToReturn): Uint8Array {
  const valueBytes = blocks.reduce((sum, { value }) => sum + (value?.byteLength ?? 0), 0);
  const encoder = new DataValueEncoder(blocks.length * mostBytesPerValue(timestamps) + valueBytes);
  for (const { value, quality, time, lastTime } of blocks) {
    encoder.useTimestamps(timestamps, dateTimeOf(lastTime));
    if (value) encoder.floats(value, quality, dateTimeOf(time));
    else encoder.variant(undefined, quality, dateTimeOf(time));
  }
  return encoder.bytes;
}

/** As for a live value, the part keeps the timestamps of the whole. */
export function partIn<Whole extends Samples>(block: Whole, range: NumericRange): Whole {
  const { value, statusCode } = partOf(dataValueOf(block, DataType.Float), range);
  return { ...block, value: value.value as Float32Array | null, quality: statusCode.value };
}
