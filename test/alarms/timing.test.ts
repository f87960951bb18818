// Delays and shelving on Jest's clock, which stands in for the timers and for both system clocks.
import { afterEach, beforeEach, expect, jest, test } from "@jest/globals";
import { now } from "../../server/common/time.js";
import { cardSchema } from "../../server/config/schema/card.js";
import { addLevelAlarm } from "../../server/alarms/level-alarm.js";
import { addOffNormalAlarm } from "../../server/alarms/line-alarm.js";
import type { AlarmList } from "../../server/alarms/list.js";
import { simulatedCard } from "../support/server.js";
import { alarmList } from "./rig.js";

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const [LEVEL, DOOR] = ["Card0.AI.00.Alarm", "Card0.DI.Alarms.00"];
const operator = { name: "test", role: "operator", origin: "test" } as const;
const { inputs, digitalInputs } = cardSchema.parse(
  simulatedCard({
    inputs: [{ input: 0, alarms: { high: 5, delayMs: MINUTE_MS } }],
    digitalInputs: { lines: [{ line: 0, alarm: { delayMs: MINUTE_MS } }] },
  }),
);

let list: AlarmList;
beforeEach(() => {
  jest.useFakeTimers({ doNotFake: ["nextTick"] });
  ({ list } = alarmList());
  const card = list.registry.scope("Card0");
  addLevelAlarm(list, card.point("AI.00.Value", "Double"), inputs[0].alarms!);
  addOffNormalAlarm(list, card.point("DI.00", "Boolean"), DOOR, digitalInputs.lines[0].alarm!);
});
afterEach(() => {
  const closed = list.owner.release();
  jest.useRealTimers();
  return closed;
});

const stateOf = (path: string) => list.entries.get(path)!.alarm.state;
const publish = (name: string, value: number | boolean) =>
  list.registry.points.get(`Card0.${name}`)!.publish({ value, quality: 0, time: now() });

/** A live value now, and then one each second. */
function hold(volts: number, seconds: number): void {
  publish("AI.00.Value", volts);
  for (let second = 0; second < seconds; second++) {
    jest.advanceTimersByTime(1000);
    publish("AI.00.Value", volts);
  }
}

test("a level alarm trips when its limit has been exceeded for the whole delay, and no sooner", () => {
  hold(6, 59);
  hold(4, 1);
  hold(6, 59);
  expect(stateOf(LEVEL).level).toBe(0);
  hold(6, 1);
  expect(stateOf(LEVEL)).toMatchObject({ level: 1, activeTime: now() });
});

test("a line's alarm trips without a further change, and bears the time when its delay ran out", () => {
  publish("DI.00", true);
  jest.advanceTimersByTime(MINUTE_MS - 1);
  publish("DI.00", false);
  jest.advanceTimersByTime(HOUR_MS);
  expect(stateOf(DOOR)).toMatchObject({ level: 0, acknowledged: true });

  const opened = now();
  publish("DI.00", true);
  jest.advanceTimersByTime(MINUTE_MS + 1000);
  expect(stateOf(DOOR)).toMatchObject({ level: 1, activeTime: opened + 600_000_000n });
});

test.each([
  ["for an hour", HOUR_MS, HOUR_MS],
  ["until it clears, for a day at the most", undefined, 24 * HOUR_MS],
])("an alarm is shelved %s", async (_, asked, lastsMs) => {
  hold(6, 60);
  await list.shelve(operator, LEVEL, asked);
  jest.setSystemTime(Date.now() + lastsMs - 2000);
  jest.advanceTimersByTime(1000);
  expect(stateOf(LEVEL).shelving).not.toBe("unshelved");
  jest.advanceTimersByTime(2000);
  expect(stateOf(LEVEL)).toMatchObject({ shelving: "unshelved", level: 1 });
});

test("a clock that steps back a year does not keep an alarm shelved for a year", async () => {
  await list.shelve(operator, LEVEL, HOUR_MS);
  jest.setSystemTime(Date.now() - 365 * 24 * HOUR_MS);
  jest.advanceTimersByTime(1000);
  expect(stateOf(LEVEL).shelving).toBe("unshelved");
});

test("a clock that steps back an hour does not lengthen a shelving", async () => {
  await list.shelve(operator, LEVEL, MINUTE_MS);
  jest.setSystemTime(Date.now() - HOUR_MS);
  jest.advanceTimersByTime(MINUTE_MS - 1000);
  expect(stateOf(LEVEL).shelving).toBe("timed");
  jest.advanceTimersByTime(2000);
  expect(stateOf(LEVEL).shelving).toBe("unshelved");
});
