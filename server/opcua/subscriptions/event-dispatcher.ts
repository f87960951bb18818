// Brings each event to every event item. That is done at once, unless the filters take too long.
// Then the items catch up in later turns, and each session gets an equal part of the time.
import type { Owner } from "../../common/owner.js";
import type { UaEvent } from "../events/event.js";
import { TurnBudget } from "./turn-budget.js";

const MOST_WORK_PER_TURN_MS = 20;
const SESSION_SLICE_MS = 1;
/** An item that falls further behind loses the oldest, and is told so. */
export const KEPT_EVENTS = 10_000;

export interface EventReader {
  /** The same object for all readers of one session. */
  readonly session: object;
  /** Handles one event. False if none was waiting. */
  readNext(): boolean;
}

export class EventDispatcher {
  /** The number that the next event will have. */
  end = 0;
  private readonly ring: UaEvent[] = [];
  private readonly idle = new Set<EventReader>();
  /** By session. Both the sessions and their readers are in the order of their turns. */
  private readonly busy = new Map<object, Set<EventReader>>();
  /** A transfer may change a reader's session while it is busy. */
  private readonly queueOf = new Map<EventReader, Set<EventReader>>();
  private readonly budget: TurnBudget;

  constructor(owner: Owner) {
    this.budget = new TurnBudget(MOST_WORK_PER_TURN_MS, owner, () => this.work());
  }

  /** The number of the oldest event that is kept. */
  get start(): number {
    return Math.max(0, this.end - KEPT_EVENTS);
  }

  /** For a number from `start` to before `end`. */
  at(number: number): UaEvent {
    return this.ring[number % KEPT_EVENTS] as UaEvent;
  }

  add(reader: EventReader): void {
    this.idle.add(reader);
  }

  remove(reader: EventReader): void {
    this.idle.delete(reader);
    this.queueOf.get(reader)?.delete(reader);
    this.queueOf.delete(reader);
  }

  publish(event: UaEvent): void {
    if (this.idle.size + this.queueOf.size === 0) return;
    this.ring[this.end++ % KEPT_EVENTS] = event;
    for (const reader of this.idle) this.enqueue(reader);
    this.work();
  }

  /** For a reader that has events of its own to handle. */
  wake(reader: EventReader): void {
    if (this.idle.has(reader)) this.enqueue(reader);
    this.work();
  }

  private enqueue(reader: EventReader): void {
    const queue = this.busy.get(reader.session) ?? new Set();
    this.busy.set(reader.session, queue.add(reader));
    this.queueOf.set(reader, queue);
    this.idle.delete(reader);
  }

  private work(): void {
    for (const [session, queue] of this.busy) {
      if (this.budget.isSpent) return;
      this.budget.time(() => this.serve(queue));
      this.busy.delete(session);
      if (queue.size > 0) this.busy.set(session, queue);
    }
  }

  private serve(queue: Set<EventReader>): void {
    const endMs = performance.now() + SESSION_SLICE_MS;
    for (const reader of queue) {
      queue.delete(reader);
      if (reader.readNext()) {
        queue.add(reader);
      } else {
        this.queueOf.delete(reader);
        this.idle.add(reader);
      }
      if (performance.now() >= endMs) return;
    }
  }
}
