// What the monitored items of one session hold together.
import type { LimitsSettings } from "../../config/schema/limits.js";
import { QueueBudget } from "./queue.js";

/** The estimated size of one event in a queue. */
const BYTES_PER_EVENT = 2000;
/** Short of this, an event queue would be little more than its overflow event. */
const SHORTEST_EVENT_QUEUE = 10;
/** The estimated size of one compiled select clause or operand. */
const BYTES_PER_TERM = 500;
/** The smallest budget still takes a few of the largest filters. */
const FEWEST_TERMS = 10_000;

export interface Holding {
  /** The NodeId of the Sample or array that the item is on. Such an item is costly to sample. */
  readonly waveform?: string;
  /** Room for events is reserved, so that a backlog of values cannot cause the loss of an alarm. */
  readonly eventPlaces?: number;
  /** The select clauses and operands of its event filter. */
  readonly filterTerms?: number;
}

export class SessionShare {
  readonly budget: QueueBudget;
  itemCount = 0;
  private readonly itemsOn = new Map<string, number>();
  private freeEventPlaces: number;
  private freeTerms: number;

  /** `total` counts the items of all sessions. */
  constructor(
    private readonly limits: LimitsSettings,
    private readonly total: { itemCount: number },
  ) {
    this.budget = new QueueBudget(limits.queueBytesPerSession);
    this.freeEventPlaces = Math.floor(limits.queueBytesPerSession / BYTES_PER_EVENT);
    this.freeTerms = Math.max(limits.queueBytesPerSession / BYTES_PER_TERM, FEWEST_TERMS);
  }

  /** The setting that these further items would exceed, if any. */
  limitAgainst(holdings: readonly Holding[]): string | undefined {
    const { itemsPerSession, itemsPerWaveform } = this.limits;
    if (this.itemCount + holdings.length > itemsPerSession) return "limits.itemsPerSession";
    const terms = holdings.reduce((sum, { filterTerms = 0 }) => sum + filterTerms, 0);
    if (!this.hasRoomForTerms(terms)) return "limits.queueBytesPerSession";
    const counts = new Map<string, number>();
    for (const { waveform } of holdings) {
      if (waveform === undefined) continue;
      const count = (counts.get(waveform) ?? this.itemsOn.get(waveform) ?? 0) + 1;
      if (count > itemsPerWaveform) return "limits.itemsPerWaveform";
      counts.set(waveform, count);
    }
    return undefined;
  }

  hasRoomForTerms(count: number): boolean {
    return count <= this.freeTerms;
  }

  /** The length that an event queue may have. `held` is its length so far. */
  eventQueueSize(wanted: number, held: number): number {
    return Math.min(wanted, Math.max(this.freeEventPlaces + held, SHORTEST_EVENT_QUEUE));
  }

  add(holding: Holding): void {
    this.count(holding, 1);
  }

  remove(holding: Holding): void {
    this.count(holding, -1);
  }

  private count({ waveform, eventPlaces = 0, filterTerms = 0 }: Holding, sign: 1 | -1): void {
    this.itemCount += sign;
    this.total.itemCount += sign;
    this.freeEventPlaces -= sign * eventPlaces;
    this.freeTerms -= sign * filterTerms;
    if (waveform === undefined) return;
    const count = (this.itemsOn.get(waveform) ?? 0) + sign;
    if (count > 0) this.itemsOn.set(waveform, count);
    else this.itemsOn.delete(waveform);
  }
}
