import { LevelJudge, sinceEpoch } from "./level.js";
import { now, TICKS_PER_MS, type Ticks } from "../common/time.js";
import type { OffNormalAlarmSettings } from "../config/schema/alarms.js";
import { normalMessage, type AlarmList } from "./list.js";

/** A change of a line reaches us a little after its pin moved. */
const DELIVERY_MARGIN_MS = 20;

export function addOffNormalAlarm(
  list: AlarmList,
  source: string,
  settings: OffNormalAlarmSettings,
): void {
  const { normal, delayMs, severity } = settings;
  const line = list.pointAt(source);
  const { label: name = source, states = ["off", "on"] } = line.semantics;
  // A line is a variable, and OPC UA lets no object be part of one.
  const path = source.replace(/\d+$/, "Alarms.$&");
  const alarm = list.add({
    path,
    source,
    name,
    severity,
    kind: { type: "offNormal", input: source },
  });
  const judge = new LevelJudge({ high: 0 }, { deadband: 0, delayMs, holdMs: 0 }, alarm.state.level);
  let isOffNormal: boolean | undefined;
  let timer: NodeJS.Timeout | undefined;

  function judgeAt(time: Ticks): void {
    if (isOffNormal === undefined) return;
    const level = judge.judge(Number(isOffNormal), sinceEpoch(time));
    const message = level === 0 ? normalMessage(name) : `${name} is ${states[normal ? 0 : 1]}.`;
    alarm.report({ level, severity, message }, time);
  }

  /** A line reports only its changes, so the end of the delay needs a timer. */
  function awaitDelay(sinceTime: Ticks): void {
    clearTimeout(timer);
    if (!isOffNormal || alarm.state.level !== 0) return;
    const due = sinceTime + BigInt(Math.ceil(delayMs * TICKS_PER_MS));
    const waitMs = Math.min(Number(due - now()) / TICKS_PER_MS, delayMs) + DELIVERY_MARGIN_MS;
    // Through setImmediate, so that changes held up by a stalled event loop are seen first.
    const settle = (): void => {
      if (line.reading.time === sinceTime) judgeAt(due);
    };
    timer = setTimeout(() => setImmediate(settle), Math.max(waitMs, 0)).unref();
  }

  alarm.setQuality(line.reading.quality, now());
  line.changes.subscribe(({ value, quality, time }) => {
    // The state that ends here may have outlasted the delay before its timer could run.
    judgeAt(time);
    isOffNormal = value === null ? undefined : value !== normal;
    if (value === null) judge.interrupt();
    alarm.setQuality(quality, time);
    judgeAt(time);
    awaitDelay(time);
  });
}
