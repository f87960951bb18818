import { LevelJudge, sinceEpoch } from "./level.js";
import type { Reading } from "../common/reading.js";
import { now, TICKS_PER_MS, type Ticks } from "../common/time.js";
import type { OffNormalAlarmSettings } from "../config/schema/alarms.js";
import type { Point, PointValue } from "../tags/point.js";
import type { AlarmList } from "./list.js";
import { normalMessage } from "./state.js";

/** A change of a line reaches us a little after its pin moved. */
const DELIVERY_MARGIN_MS = 20;

/** Watches any Boolean point. `path` is where the alarm's own variables go. */
export function addOffNormalAlarm(
  list: AlarmList,
  line: Point,
  path: string,
  settings: OffNormalAlarmSettings,
): void {
  const { normal, delayMs, severity } = settings;
  const { states = ["off", "on"] } = line.semantics;
  const source = line.signalPath;
  const name = line.signalLabel ?? source;
  const kind = { type: "offNormal", input: line } as const;
  const { alarm, owner, report } = list.add({ path, source, name, severity, kind });
  const judge = new LevelJudge({ high: 0 }, { deadband: 0, delayMs, holdMs: 0 }, alarm.state.level);
  let isOffNormal: boolean | undefined;
  let { level } = alarm.state;
  let timer: NodeJS.Timeout | undefined;

  function judgeAt(time: Ticks): void {
    if (isOffNormal === undefined) return;
    level = judge.judge(Number(isOffNormal), sinceEpoch(time));
    const message = level === 0 ? normalMessage(name) : `${name} is ${states[normal ? 0 : 1]}.`;
    report({ level, severity, message }, time);
  }

  /** A line reports only its changes, so the end of the delay needs a timer. */
  function awaitDelay(sinceTime: Ticks): void {
    clearTimeout(timer);
    if (!isOffNormal || level !== 0) return;
    const due = sinceTime + BigInt(Math.ceil(delayMs * TICKS_PER_MS));
    const waitMs = Math.min(Number(due - now()) / TICKS_PER_MS, delayMs) + DELIVERY_MARGIN_MS;
    // Through setImmediate, so that changes held up by a stalled event loop are seen first.
    const settle = (): void => {
      if (line.reading.time === sinceTime) judgeAt(due);
    };
    timer = setTimeout(() => setImmediate(owner.guard(settle)), Math.max(waitMs, 0)).unref();
  }

  function follow({ value, quality, time }: Reading<PointValue>): void {
    // The state that ends here may have outlasted the delay before its timer could run.
    judgeAt(time);
    isOffNormal = value === null ? undefined : value !== normal;
    if (value === null) judge.interrupt();
    alarm.setQuality(quality, time);
    judgeAt(time);
    awaitDelay(time);
  }

  owner.own(() => clearTimeout(timer));
  owner.listen(line.changes, follow);
  // A line that is off-normal already may never change again.
  if (line.reading.value === null) alarm.setQuality(line.reading.quality, now());
  else follow(line.reading);
}
