import { isDoubtful } from "./clipping.js";
import { LevelJudge } from "./level.js";
import type { Reading } from "../common/reading.js";
import {
  steadyNow,
  TICKS_PER_MS,
  ticksAtSteady,
  type SteadyTime,
  type Ticks,
} from "../common/time.js";
import type { OffNormalAlarmSettings } from "../config/schema/alarms.js";
import type { Point, PointValue } from "../tags/point.js";
import type { Reconfigure } from "./definition.js";
import type { AlarmList } from "./list.js";
import { normalMessage } from "./state.js";
import { subjectOf } from "./subject.js";

/** Watches any Boolean point. `path` is where the alarm's own variables go. */
export function addOffNormalAlarm(
  list: AlarmList,
  line: Point,
  path: string,
  initial: OffNormalAlarmSettings,
): Reconfigure<OffNormalAlarmSettings> {
  let settings = initial;
  const { name, tag, title } = subjectOf(line);
  const kind = { type: "offNormal", input: line } as const;
  const { severity } = settings;
  const entry = list.add({ path, source: line.signalPath, name, tag, severity, kind }, title);
  const { alarm, owner, report } = entry;
  const rules = () => ({ deadband: 0, delayMs: settings.delayMs, holdMs: 0 });
  const judge = new LevelJudge({ high: 0 }, rules(), alarm.state.level);
  let isOffNormal: boolean | undefined;
  let timer: NodeJS.Timeout | undefined;

  function activeMessage(): string {
    const { states = ["off", "on"] } = line.semantics;
    return settings.message ?? `${subjectOf(line).title} is ${states[settings.normal ? 0 : 1]}.`;
  }

  function judgeAt(time: Ticks, steadyTime: SteadyTime): void {
    const level = judge.judge(Number(isOffNormal), steadyTime);
    const message = level === 0 ? normalMessage(subjectOf(line).title) : activeMessage();
    report({ level, severity: settings.severity, message }, time, steadyTime);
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
    // In a backlog, a change that cancels the delay may still be queued.
    const settle = catchUp ? () => void catchUp(due).then(trip) : trip;
    timer = setTimeout(settle, Math.max(Math.ceil((due - steadyNow()) / TICKS_PER_MS), 0)).unref();
  }

  function follow(reading: Reading<PointValue>, steadyTime: SteadyTime, isRepeat: boolean): void {
    const { value, quality, time } = reading;
    // The previous state may have lasted longer than the delay before the timer could run.
    if (!isRepeat) tripIfDueBy(steadyTime);
    const isUnknown = value === null || (value === settings.normal && isDoubtful(quality));
    isOffNormal = isUnknown ? undefined : value !== settings.normal;
    alarm.setQuality(quality, time, isDoubtful(quality));
    if (isUnknown) judge.interrupt(steadyTime);
    else judgeAt(time, steadyTime);
    awaitDelay();
  }

  owner.own(() => {
    clearTimeout(timer);
    isOffNormal = undefined;
  });
  const judgeNow = list.gate.follow(line, owner, follow);
  // A line that is off-normal already may never change again.
  judgeNow();

  return (next) => {
    settings = next;
    judge.setRules(rules());
    list.rename(entry, subjectOf(line));
    judgeNow();
  };
}
