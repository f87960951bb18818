// Hum on a limit, with a live value every 10 ms on Jest's clock.
import { afterEach, beforeEach, expect, jest, test } from "@jest/globals";
import { addLevelAlarm } from "../../server/alarms/level-alarm.js";
import { addOffNormalAlarm } from "../../server/alarms/line-alarm.js";
import { now } from "../../server/common/time.js";
import { cardSchema } from "../../server/config/schema/card.js";
import { simulatedCard } from "../support/server.js";
import { alarmList } from "./rig.js";

const { inputs, digitalInputs } = cardSchema.parse(
  simulatedCard({
    inputs: [{ input: 0, alarms: { low: -5, high: 5, highHigh: 8 } }],
    digitalInputs: { lines: [{ line: 0, alarm: {} }] },
  }),
);

let rig: ReturnType<typeof alarmList>;
beforeEach(() => {
  jest.useFakeTimers({ doNotFake: ["nextTick"] });
  rig = alarmList();
  const root = rig.list.registry.scope("");
  addLevelAlarm(rig.list, root.point("Tank", "Double"), inputs[0].alarms!);
  addOffNormalAlarm(
    rig.list,
    root.point("Door", "Boolean"),
    "Door.Alarm",
    digitalInputs.lines[0].alarm!,
  );
});
afterEach(() => {
  const closed = rig.list.owner.release();
  jest.useRealTimers();
  return closed;
});

const stateOf = (signal: string) => rig.list.entries.get(`${signal}.Alarm`)!.alarm.state;
const eventCount = () => rig.stored["#events"].length;

function cycle(signal: string, values: (number | boolean)[], seconds: number, stepMs = 10): void {
  for (let step = 0; step < (seconds * 1000) / stepMs; step++) {
    const value = values[step % values.length];
    rig.list.registry.points.get(signal)!.publish({ value, quality: 0, time: now() });
    jest.advanceTimersByTime(stepMs);
  }
}

test.each([
  ["one limit", "Tank", [6, 4], 1],
  ["two limits on one side", "Tank", [4, 6, 9, 6], 2],
  ["the limits of both sides", "Tank", [6, 0, -6, 0], expect.any(Number)],
  ["a bouncing contact", "Door", [true, false], 1],
])(
  "chatter on %s is held active, says so, and clears 10 s after it ends",
  (_, signal, values, level) => {
    cycle(signal, values, 1);
    const early = eventCount();
    expect(early).toBeLessThanOrEqual(20);
    cycle(signal, values, 120);
    expect(eventCount() - early).toBeLessThanOrEqual(12);
    expect(stateOf(signal)).toMatchObject({
      level,
      message: expect.stringContaining("chattering"),
    });

    const normal = signal === "Door" ? false : 0;
    cycle(signal, [normal], 9.9);
    expect(stateOf(signal).level).not.toBe(0);
    cycle(signal, [normal], 0.2);
    expect(stateOf(signal)).toMatchObject({ level: 0, message: `${signal} is normal.` });
  },
);

test("a held alarm gets worse at once, and later follows the chatter back down", () => {
  cycle("Tank", [6, 4], 5);
  rig.list.entries.get("Tank.Alarm")!.alarm.acknowledge("anna", "");
  cycle("Tank", [9], 0.01);
  expect(stateOf("Tank")).toMatchObject({ level: 2, acknowledged: false });
  cycle("Tank", [6, 4], 31);
  expect(stateOf("Tank").level).toBe(1);
});

test.each([
  [6, 1],
  [-6, -1],
])("chatter that settles at %s leaves a plain alarm", (value, level) => {
  cycle("Tank", [6, 4], 5);
  cycle("Tank", [value], 11);
  expect(stateOf("Tank")).toMatchObject({
    level,
    message: expect.not.stringContaining("chattering"),
  });
});

test.each([
  [[6, 4], 1],
  [[9, 4], 2],
])("chatter among %j hides no trip on the other side, however long it lasts", (values, level) => {
  for (let excursion = 0; excursion < 3; excursion++) {
    cycle("Tank", values, 31);
    expect(stateOf("Tank").level).toBe(level);
    rig.list.entries.get("Tank.Alarm")!.alarm.acknowledge("anna", "");
    cycle("Tank", [-7], 0.01);
    expect(stateOf("Tank")).toMatchObject({ level: -1, acknowledged: false });
  }
});

test("nine trips a minute are each reported", () => {
  cycle("Tank", [6, 4], 700, 3500);
  expect(eventCount()).toBe(200);
});
