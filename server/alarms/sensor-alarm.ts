import { isBad, Quality } from "../common/quality.js";
import type { LevelAlarmSettings } from "../config/schema/alarms.js";
import { LevelJudge } from "./level.js";
import type { Point } from "../tags/point.js";
import type { AlarmList } from "./list.js";
import { normalMessage } from "./state.js";

/** A loose wire makes and breaks, so the sensor must work this long for the alarm to clear. */
const HOLD_MS = 1000;

/** A failed sensor leaves its level alarm blind, which is as severe as the worst of its levels. */
export function addSensorAlarm(list: AlarmList, value: Point, settings: LevelAlarmSettings): void {
  const source = value.signalPath;
  const name = value.signalLabel ?? source;
  const severity = Math.max(...Object.values(settings.severity));
  const kind = { type: "offNormal", input: value } as const;
  const sensor = `The sensor of ${name}`;
  const path = `${source}.SensorAlarm`;
  const { alarm, owner, report } = list.add({ path, source, name, severity, kind }, sensor);
  const rules = { deadband: 0, delayMs: settings.delayMs, holdMs: HOLD_MS };
  const judge = new LevelJudge({ high: 0 }, rules, alarm.state.level);
  const messages = [
    normalMessage(sensor),
    `${sensor} has failed, so its limits are not watched.`,
  ] as const;

  alarm.setQuality(value.reading.quality, value.reading.time);
  owner.listen(value.changes, ({ quality, time }) => {
    const { steadyTime } = value;
    const hasFailed = quality === Quality.sensorFailure;
    alarm.setQuality(hasFailed ? Quality.good : quality, time);
    if (isBad(quality) && !hasFailed) {
      judge.interrupt(steadyTime);
      return;
    }
    const level = judge.judge(Number(hasFailed), steadyTime);
    report({ level, severity, message: messages[level === 0 ? 0 : 1] }, time, steadyTime);
  });
}
