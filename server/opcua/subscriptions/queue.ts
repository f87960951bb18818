// The queue of a data item, by the rules of Part 4 5.13.1.5.
import { countOf, OVERFLOW, payloadBytes, SEMANTICS_CHANGED, type Entry } from "./entry.js";

const ENTRY_OVERHEAD_BYTES = 200;
const BYTES_PER_CODE = 2;
const SLACK = 1.1;

function memoryOf(entry: Entry): number {
  const content = "run" in entry ? BYTES_PER_CODE * countOf(entry) : payloadBytes(entry);
  return ENTRY_OVERHEAD_BYTES + content;
}

/** The memory that the queues of one session may hold together. */
export class QueueBudget {
  readonly queues = new Set<ItemQueue>();
  used = 0;
  /** Raised above the limit while the newest values alone, which are never discarded, exceed it. */
  private threshold = 0;

  constructor(readonly limit: number) {}

  /**
   * Trims only the long queues, so that a backlog of waveforms discards none of a relay's changes.
   */
  enforce(): void {
    if (this.used <= this.limit) this.threshold = this.limit;
    if (this.used <= this.threshold) return;
    let hasMoreToGive = false;
    const share = this.limit / (2 * this.queues.size);
    for (const queue of this.queues) {
      if (queue.bytes <= share) continue;
      queue.shrinkTo(queue.count - Math.ceil(queue.count / 8));
      hasMoreToGive ||= queue.count > 1;
    }
    // Raise the threshold if nothing is left to trim, or every push would scan all the queues.
    this.threshold = hasMoreToGive ? this.limit : Math.max(this.limit, this.used * SLACK);
  }
}

export class ItemQueue {
  /** Values waiting. */
  count = 0;
  bytes = 0;
  private capacity = 1;
  private discardOldest = true;
  private entries: Entry[] = [];
  // Entries before this index are gone. Array.shift() would copy a long queue at every call.
  private head = 0;

  constructor(
    private budget: QueueBudget,
    private readonly onOverflow: () => void,
  ) {
    budget.queues.add(this);
  }

  get first(): Entry | undefined {
    return this.entries[this.head];
  }

  configure(capacity: number, discardOldest: boolean): void {
    this.capacity = capacity;
    this.discardOldest = discardOldest;
    this.shrinkTo(capacity);
  }

  moveTo(budget: QueueBudget): void {
    this.budget.queues.delete(this);
    this.budget.used -= this.bytes;
    this.budget = budget;
    budget.queues.add(this);
    budget.used += this.bytes;
  }

  push(entry: Entry): void {
    this.append(entry);
    this.shrinkTo(this.capacity);
    this.budget.enforce();
  }

  /** Removes the first entry, or as much of it as makes `most` values. */
  shift(most: number): Entry | undefined {
    const entry = this.first;
    if (!entry) return undefined;
    this.account(entry, -1);
    if ("run" in entry && countOf(entry) > most) {
      const taken = { ...entry, to: entry.from + most };
      entry.from = taken.to;
      entry.flags = 0;
      this.account(entry, 1);
      return taken;
    }
    // Most queues are emptied as fast as they fill, and so keep their array.
    if (this.entries.length === 1) return this.entries.pop();
    if (++this.head * 2 >= this.entries.length) {
      this.entries = this.entries.slice(this.head);
      this.head = 0;
    }
    return entry;
  }

  /** Discards values as on overflow. The newest always stays. */
  shrinkTo(size: number): void {
    const surplus = this.count - Math.max(size, 1);
    if (surplus <= 0) return;
    // A queue of one is a mailbox for the newest value, and never overflows.
    const mark = this.capacity > 1 ? OVERFLOW : 0;
    if (this.discardOldest) this.dropOldest(surplus, mark);
    else this.dropBeforeNewest(surplus, mark);
    if (mark) this.onOverflow();
  }

  drainInto(other: ItemQueue): void {
    for (let entry = this.shift(Infinity); entry; entry = this.shift(Infinity)) other.push(entry);
  }

  clear(): void {
    while (this.first) this.shift(Infinity);
  }

  dispose(): void {
    this.clear();
    this.budget.queues.delete(this);
  }

  private dropOldest(count: number, mark: number): void {
    const flags = mark | this.drop(count, (most) => this.shift(most));
    if (this.first) this.first.flags |= flags;
  }

  private dropBeforeNewest(count: number, mark: number): void {
    const newest = this.pop(1);
    const flags = mark | this.drop(count, (most) => this.pop(most));
    if (newest) this.append({ ...newest, flags: newest.flags | flags });
  }

  /** Returns the flags of what was dropped, which move on to the value that follows it. */
  private drop(count: number, remove: (most: number) => Entry | undefined): number {
    const target = this.count - count;
    let flags = 0;
    while (this.count > target) flags |= remove(this.count - target)?.flags ?? 0;
    return flags & SEMANTICS_CHANGED;
  }

  private pop(most: number): Entry | undefined {
    const entry = this.entries.pop();
    if (!entry) return undefined;
    this.account(entry, -1);
    if (!("run" in entry) || countOf(entry) <= most) return entry;
    this.append({ ...entry, to: entry.to - most });
    return { ...entry, from: entry.to - most, flags: 0 };
  }

  private append(entry: Entry): void {
    this.entries.push(entry);
    this.account(entry, 1);
  }

  private account(entry: Entry, sign: 1 | -1): void {
    const bytes = sign * memoryOf(entry);
    this.count += sign * countOf(entry);
    this.bytes += bytes;
    this.budget.used += bytes;
  }
}
