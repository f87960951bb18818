import { afterEach, expect, test } from "@jest/globals";
import { auditEvent, recordOfOutcome } from "../../server/journal/audit-records.js";
import { commentOf, kindOf, matches, tagOf, userOf } from "../../server/journal/search.js";
import { settingsEvents } from "../../server/journal/settings-events.js";
import { startEvent } from "../../server/journal/system-events.js";
import { alarmList } from "../alarms/rig.js";

const owners: { release(): Promise<unknown> }[] = [];
afterEach(() => Promise.all(owners.splice(0).map((owner) => owner.release())));

/** A tripped alarm, and the events that it has made so far. */
function trippedAlarm() {
  const { list, stored } = alarmList();
  owners.push(list.owner);
  const { alarm, report } = list.add({
    ...{ path: "Card0.AI.01.Alarm", source: "Card0.AI.01", name: "Tank level", tag: "LT-101" },
    ...{ severity: 500, kind: { type: "system" } },
  });
  report({ level: 1, severity: 500, message: "Tank level is too high in Straße 3." }, 1n);
  const count = (event) => event.fields.EventId.slice(16);
  const events = () =>
    Object.values(stored)
      .flat()
      .toSorted((a, b) => (count(a) < count(b) ? -1 : 1));
  return { alarm, report, events };
}

const write = auditEvent(
  recordOfOutcome({
    action: { kind: "write", path: "Card0.DO.00", tag: "XY-130", oldValue: false, newValue: true },
    actor: { name: "otto", role: "operator", origin: "web 10.0.0.7" },
    ...{ time: 1n, effect: "value" },
  }),
);

test.each([
  ["", true],
  ["  level   TANK ", true],
  ["lt-101", true],
  ["card0.ai.01 high", true],
  ["STRASSE", true],
  ["tank low", false],
  ["t.nk", false],
])("the text %j finds an alarm: %s", (text, isFound) => {
  expect(matches(trippedAlarm().events()[0], { text })).toBe(isFound);
});

test("each event has one kind, and a search can ask for some kinds", () => {
  const batch = { ...startEvent(1n), type: "BatchEventType" };
  const events = [trippedAlarm().events()[0], batch, write, startEvent(1n)];
  expect(events.map(kindOf)).toEqual(["alarm", "batch", "audit", "system"]);
  const found = (kinds) => events.filter((event) => matches(event, { kinds })).map(kindOf);
  expect(found(["audit", "alarm"])).toEqual(["alarm", "audit"]);
  expect(found([])).toEqual([]);
});

test("an alarm's event names the user who acted then, and not the author of an older comment", () => {
  const { alarm, report, events } = trippedAlarm();
  alarm.addComment("anna", 'Valve "B" by otto: stuck');
  alarm.acknowledge("otto", "");
  alarm.shelve("eve.k@plant", 60_000);
  alarm.unshelve("anna");
  report({ level: 0, severity: 500, message: "Tank level is normal." }, 2n);
  expect(events().map((event) => [userOf(event), commentOf(event)])).toEqual([
    [undefined, undefined],
    ["anna", 'Valve "B" by otto: stuck'],
    ["otto", undefined],
    ["eve.k@plant", undefined],
    ["anna", undefined],
    [undefined, undefined],
  ]);
});

test("the end of a long comment is found, although the message cuts it short", () => {
  const { alarm, events } = trippedAlarm();
  alarm.acknowledge("anna", `${"and so on ".repeat(50)}gasket`);
  const acknowledgement = events()[1];
  expect(acknowledgement.message).not.toContain("gasket");
  expect(matches(acknowledgement, { text: "gasket anna" })).toBe(true);
});

test("audit records and reloads name their user, and a write its tag", () => {
  const changes = [{ setting: "log.level", from: "info", to: "warn" }];
  const [reload] = settingsEvents({ time: 1n, user: "eve", origin: "command line", changes });
  const [start] = settingsEvents({ time: 1n, user: "", origin: "start", changes });
  expect([write, reload, start].map(userOf)).toEqual(["otto", "eve", undefined]);
  expect(userOf({ ...write, fields: { ClientUserId: "System/CreateSession" } })).toBeUndefined();
  expect(tagOf(write)).toBe("XY-130");
});
