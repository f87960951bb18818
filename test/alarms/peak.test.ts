// What the console says of an alarm that has cleared unseen.
import { afterEach, expect, jest, test } from "@jest/globals";
import { addLevelAlarm } from "../../server/alarms/level-alarm.js";
import { LevelJudge } from "../../server/alarms/level.js";
import { levelAlarmSchema } from "../../server/config/schema/alarms.js";
import { alarmRows } from "../../server/web/alarm-rows.js";
import { scratchFolder } from "../support/scratch.js";
import { alarmList } from "./rig.js";

const stops: (() => unknown)[] = [];
afterEach(async () => {
  jest.useRealTimers();
  for (const stop of stops.splice(0)) await stop();
});

function start(dataDir = scratchFolder()) {
  const { list, stored } = alarmList(dataDir);
  stops.push(() => list.owner.release());
  const add = (name: string) => {
    const point = list.registry.scope("").point(name, "Double");
    point.describe({ unit: "%" });
    addLevelAlarm(list, point, levelAlarmSchema.parse({ low: 10, high: 80, highHigh: 95 }));
    const { alarm } = list.entries.get(`${name}.Alarm`)!;
    return { alarm, take: (...values: number[]) => values.forEach((value) => point.set(value)) };
  };
  return { list, stored, dataDir, add, ...add("Tank"), row: () => alarmRows(list)[0] };
}

const HIGH = "Tank is above its high limit of 80 %: 83 %.";

test.each([
  ["goes on rising", [83, 91, 85, 50], HIGH, ["high", 91]],
  ["comes and goes", [83, 88, 50, 84, 50], HIGH, ["high", 88]],
  ["gets worse", [83, 96, 99, 85, 50], expect.stringContaining("high-high"), ["high", 99]],
  ["changes sides", [99, 50, 8, 3, 7, 50], expect.stringContaining("low limit"), ["low", 3]],
])("a value that %s leaves its trip and its peak", (_, values, message, [side, value]) => {
  const { take, row } = start();
  take(...values);
  expect(row()).toMatchObject({ isActive: false, message, peak: { side, value, unit: "%" } });
});

test("a trip after an acknowledged one has a peak of its own", () => {
  const { take, alarm, row } = start();
  take(93, 50);
  alarm.acknowledge("anna", "");
  take(83, 50);
  expect(row()).toMatchObject({ message: HIGH, peak: { value: 83 } });
});

test("a new peak is no event, and the events keep their words and fields", () => {
  const { take, stored } = start();
  take(83, 84, 85, 50);
  const events = stored["#events"];
  expect(events.map(({ message }) => message)).toEqual([HIGH, "Tank is normal."]);
  expect(events[1].fields.State).not.toHaveProperty("trip");
});

test("a peak outlasts a restart while the alarm is active", async () => {
  const first = start();
  first.take(83, 92, 85);
  await first.list.owner.release();
  const { take, row } = start(first.dataDir);
  take(84, 50);
  expect(row()).toMatchObject({ message: HIGH, peak: { value: 92 } });
});

test("a peak is saved while the alarm stands, in case of a kill", () => {
  jest.useFakeTimers();
  const { take, list } = start();
  take(83, 92);
  jest.advanceTimersByTime(10_000);
  expect(list.memory.stateOf("Tank.Alarm")?.trip?.peak?.value).toBe(92);
});

test("the peak takes in the delay before the trip, but no earlier spike, and tells of clipping", () => {
  const second = 1e7;
  const judge = new LevelJudge({ high: 80 }, { deadband: 0, delayMs: 2000, holdMs: 0 });
  [99, 50, 94, 85, 84].forEach((value, index) => judge.judge(value, index * second));
  expect(judge.excursion).toMatchObject({ level: 1, peak: 94, isClipped: false });
  judge.judge(100, 5 * second, { side: "high", end: 100 });
  expect(judge.excursion).toMatchObject({ peak: 100, isClipped: true });
});

test("active alarms come first, then cleared ones however severe, then shelved ones", () => {
  const { add, list } = start();
  const shelved = add("Shelved");
  shelved.take(99);
  shelved.alarm.shelve("anna");
  add("Cleared").take(99, 50);
  add("High").take(83);
  add("HighHigh").take(99);
  const sources = alarmRows(list).map(({ source }) => source);
  expect(sources).toEqual(["HighHigh", "High", "Cleared", "Shelved"]);
});
