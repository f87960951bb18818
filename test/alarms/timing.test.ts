// Delays and shelving on Jest's clock, which stands in for the timers and for both system clocks.
import { afterEach, beforeEach, expect, jest, test } from "@jest/globals";
import { now, ticksFromMs } from "../../server/common/time.js";
import { cardSchema } from "../../server/config/schema/card.js";
import { Alarm } from "../../server/alarms/alarm.js";
import { quietState } from "../../server/alarms/state.js";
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

/** Without the list's timer, which would have to tick through a day. */
function shelvedAlarm(milliseconds?: number): Alarm {
  jest.clearAllTimers();
  const alarm = new Alarm(quietState("", 500));
  alarm.shelve("anna", milliseconds);
  return alarm;
}

function isShelvedAfter(alarm: Alarm, milliseconds: number): boolean {
  jest.advanceTimersByTime(milliseconds);
  alarm.expire(now());
  return alarm.state.shelving !== "unshelved";
}

const stepClock = (milliseconds: number) => jest.setSystemTime(Date.now() + milliseconds);

test.each([
  ["for an hour", HOUR_MS, HOUR_MS],
  ["until it clears, for a day at the most", undefined, 24 * HOUR_MS],
])("an alarm is shelved %s", (_, asked, lastsMs) => {
  const alarm = shelvedAlarm(asked);
  expect([isShelvedAfter(alarm, lastsMs - 1), isShelvedAfter(alarm, 1)]).toEqual([true, false]);
});

test.each([-365 * 24, -1, 1, 365 * 24])(
  "a clock step of %d hours does not change how long a shelving lasts",
  async (hours) => {
    await list.shelve(operator, LEVEL, MINUTE_MS);
    stepClock(hours * HOUR_MS);
    jest.advanceTimersByTime(MINUTE_MS - 1000);
    const shelved = { shelving: "timed", unshelveTime: now() + ticksFromMs(1000) };
    expect(stateOf(LEVEL)).toMatchObject(shelved);
    expect(list.memory.stateOf(LEVEL)).toMatchObject(shelved);
    jest.advanceTimersByTime(2000);
    expect(stateOf(LEVEL).shelving).toBe("unshelved");
  },
);

test.each([
  ["10 minutes later", 10, 0, 50],
  ["10 minutes later, and a step back", 10, -600, 50],
  ["with a date that is later put right", 1, 600, 0],
  ["with a date 10 minutes before the shelving", -10, 0, 0],
  ["with a date years before it", -1e7, 0, 0],
  ["after its end", 61, 0, 0],
])("a shelving of an hour, and a restart %s", (_, downMinutes, stepMinutes, leftMinutes) => {
  const { state } = shelvedAlarm(HOUR_MS);
  stepClock(downMinutes * MINUTE_MS);
  const restored = new Alarm(state, state.time);
  stepClock(stepMinutes * MINUTE_MS);
  if (leftMinutes > 0) expect(isShelvedAfter(restored, leftMinutes * MINUTE_MS - 5)).toBe(true);
  expect(isShelvedAfter(restored, 10)).toBe(false);
});
