// Store and forward. The history store is the only queue: its cursor moves once the brokers have a
// batch, and one batch is under way at a time, which keeps each series in order.
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../common/errors.js";
import type { Log } from "../common/log.js";
import { now, TICKS_PER_SECOND, type Ticks } from "../common/time.js";
import type { Cursor, CursorBatch, Recorded } from "../history/history.js";
import { recordsOf, timeOf, type KafkaRecord, type Source } from "./records.js";

export interface Sink {
  /** Resolves once the brokers have stored every record. After a rejection, some may be stored. */
  send(records: readonly KafkaRecord[]): Promise<void>;
}

export interface Pauses {
  readonly idleMs: number;
  readonly retryMs: number;
}

const ENTRIES_PER_BATCH = 400_000;
/** A whole request may go to one partition, for which brokers accept 1 MB by default. */
const BYTES_PER_REQUEST = 500_000;
const LONGEST_RETRY_FACTOR = 16;

export class Forwarder {
  /** Why forwarding is held up, while it is. */
  failure: string | undefined;
  hasDelivered = false;
  recordsSent = 0;
  private cursor: Cursor | undefined;
  private oldestUnsent: Ticks | undefined;
  private readonly stopping = new AbortController();

  constructor(
    private readonly openCursor: () => Promise<Cursor>,
    private readonly sink: Sink,
    private readonly source: Omit<Source, "storeId">,
    private readonly log: Log,
    private readonly pauses: Pauses = { idleMs: 250, retryMs: 500 },
  ) {}

  /** The age of the oldest entry in the batch that is under way. */
  get lagSeconds(): number {
    if (this.oldestUnsent === undefined) return 0;
    return Math.max(0, Number(now() - this.oldestUnsent) / TICKS_PER_SECOND);
  }

  /** Runs until `stop`. */
  async run(): Promise<void> {
    try {
      for (;;) await this.forwardBatch();
    } catch (error) {
      if (!this.stopping.signal.aborted) throw error;
    }
  }

  stop(): void {
    this.stopping.abort();
    this.hasDelivered = false;
  }

  private async forwardBatch(): Promise<void> {
    const { cursor, batch } = await this.untilDone(
      () => this.nextBatch(),
      "Forwarding is waiting for the history database.",
    );
    this.oldestUnsent = earliest(batch.items);
    for (const request of this.requestsOf(batch.items, {
      ...this.source,
      storeId: cursor.storeId,
    })) {
      await this.untilDone(
        () => this.sink.send(request),
        "Forwarding is interrupted; the data is buffered in history.",
      );
      this.recordsSent += request.length;
      this.hasDelivered = true;
    }
    cursor.acknowledge(batch.position);
    if (batch.backlog > 0) return;
    this.oldestUnsent = undefined;
    await this.pause(this.pauses.idleMs);
  }

  private async nextBatch(): Promise<{ cursor: Cursor; batch: CursorBatch }> {
    // A failure may mean that the catalog was rebuilt. If it was not, keep the old cursor: its last
    // acknowledgement may not have reached the disk, so a new cursor could be behind.
    if (!this.cursor || this.failure !== undefined) {
      const opened = await this.openCursor();
      if (this.cursor && this.cursor.storeId !== opened.storeId) {
        this.log.warn(
          "The history catalog was rebuilt. All stored data is forwarded again, under a new store id.",
        );
      }
      if (this.cursor?.storeId !== opened.storeId) this.cursor = opened;
    }
    const { cursor } = this;
    return { cursor, batch: await cursor.next(ENTRIES_PER_BATCH) };
  }

  /** Encodes one request at a time, so that a backlog never holds the event loop for long. */
  private *requestsOf(items: readonly Recorded[], source: Source): Generator<KafkaRecord[]> {
    let request: KafkaRecord[] = [];
    let bytes = 0;
    for (const item of items) {
      for (const record of recordsOf(item, source)) {
        request.push(record);
        bytes += record.json.length + record.key.length;
        if (bytes < BYTES_PER_REQUEST) continue;
        yield request;
        [request, bytes] = [[], 0];
      }
    }
    if (request.length > 0) yield request;
  }

  private async untilDone<T>(attempt: () => Promise<T>, warning: string): Promise<T> {
    for (let factor = 1; ; factor = Math.min(factor * 2, LONGEST_RETRY_FACTOR)) {
      this.stopping.signal.throwIfAborted();
      try {
        const result = await attempt();
        if (this.failure !== undefined) this.log.info("Forwarding has resumed.");
        this.failure = undefined;
        return result;
      } catch (error) {
        this.stopping.signal.throwIfAborted();
        if (this.failure === undefined) {
          this.log.warn(`${warning} ${messageOf(error)}`);
        }
        this.failure = messageOf(error);
      }
      await this.pause(this.pauses.retryMs * factor);
    }
  }

  private pause(milliseconds: number): Promise<void> {
    return sleep(milliseconds, undefined, { signal: this.stopping.signal });
  }
}

function earliest(items: readonly Recorded[]): Ticks | undefined {
  let result: Ticks | undefined;
  for (const time of items.map(timeOf)) {
    if (time !== undefined && (result === undefined || time < result)) result = time;
  }
  return result;
}
