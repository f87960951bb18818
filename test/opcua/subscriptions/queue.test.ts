import { expect, jest, test } from "@jest/globals";
import fc from "fast-check";
import {
  OVERFLOW,
  SEMANTICS_CHANGED,
  type Entry,
} from "../../../server/opcua/subscriptions/entry.js";
import { ItemQueue, QueueBudget } from "../../../server/opcua/subscriptions/queue.js";

const run = {} as never;
const span = (from: number, to: number, flags = 0): Entry => ({ run, from, to, flags, arrived: 0 });

function queueOf(capacity: number, discardOldest: boolean, budget = new QueueBudget(Infinity)) {
  const queue = new ItemQueue(budget, () => undefined);
  queue.configure(capacity, discardOldest);
  return queue;
}

function drain(queue: ItemQueue, most = Infinity) {
  const values: { index: number; flags: number }[] = [];
  for (let entry = queue.shift(most); entry && "run" in entry; entry = queue.shift(most)) {
    for (let index = entry.from; index < entry.to; index++) {
      values.push({ index, flags: index === entry.from ? entry.flags : 0 });
    }
  }
  return values;
}

/** Part 4 5.13.1.5, one value at a time. */
function bySpecification(count: number, capacity: number, discardOldest: boolean) {
  const queue: { index: number; flags: number }[] = [];
  for (let index = 0; index < count; index++) {
    const isFull = queue.length === capacity;
    if (isFull) queue.splice(discardOldest ? 0 : -1, 1);
    queue.push({ index, flags: 0 });
    if (isFull && capacity > 1) queue.at(discardOldest ? 0 : -1)!.flags = OVERFLOW;
  }
  return queue;
}

test("spans of samples overflow exactly as single values would", () => {
  const lengths = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 12 });
  const size = fc.integer({ min: 1, max: 30 });
  fc.assert(
    fc.property(lengths, size, fc.boolean(), size, (spans, capacity, discardOldest, most) => {
      const budget = new QueueBudget(Infinity);
      const queue = queueOf(capacity, discardOldest, budget);
      let total = 0;
      for (const length of spans) queue.push(span(total, (total += length)));
      expect(drain(queue, most)).toEqual(bySpecification(total, capacity, discardOldest));
      expect([queue.count, budget.used]).toEqual([0, 0]);
    }),
    { seed: 9111, numRuns: 500 },
  );
});

test("SemanticsChanged moves on when its value is discarded", () => {
  const queue = queueOf(2, true);
  queue.push(span(0, 3, SEMANTICS_CHANGED));
  expect(drain(queue)[0]).toEqual({ index: 1, flags: SEMANTICS_CHANGED | OVERFLOW });
});

test("a session's queues level off at its budget, marked, and a short queue loses nothing", () => {
  const budget = new QueueBudget(100_000);
  const [waveform, relay] = [queueOf(1e9, true, budget), queueOf(1e9, true, budget)];
  for (let block = 0; block < 1000; block++) {
    waveform.push(span(block * 625, (block + 1) * 625));
    if (block % 100 === 0) relay.push(span(block, block + 1));
    expect(budget.used).toBeLessThanOrEqual(100_000);
  }
  const kept = drain(waveform);
  expect([kept[0].flags, kept.at(-1)!.index]).toEqual([OVERFLOW, 624_999]);
  expect(drain(relay).map(({ flags }) => flags)).toEqual(Array(10).fill(0));
});

test("a budget that the newest values alone exceed is not enforced anew at every push", () => {
  const budget = new QueueBudget(100_000);
  const queues = Array.from({ length: 5000 }, () => queueOf(1e9, true, budget));
  const passes = jest.spyOn(budget.queues, Symbol.iterator);
  for (const queue of queues) queue.push(span(0, 1));
  expect(passes.mock.calls.length).toBeLessThan(50);
  const least = budget.used;
  for (let index = 1; index < 2000; index++) queues[0].push(span(index, index + 1));
  expect(budget.used).toBeLessThan(1.25 * least);
});
