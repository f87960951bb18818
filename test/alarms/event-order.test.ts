// A historian sorts events by their Time, and takes an alarm's last one for its state. A source's
// news bears the time of its sample, which may lie before what an operator has done since.
import { afterEach, beforeEach, describe, expect, jest, test } from "@jest/globals";
import { Alarm } from "../../server/alarms/alarm.js";
import { quietState } from "../../server/alarms/state.js";
import { Quality } from "../../server/common/quality.js";
import { now, ticksFromMs } from "../../server/common/time.js";

const finding = (level) => ({ level, severity: 500, message: "" });

const ACTIONS = {
  "an acknowledgement": (alarm) => alarm.acknowledge("operator", ""),
  "a comment": (alarm) => alarm.addComment("operator", "Seen"),
  "a shelving": (alarm) => alarm.shelve("operator", 60_000),
  "an unshelving": (alarm) => {
    alarm.shelve("operator");
    alarm.unshelve("operator");
  },
};
/** What a source reports, and the field that keeps the sample's own time. */
const NEWS = [
  ["clears", (alarm, time) => alarm.report(finding(0), time), "activeTime"],
  [
    "gets worse",
    (alarm, time) => alarm.report({ ...finding(2), severity: 900 }, time),
    "severityTime",
  ],
  ["turns Bad", (alarm, time) => alarm.setQuality(Quality.sensorFailure, time), "qualityTime"],
];

let alarm: Alarm;
beforeEach(() => {
  jest.useFakeTimers();
  alarm = new Alarm(quietState("", 500));
  alarm.report(finding(1), now());
  jest.advanceTimersByTime(1000);
});
afterEach(() => void jest.useRealTimers());

test.each(Object.entries(ACTIONS))(
  "%s is not dated before a sample from a fast crystal",
  (_, act) => {
    const sampled = now() + ticksFromMs(100);
    alarm.report(finding(2), sampled);
    act(alarm);
    expect(alarm.state.time).toBe(sampled);
  },
);

test("the first event after a restart is not dated before the last one before it", () => {
  const sampled = now() + ticksFromMs(500);
  alarm.report(finding(2), sampled);
  const restored = new Alarm(alarm.state, alarm.state.time);
  restored.report(finding(0), now());
  expect(restored.state.time).toBe(sampled);
});

describe.each(NEWS)("an alarm that %s", (_, tell, ownTime) => {
  test.each(Object.entries(ACTIONS))("is not dated before %s that it follows", (_, act) => {
    const sampled = now();
    jest.advanceTimersByTime(50);
    const acted = now();
    act(alarm);
    const { eventId } = alarm.state;
    jest.advanceTimersByTime(50);
    tell(alarm, sampled);
    expect(alarm.state.eventId).not.toBe(eventId);
    expect(alarm.state).toMatchObject({ time: acted, [ownTime]: sampled });
  });

  test("bears its sample's time when nothing came between", () => {
    const sampled = now();
    jest.advanceTimersByTime(100);
    tell(alarm, sampled);
    expect(alarm.state.time).toBe(sampled);
  });

  test("follows a clock that was set back", () => {
    alarm.acknowledge("operator", "");
    jest.setSystemTime(Date.now() - 3_600_000);
    const sampled = now();
    jest.advanceTimersByTime(100);
    tell(alarm, sampled);
    expect(alarm.state.time).toBe(sampled);
  });
});

test("EventIds keep their order through a restart with a wrong date, and its correction", () => {
  const years = 25 * 365 * 86_400_000;
  const ids = [alarm.state.eventId];
  jest.setSystemTime(Date.now() - years);
  const restored = new Alarm(alarm.state, alarm.state.time);
  restored.changes.subscribe(({ state }) => ids.push(state.eventId));
  restored.acknowledge("operator", "", ids[0]);
  expect(restored.state.time).toBe(now());
  restored.report(finding(2), now());
  jest.setSystemTime(Date.now() + years);
  restored.report(finding(0), now());
  expect(restored.state.time).toBe(now());
  const counts = ids.map((id) => id.slice(16));
  expect([...new Set(counts)].sort()).toEqual(counts);
  expect(counts).toHaveLength(4);
});
