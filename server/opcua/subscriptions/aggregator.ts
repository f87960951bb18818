// Serves an AggregateFilter (Part 4, 7.22.4). Each interval is read from history once it is
// complete, so a subscriber gets exactly the value that a processed read gives.
import { DataType, StatusCodes } from "node-opcua";
import type { Owner } from "../../common/owner.js";
import { isBad } from "../../common/quality.js";
import { now, ticksFromMs, type Ticks } from "../../common/time.js";
import type { Unsubscribe } from "../../common/topic.js";
import { AGGREGATES, type AggregateName } from "../../history/aggregates/catalog.js";
import type { Answer, Query } from "../../history/aggregates/query.js";
import type { AggregateConfiguration } from "../../history/aggregates/status.js";
import type { History } from "../../history/history.js";
import type { BoundVariable } from "../binding.js";
import type { ChangeFilter } from "./change-filter.js";
import { OVERFLOW } from "./entry.js";
import { POLL_MS, type Poller } from "./poller.js";
import type { Relays } from "./relays.js";

/** A line or an output reports only its changes, and does so within this time. */
const CHANGE_DELAY = ticksFromMs(250);
/** An input that is Bad may be about to deliver samples from this long ago. */
const RECOVERY_DELAY = ticksFromMs(1000);
/** An item that is more intervals behind, as after a clock jump, skips to the present. */
const MOST_INTERVALS_BEHIND = 1000;

export interface Aggregation {
  readonly name: AggregateName;
  /** Intervals lie at whole multiples of `interval` from here, and none before it. */
  readonly start: Ticks;
  readonly interval: Ticks;
  readonly configuration: AggregateConfiguration;
}

/** Asks one query at a time, so that no number of items can keep the store from recording. */
export class AggregateStore {
  private lastQuery: Promise<unknown> = Promise.resolve();

  constructor(private readonly history: Pick<History, "query" | "status">) {}

  get isRecording(): boolean {
    return this.history.status.failure === undefined;
  }

  /** `isWanted` is asked when the query's turn has come. */
  query(series: string, query: Query, isWanted: () => boolean): Promise<Answer> {
    const answer = this.lastQuery.then(() =>
      isWanted() ? this.history.query(series, query) : { rows: [] },
    );
    this.lastQuery = answer.catch(() => undefined);
    return answer;
  }
}

interface Tools {
  readonly aggregates: AggregateStore;
  readonly poller: Poller;
  readonly relays: Relays;
  readonly owner: Owner;
}

/** The start of the interval that holds `time`. */
export function intervalAt(time: Ticks, start: Ticks, interval: Ticks): Ticks {
  const into = (((time - start) % interval) + interval) % interval;
  return time - into;
}

export class Aggregator {
  /** The start of the first interval that has not been reported. */
  private next: Ticks;
  private hasBegun = false;
  private isAsking = false;
  private isStopped = false;
  private readonly listeners: Unsubscribe[];

  constructor(
    private readonly variable: BoundVariable,
    private readonly aggregation: Aggregation,
    private readonly filter: ChangeFilter,
    private readonly tools: Tools,
  ) {
    const { start, interval } = aggregation;
    this.next = now() < start ? start : intervalAt(now(), start, interval);
    this.listeners = [
      tools.poller.every(POLL_MS, () => this.poll()),
      tools.relays.listen(variable.point.semanticChanges, () => filter.flag()),
    ];
  }

  /**
   * If a modify keeps the same intervals, those that have ended but are unreported are still sent.
   */
  takeOverFrom(earlier: Aggregator): void {
    const { start, interval } = this.aggregation;
    const isSameGrid =
      earlier.aggregation.interval === interval && (earlier.next - start) % interval === 0n;
    if (isSameGrid && start <= now() && earlier.next < this.next) this.next = earlier.next;
  }

  stop(): void {
    this.isStopped = true;
    for (const unsubscribe of this.listeners) unsubscribe();
  }

  private poll(): void {
    if (this.isAsking) return;
    this.followClock();
    const count = (this.completeUntil() - this.next) / this.aggregation.interval;
    if (count <= 0n) return;
    this.isAsking = true;
    this.report(Math.min(Number(count), MOST_INTERVALS_BEHIND))
      .catch((error: unknown) => this.tools.owner.report("Cannot report an aggregate", error))
      .finally(() => (this.isAsking = false));
  }

  private followClock(): void {
    const { start, interval } = this.aggregation;
    const present = now();
    this.hasBegun ||= present >= this.next;
    const hasSteppedBack = this.hasBegun && present < this.next - RECOVERY_DELAY;
    const isFarBehind = present - this.next > interval * BigInt(MOST_INTERVALS_BEHIND);
    if (!hasSteppedBack && !isFarBehind) return;
    this.next = intervalAt(present, start, interval);
    if (isFarBehind) this.filter.flag(OVERFLOW);
  }

  /** The time before which history will get nothing more. */
  private completeUntil(): Ticks {
    const { isStepped, reading } = this.variable.point;
    if (isStepped) return now() - CHANGE_DELAY;
    if (isBad(reading.quality)) return now() - RECOVERY_DELAY;
    // After the clock has been set back, the last reading lies in the future.
    return reading.time < now() ? reading.time : now();
  }

  private async report(count: number): Promise<void> {
    const { name, interval } = this.aggregation;
    const { type } = AGGREGATES[name];
    const dataType = type === "source" ? this.variable.dataType : DataType[type];
    const rows = await this.ask(count);
    if (this.isStopped) return;
    for (const result of rows.flat()) this.filter.report(result, dataType);
    this.next += BigInt(rows.length) * interval;
  }

  private async ask(count: number): Promise<Answer["rows"]> {
    const { name, interval, configuration } = this.aggregation;
    const { series, isStepped } = this.variable.point;
    const { aggregates, owner } = this.tools;
    const query: Query = {
      kind: "processed",
      aggregates: [name],
      start: this.next,
      end: this.next + BigInt(count) * interval,
      interval,
      limit: count,
      stepped: isStepped,
      heldUntil: isStepped && aggregates.isRecording ? now() : undefined,
      configuration,
    };
    try {
      return (await aggregates.query(series, query, () => !this.isStopped)).rows;
    } catch (error) {
      if (!this.isStopped) owner.report(`Cannot compute ${name} of ${series}`, error);
      return [[{ time: this.next, value: null, quality: StatusCodes.BadDataUnavailable.value }]];
    }
  }
}
