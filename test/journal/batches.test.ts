import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { batchEvent } from "../../server/journal/batch-events.js";
import { findBatch, readBatches } from "../../server/journal/batches.js";
import { memoryJournal } from "./rig.js";

/** Records batches one after the other, and gives them as they should be read, oldest first. */
function recorded(plans: { name: string; pause?: number; notes?: number }[], lastRuns = false) {
  const { journal, store, stored } = memoryJournal();
  let time = 100n;
  const batches = plans.map(({ name, pause = 0, notes = 0 }, index) => {
    time += BigInt(pause);
    let batch = { number: index + 1, name, note: "", user: "ann", from: time, to: undefined };
    journal.record(batchEvent(batch, "began", "ann", time));
    for (let count = 1; count <= notes; count++) {
      batch = { ...batch, note: `note ${count}` };
      journal.record(batchEvent(batch, "noted", "bob", ++time));
    }
    if (lastRuns && index === plans.length - 1) return batch;
    batch = { ...batch, to: (time += 2n) };
    journal.record(batchEvent(batch, "ended", "bob", time));
    return batch;
  });
  return { store, stored, batches };
}

describe("reading batches", () => {
  test("gives those that overlap any range, newest first, each with its last note", async () => {
    const plan = fc.record({ name: fc.constant("A"), pause: fc.nat(2), notes: fc.nat(2) });
    const end = fc.option(fc.bigInt(95n, 140n), { nil: undefined });
    const property = fc.asyncProperty(
      ...[fc.array(plan, { maxLength: 8 }), fc.boolean(), end, end, fc.integer({ min: 1, max: 9 })],
      async (plans, lastRuns, from, to, limit) => {
        const { store, batches } = recorded(plans, lastRuns);
        const overlapping = batches.filter(
          (batch) => batch.from < (to ?? 999n) && (batch.to ?? 999n) > (from ?? 0n),
        );
        const expected = overlapping.reverse().slice(0, limit);
        expect(await readBatches(store, { from, to, limit })).toEqual(expected);
      },
    );
    await fc.assert(property, { seed: 9111, numRuns: 300 });
  });

  test("reads on past a batch with more notes than a page holds", async () => {
    const { store, batches } = recorded([{ name: "A" }, { name: "B", notes: 600 }]);
    expect(await readBatches(store, { limit: 9 })).toEqual(batches.reverse());
  });

  test("ends a batch whose last record is lost where the next began, and knows one whose first has expired", async () => {
    const { store, stored, batches } = recorded([
      { name: "A" },
      { name: "B" },
      { name: "C", pause: 5 },
    ]);
    stored["#batches"].splice(3, 1);
    stored["#batches"].shift();
    const [a, b, c] = batches;
    expect(await readBatches(store, { limit: 9 })).toEqual([c, { ...b, to: c.from }, a]);
  });
});

describe("finding a batch", () => {
  const { store } = recorded(["Heat 1", "1", "Twice", "Twice", "Heat 5"].map((name) => ({ name })));

  test.each([
    ["Heat 1", 1],
    [" Heat 5 ", 5],
    ["1", 2],
    ["#1", 1],
    ["3", 3],
    ["last", 5],
  ])("%j is number %i", async (given, number) => {
    expect(await findBatch(store, given)).toMatchObject({ number });
  });

  test("refuses a name that two have, or none, and says what to give", async () => {
    await expect(findBatch(store, "Twice")).rejects.toThrow(/named "Twice".*"#4".*"#3"/);
    await expect(findBatch(store, "Heat")).rejects.toThrow(/no batch "Heat".*5, "Heat 5"/);
    await expect(findBatch(recorded([]).store, "last")).rejects.toThrow(/Server\.Batch\.Name/);
  });
});
