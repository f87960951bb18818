import { LevelJudge } from "./level.js";
import type { Reading } from "../common/reading.js";
import {
  now,
  steadyNow,
  TICKS_PER_MS,
  ticksAtSteady,
  type SteadyTime,
  type Ticks,
} from "../common/time.js";
import type { OffNormalAlarmSettings } from "../config/schema/alarms.js";
import type { Point, PointValue } from "../tags/point.js";
import type { AlarmList } from "./list.js";
import { normalMessage } from "./state.js";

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
  let timer: NodeJS.Timeout | undefined;

  function judgeAt(time: Ticks, steadyTime: SteadyTime): void {
    const level = judge.judge(Number(isOffNormal), steadyTime);
    const message = level === 0 ? normalMessage(name) : `${name} is ${states[normal ? 0 : 1]}.`;
    report({ level, severity, message }, time, steadyTime);
  }

  function tripIfDueBy(steadyTime: SteadyTime): void {
    const due = judge.dueTime;
    if (isOffNormal && due <= steadyTime) judgeAt(ticksAtSteady(due), due);
  }

  /** A line reports only its changes, so the end of the delay needs a timer. */
  function awaitDelay(): void {
    clearTimeout(timer);
    const due = judge.dueTime;
    if (!isOffNormal || due === Infinity) return;
    const trip = owner.guard(() => tripIfDueBy(due));
    const { catchUp } = line.options;
    // In a backlog, the change that ends the delay may still be waiting its turn.
    const settle = catchUp ? () => void catchUp(due).then(trip) : trip;
    timer = setTimeout(settle, Math.max(Math.ceil((due - steadyNow()) / TICKS_PER_MS), 0)).unref();
  }

  function follow({ value, quality, time }: Reading<PointValue>, steadyTime: SteadyTime): void {
    // The state that ends here may have outlasted the delay before its timer could run.
    tripIfDueBy(steadyTime);
    isOffNormal = value === null ? undefined : value !== normal;
    alarm.setQuality(quality, time);
    if (value === null) judge.interrupt(steadyTime);
    else judgeAt(time, steadyTime);
    awaitDelay();
  }

  owner.own(() => {
    clearTimeout(timer);
    isOffNormal = undefined;
  });
  owner.listen(line.changes, (reading) => follow(reading, line.steadyTime));
  // A line that is off-normal already may never change again.
  follow({ ...line.reading, time: now() }, steadyNow());
}
