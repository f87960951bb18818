import { isBad, Quality } from "../common/quality.js";
import type { LevelAlarmSettings } from "../config/schema/alarms.js";
import type { InputSettings } from "../config/schema/inputs.js";
import { LevelJudge } from "./level.js";
import type { Point } from "../tags/point.js";
import type { Reconfigure } from "./definition.js";
import type { AlarmList } from "./list.js";
import { normalMessage } from "./state.js";
import { subjectOf, type Subject } from "./subject.js";

/** A loose wire is intermittent, so the sensor must work this long for the alarm to clear. */
const HOLD_MS = 1000;

/** Whether a broken wire shows as a failure, and not just as another value. */
export function canFail({ thermocouple, scale }: InputSettings): boolean {
  return thermocouple !== undefined || scale?.kind === "currentLoop";
}

function sensorOf(value: Point): Subject {
  const subject = subjectOf(value);
  return { ...subject, title: `The sensor of ${subject.title}` };
}

/** A failed sensor disables its level alarm, so this alarm has that alarm's highest severity. */
export function addSensorAlarm(
  list: AlarmList,
  value: Point,
  initial: LevelAlarmSettings,
): Reconfigure<LevelAlarmSettings> {
  let settings = initial;
  let sensor = sensorOf(value);
  const severity = () => Math.max(...Object.values(settings.severity));
  const rules = () => ({ deadband: 0, delayMs: settings.delayMs, holdMs: HOLD_MS });
  const source = value.signalPath;
  const path = `${source}.SensorAlarm`;
  const kind = { type: "offNormal", input: value } as const;
  const { name, tag, title } = sensor;
  const entry = list.add({ path, source, name, tag, severity: severity(), kind }, title);
  const { alarm, owner, report } = entry;
  const judge = new LevelJudge({ high: 0 }, rules(), alarm.state.level);

  const judgeNow = list.gate.follow(value, owner, ({ quality, time }, steadyTime) => {
    const hasFailed = quality === Quality.sensorFailure;
    alarm.setQuality(hasFailed ? Quality.good : quality, time);
    if (isBad(quality) && !hasFailed) {
      judge.interrupt(steadyTime);
      return;
    }
    const level = judge.judge(Number(hasFailed), steadyTime);
    const message =
      level === 0
        ? normalMessage(sensor.title)
        : `${sensor.title} has failed, so its alarm limits are not monitored.`;
    report({ level, severity: severity(), message }, time, steadyTime);
  });
  judgeNow();

  return (next) => {
    settings = next;
    sensor = sensorOf(value);
    judge.setRules(rules());
    list.rename(entry, sensor);
    judgeNow();
  };
}
