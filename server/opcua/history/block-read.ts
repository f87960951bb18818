// The raw history of `AI.nn.Block`: its input's samples, as arrays.
import { DataType, StatusCodes, type NumericRange, type TimestampsToReturn } from "node-opcua";
import { discard } from "../../common/discard.js";
import { Quality } from "../../common/quality.js";
import type { Ticks } from "../../common/time.js";
import type { BlockPage, History, SampleBlock } from "../../history/history.js";
import { DataValueEncoder, mostBytesPerValue } from "../encoding/data-value.js";
import { dateTimeOf } from "../encoding/date-time.js";
import { dataValueOf } from "../encoding/values.js";
import { partOf } from "../services/index-range.js";
import type { Allowance, PagedRead, ReadPage } from "./read.js";
import { missingEndOf, type TimeDomain } from "./time-domain.js";

const SAMPLE_BYTES = Float32Array.BYTES_PER_ELEMENT;
/** A page ends once it has either, so that encoding and sending it holds up no other request. */
const ENOUGH_SAMPLES = 200_000;
const MOST_BLOCKS = 5000;

export interface BlockRequest {
  readonly series: string;
  readonly domain: TimeDomain;
  readonly returnBounds: boolean;
  readonly timestamps: TimestampsToReturn;
  /** Selects from each block. */
  readonly indexRange: NumericRange;
}

/** The blocks of a range, between its bounding samples if those are asked for. */
export class BlockRead implements PagedRead {
  /** What the store has yet to be asked for. */
  private unread: TimeDomain["range"] | undefined;
  /** Blocks that were fetched but not sent. Between pages, these are a few of one entry each. */
  private waiting: SampleBlock[] = [];
  private needsOpeningBound: boolean;
  private left: number;
  private latestTime: Ticks;
  private hasData = false;

  constructor(
    private readonly history: Pick<History, "readBlocks">,
    private readonly request: BlockRequest,
  ) {
    this.unread = request.domain.range;
    this.needsOpeningBound = request.returnBounds;
    this.left = request.domain.total;
    this.latestTime = request.domain.start;
  }

  async nextPage({ bytes, isLate }: Allowance): Promise<ReadPage> {
    const { domain, timestamps } = this.request;
    const page = new Selection(Math.min(MOST_BLOCKS, domain.perPage, this.left), bytes, timestamps);
    page.takeFrom(this.waiting);
    while (this.unread && this.waiting.length === 0 && page.hasRoom) {
      await this.fetch(this.unread, page);
      page.takeFrom(this.waiting);
      if (isLate()) break;
    }
    const count = page.blocks.length;
    this.left -= count;
    const hasMore = this.left > 0 && (this.unread !== undefined || this.waiting.length > 0);
    const status = this.hasData || hasMore ? StatusCodes.Good : StatusCodes.GoodNoData;
    const encoded = encode(page.blocks, this.request);
    for (const { value } of page.blocks) if (value) discard(value.buffer);
    const release = () => discard(encoded.buffer);
    return { kind: "values", count, bytes: encoded, status, hasMore, release };
  }

  private async fetch(unread: TimeDomain["range"], { room }: Selection): Promise<void> {
    const { series, domain, returnBounds } = this.request;
    const bounds = { opensWithBound: this.needsOpeningBound, findsClosingBound: returnBounds };
    const page = await this.history.readBlocks(series, { ...unread, ...room, ...bounds });
    this.needsOpeningBound = false;
    this.unread = page.rest && { ...unread, ...page.rest };
    this.waiting = page.blocks;
    const latest = page.blocks.at(-1);
    if (latest) this.latestTime = domain.range.newestFirst ? latest.time : latest.lastTime;
    if (returnBounds && !page.rest) this.waiting.push(this.closingBound(page));
    this.hasData ||= this.waiting.some(({ quality }) => quality !== Quality.boundNotFound);
  }

  private closingBound({ closing }: BlockPage): SampleBlock {
    if (closing) return closing;
    const time = missingEndOf(this.request.domain, this.latestTime);
    return { time, lastTime: time, value: null, quality: Quality.boundNotFound, count: 1 };
  }
}

/** The blocks of one page, within the client's limits. */
class Selection {
  readonly blocks: SampleBlock[] = [];
  private readonly bytesPerBlock: number;
  private samples = 0;

  constructor(
    private readonly limit: number,
    private bytesLeft: number,
    timestamps: TimestampsToReturn,
  ) {
    this.bytesPerBlock = mostBytesPerValue(timestamps);
  }

  get hasRoom(): boolean {
    return this.samples < ENOUGH_SAMPLES && this.fits(1);
  }

  get room() {
    const { bytesLeft: bytes, bytesPerBlock } = this;
    return { limit: this.limit - this.blocks.length, bytes, bytesPerBlock };
  }

  /** Takes as many as fit from the front of the queue. */
  takeFrom(queue: SampleBlock[]): void {
    const before = this.blocks.length;
    for (const block of queue) {
      if (!this.fits(block.count)) break;
      this.blocks.push(block);
      this.samples += block.count;
      this.bytesLeft -= this.bytesOf(block.count);
    }
    queue.splice(0, this.blocks.length - before);
  }

  private fits(samples: number): boolean {
    return this.blocks.length < this.limit && this.bytesOf(samples) <= this.bytesLeft;
  }

  private bytesOf(samples: number): number {
    return this.bytesPerBlock + samples * SAMPLE_BYTES;
  }
}

/** The server timestamp is the last sample's time, which tells a client how the samples are spaced. */
function encode(whole: SampleBlock[], { timestamps, indexRange }: BlockRequest): Uint8Array {
  const blocks = indexRange.isDefined() ? whole.map((each) => partIn(each, indexRange)) : whole;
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
function partIn(block: SampleBlock, range: NumericRange): SampleBlock {
  const { value, statusCode } = partOf(dataValueOf(block, DataType.Float), range);
  return { ...block, value: value.value as Float32Array | null, quality: statusCode.value };
}
