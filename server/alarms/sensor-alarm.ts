import { isBad, Quality } from "../common/quality.js";
import type { LevelAlarmSettings } from "../config/schema/alarms.js";
import { LevelJudge, sinceEpoch } from "./level.js";
import { normalMessage, type AlarmList } from "./list.js";

/** A loose wire makes and breaks, so the sensor must work this long for the alarm to clear. */
const HOLD_MS = 1000;

/** A failed sensor leaves its level alarm blind, which is as grave as the gravest of its levels. */
export function addSensorAlarm(
  list: AlarmList,
  source: string,
  settings: LevelAlarmSettings,
): void {
  const value = list.pointAt(`${source}.Value`);
  const name = list.registry.labels.get(source) ?? source;
  const severity = Math.max(...Object.values(settings.severity));
  const kind = { type: "offNormal", input: value.path } as const;
  const sensor = `The sensor of ${name}`;
  const alarm = list.add({ path: `${source}.SensorAlarm`, source, name, severity, kind }, sensor);
  const rules = { deadband: 0, delayMs: settings.delayMs, holdMs: HOLD_MS };
  const judge = new LevelJudge({ high: 0 }, rules, alarm.state.level);
  const messages = [
    normalMessage(sensor),
    `${sensor} has failed, so its limits are not watched.`,
  ] as const;

  alarm.setQuality(value.reading.quality, value.reading.time);
  value.changes.subscribe(({ quality, time }) => {
    const hasFailed = quality === Quality.sensorFailure;
    alarm.setQuality(hasFailed ? Quality.good : quality, time);
    if (isBad(quality) && !hasFailed) {
      judge.interrupt();
      return;
    }
    const level = judge.judge(Number(hasFailed), sinceEpoch(time));
    alarm.report({ level, severity, message: messages[level === 0 ? 0 : 1] }, time);
  });
}
