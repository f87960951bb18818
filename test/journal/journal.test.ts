import { afterEach, expect, jest, test } from "@jest/globals";
import fc from "fast-check";
import { Owner } from "../../server/common/owner.js";
import { AuditTrail } from "../../server/journal/audit.js";
import { Control } from "../../server/tags/control.js";
import { Registry } from "../../server/tags/registry.js";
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

/** The real gate in front of a few points, with the trail behind it. */
function auditTrail() {
  jest.useFakeTimers();
  const { journal, stored } = memoryJournal();
  const owner = new Owner(memoryLog());
  const registry = new Registry();
  const control = new Control(registry);
  const trail = new AuditTrail(journal, owner, () => undefined);
  owner.listen(control.outcomes, (outcome) => trail.note(outcome));
  function add(name: string, type: string, apply, { history, isHeartbeat } = {}) {
    const write = { role: "operator", isHeartbeat, apply: (value) => apply(point, value) };
    const initial = type === "Boolean" ? false : 0;
    const point = registry.scope("X").point(name, type, { initial, history, write });
  }
  add("Line", "Boolean", (point, value) => point.set(value), { history: "values" });
  add("Volts", "Double", (point, value) => point.set(Math.round(value)), { history: "values" });
  add("Beat", "Int32", (point, value) => point.set(value), { isHeartbeat: () => true });
  add("Pulse", "Int32", () => undefined);
  const write = (path: string, value, name = "hmi") =>
    control.write({ name, role: "operator", origin: "here" }, `X.${path}`, value).catch(() => {});
  const messages = () =>
    stored["#audit"].map(({ message }) =>
      message.replace(/ from .*Z:/, ":").replace(" (here)", ""),
    );
  return { write, messages, owner };
}

test.each<[string, string, (cycle: number) => unknown]>([
  ["heartbeats", "Beat", (cycle) => cycle],
  ["rewrites of a line", "Line", () => true],
  ["rewrites of a value between two steps", "Volts", () => 2.4],
  ["refused writes", "Line", () => "on"],
])(
  "six hours of %s at 1 Hz are one record in ten minutes, and all are counted",
  async (_, path, valueAt) => {
    const { write, messages, owner } = auditTrail();
    for (let second = 0; second < 21_600; second++) {
      await write(path, valueAt(second));
      if (second % 600 === 599) jest.advanceTimersByTime(600_000);
    }
    await owner.release();
    const counts = messages().map((text) => Number(/^(\d+) more times/.exec(text)?.[1] ?? 1));
    expect([counts.length, counts.reduce((a, b) => a + b)]).toEqual([1 + 36, 21_600]);
  },
);

test("whatever acts is recorded singly, and a count comes before what ends it", async () => {
  const { write, messages, owner } = auditTrail();
  for (let count = 0; count < 3; count++) await write("Line", true);
  await write("Line", false, "anna");
  for (let count = 0; count < 2; count++) await write("Line", true);
  for (let count = 0; count < 2; count++) await write("Pulse", 1);
  for (let count = 0; count < 2; count++) await write("Line", true);
  await owner.release();
  expect(messages()).toEqual([
    "hmi wrote X.Line: false -> true",
    "2 more times: hmi wrote X.Line: true -> true",
    "anna wrote X.Line: true -> false",
    "hmi wrote X.Line: false -> true",
    "Once more: hmi wrote X.Line: true -> true",
    "hmi wrote X.Pulse: 0 -> 1",
    "hmi wrote X.Pulse: 0 -> 1",
    "hmi wrote X.Line: true -> true",
    "Once more: hmi wrote X.Line: true -> true",
  ]);
});
