import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { Owner } from "../../server/common/owner.js";
import { JournalFeed } from "../../server/web/journal-feed.js";
import { isWanted, searchStep } from "../../server/web/journal-search.js";
import { memoryJournal } from "../journal/rig.js";
import { memoryLog } from "../support/log.js";

const TYPES = ["OffNormalAlarmType", "CaptureEventType", "AuditSecurityEventType"];

function record(journal, time: number, message: string, type = TYPES[0]): void {
  const isRoutine = type === "CaptureEventType";
  journal.record({ type, time: BigInt(time), source: "Server", severity: 1, message, isRoutine });
}

async function allSteps(journal, query) {
  const steps = [await searchStep(journal, query)];
  while (steps.at(-1)!.next) steps.push(await searchStep(journal, query, steps.at(-1)!.next));
  return steps;
}

test("the steps of a search give each match once, newest first, and audit records to engineers alone", async () => {
  const events = fc.array(fc.tuple(fc.constantFrom(...TYPES), fc.boolean()), {
    maxLength: 700,
    size: "max",
  });
  await fc.assert(
    fc.asyncProperty(events, fc.boolean(), async (given, maySeeAudit) => {
      const { journal } = memoryJournal();
      const expected: string[] = [];
      for (const [index, [type, isHot]] of given.entries()) {
        const message = `${isHot ? "hot" : "cold"} ${index}`;
        // Many share a time, so that steps end between equal times.
        record(journal, Math.floor(index / 7), message, type);
        if (isHot && (maySeeAudit || type !== TYPES[2])) expected.unshift(message);
      }
      const steps = await allSteps(journal, { text: "HOT", maySeeAudit });
      expect(steps.flatMap(({ found }) => found.map(({ message }) => message))).toEqual(expected);
      expect(steps).toHaveLength(Math.max(1, Math.ceil(expected.length / 100)));
    }),
    { seed: 9111, numRuns: 15 },
  );
});

test("a step looks at a bounded number of events, and says how far it has got", async () => {
  const { journal } = memoryJournal();
  for (let time = 1; time <= 6000; time++) record(journal, time, time === 5 ? "needle" : "hay");
  const steps = await allSteps(journal, { text: "needle", maySeeAudit: true });
  expect(steps).toMatchObject([
    { found: [], reached: 1001n },
    { found: [{ time: 5n }], next: undefined },
  ]);
});

test("the feed gives what came since a mark, whatever its time, or says that it cannot", () => {
  const { journal } = memoryJournal();
  const owner = new Owner(memoryLog());
  const feed = new JournalFeed(journal.events, owner);
  for (let count = 0; count < 999; count++) record(journal, 50, "old");
  const { mark } = feed;
  record(journal, 60, "first");
  record(journal, 10, "after a step back");
  expect(feed.since(mark)?.map(({ message }) => message)).toEqual(["first", "after a step back"]);
  expect(feed.since(feed.mark)).toEqual([]);
  expect(new JournalFeed(journal.events, owner).since(mark)).toBeUndefined();
  for (let count = 0; count < 999; count++) record(journal, 70, "flood");
  expect(feed.since(mark)).toBeUndefined();
});

test("news keep to the range, whose end is excluded", () => {
  const query = { from: 10n, to: 20n, maySeeAudit: false };
  const times = [9n, 10n, 19n, 20n].filter((time) => isWanted({ type: TYPES[0], time }, query));
  expect(times).toEqual([10n, 19n]);
});
