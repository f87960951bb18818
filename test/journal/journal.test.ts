import { afterEach, expect, jest, test } from "@jest/globals";
import fc from "fast-check";
import { Owner } from "../../server/common/owner.js";
import { now } from "../../server/common/time.js";
import { AuditTrail } from "../../server/journal/audit.js";
import { memoryLog } from "../support/log.js";
import { memoryJournal } from "./rig.js";

afterEach(() => void jest.useRealTimers());

const KINDS = {
  alarm: { type: "StorageEventType" },
  routine: { type: "CaptureEventType", isRoutine: true },
  audit: { type: "AuditSecurityEventType" },
};
const eventOf = (kind: string, time: number, message: string) => ({
  ...{ ...KINDS[kind], time: BigInt(time), message },
  ...{ source: "Server", severity: 1 },
});

test("pages of any size give each event once, by time and then in the order of recording", async () => {
  const events = fc.array(fc.tuple(fc.constantFrom(...Object.keys(KINDS)), fc.nat(5)), {
    maxLength: 40,
  });
  const read = fc.record({
    limit: fc.integer({ min: 1, max: 9 }),
    newestFirst: fc.boolean(),
    withAudit: fc.boolean(),
  });
  const property = fc.asyncProperty(
    events,
    read,
    fc.boolean(),
    async (given, range, stopsEarly) => {
      const { journal } = memoryJournal();
      given.forEach(([kind, time], at) => journal.record(eventOf(kind, time, String(at))));
      const expected = [...given.entries()]
        .filter(([, [kind]]) => range.withAudit || kind !== "audit")
        .sort(([, a], [, b]) => a[1] - b[1])
        .map(([at]) => String(at));

      const messages: string[] = [];
      for (let after = {}; after;) {
        const { entries, next } = await journal.read({ ...range, after });
        const taken = stopsEarly ? entries.slice(0, 1) : entries;
        messages.push(...taken.map(({ event }) => event.message));
        after = taken.length < entries.length ? taken[0].position : next;
      }
      expect(messages).toEqual(range.newestFirst ? expected.reverse() : expected);
    },
  );
  await fc.assert(property, { seed: 9111, numRuns: 300 });
});

test("an event that a listener causes reaches every listener after its cause", () => {
  const { journal } = memoryJournal();
  const heard: string[] = [];
  journal.events.subscribe(
    ({ message }) => message === "cause" && journal.record(eventOf("alarm", 0, "effect")),
  );
  journal.events.subscribe(({ message }) => heard.push(message));
  journal.record(eventOf("alarm", 0, "cause"));
  expect(heard).toEqual(["cause", "effect"]);
});

function auditTrail() {
  jest.useFakeTimers();
  const { journal, stored } = memoryJournal();
  const owner = new Owner(memoryLog());
  const trail = new AuditTrail(journal, owner, () => undefined);
  function write(
    oldValue,
    newValue,
    { name = "hmi", isHeartbeat = false, refusal = undefined } = {},
  ) {
    const action = { kind: "write", path: "X", oldValue, newValue, isHeartbeat };
    trail.note({ action, actor: { name, origin: "here" }, time: now(), refusal });
  }
  const messages = () => stored["#audit"].map(({ message }) => message.replace(/ since .*/, ""));
  return { write, messages, owner };
}

test.each<[string, (write, cycle: number) => void]>([
  ["heartbeats", (write, cycle) => write(cycle, cycle + 1, { isHeartbeat: true })],
  ["rewrites of a line", (write) => write(true, true)],
  ["rewrites of a value between two steps", (write) => write(2.4994, 2.5)],
])("a day of %s at 1 Hz is one record in ten minutes, and all are counted", async (_, act) => {
  const { write, messages, owner } = auditTrail();
  for (let second = 0; second < 86_400; second++) {
    act(write, second);
    if (second % 600 === 599) jest.advanceTimersByTime(600_000);
  }
  await owner.release();
  const counts = messages().map((text) => Number(/(\d+) more times/.exec(text)?.[1] ?? 1));
  expect([counts.length, counts.reduce((a, b) => a + b)]).toEqual([1 + 144, 86_400]);
});

test("a change, a button and a refusal are each recorded, and a count comes before what ends it", async () => {
  const { write, messages, owner } = auditTrail();
  for (const oldValue of [false, true, true]) write(oldValue, true);
  write(true, false, { name: "anna" });
  write(false, true);
  write(false, true);
  write(1, 2, { isHeartbeat: true, refusal: "No." });
  write(true, true);
  await owner.release();
  expect(messages()).toEqual([
    "hmi (here) wrote X: false -> true",
    "hmi (here) wrote X: true -> true, 2 more times",
    "anna (here) wrote X: true -> false",
    "hmi (here) wrote X: false -> true",
    "hmi (here) wrote X: false -> true",
    "hmi (here) failed to write X: 1 -> 2. No.",
    "hmi (here) wrote X: true -> true, once more",
  ]);
});
