// An alarm's state as ordinary variables, for HMIs without methods or events.
import { isGood, Quality } from "../common/quality.js";
import type { Actor } from "../common/roles.js";
import { now, TICKS_PER_SECOND } from "../common/time.js";
import type { Point, PointType, ValueOf } from "../tags/point.js";
import type { Scope } from "../tags/registry.js";
import type { Alarm } from "./alarm.js";
import type { AlarmState } from "./state.js";

/** While the source cannot be evaluated, the alarm stays as it was, and is Uncertain. */
function publishJudged<Type extends PointType>(
  point: Point<Type>,
  value: ValueOf<Type>,
  state: AlarmState,
): void {
  const quality = isGood(state.quality) ? Quality.good : Quality.lastUsable;
  if (point.reading.value === value && point.reading.quality === quality) return;
  point.publishState({ value, quality, time: point.reading.value === value ? now() : state.time });
}

/** A write is answered once `save` has resolved, so that a crash cannot undo it. */
export function addAlarmPoints(
  scope: Scope,
  alarm: Alarm,
  hasLevels: boolean,
  save: () => Promise<void>,
): void {
  function byOperator<Value>(act: (value: Value, actor: Actor) => void) {
    function apply(value: Value, actor: Actor): Promise<void> {
      act(value, actor);
      return save();
    }
    return { write: { role: "operator", apply } } as const;
  }

  // An HMI's button may be pressed at any time, so asking for the current state is no error.
  function acknowledge(isPressed: boolean, { name }: Actor): void {
    if (isPressed && !alarm.state.acknowledged) alarm.acknowledge(name, "");
  }
  function shelve(isWanted: boolean, { name }: Actor): void {
    if (isWanted === (alarm.state.shelving !== "unshelved")) return;
    if (isWanted) alarm.shelve(name);
    else alarm.unshelve(name);
  }
  function shelveFor(seconds: number, actor: Actor): void {
    if (seconds === 0) shelve(false, actor);
    else alarm.shelve(actor.name, seconds * 1000);
  }

  const level = hasLevels ? scope.point("Level", "Int32") : undefined;
  const active = scope.point("Active", "Boolean");
  const unacknowledged = scope.point("Unacknowledged", "Boolean");
  scope.point("Acknowledge", "Boolean", { initial: false, ...byOperator(acknowledge) });
  const message = scope.point("Message", "String");
  const comment = scope.point(
    "Comment",
    "String",
    byOperator((text: string, { name }) => alarm.addComment(name, text)),
  );
  const shelved = scope.point("Shelved", "Boolean", byOperator(shelve));
  const shelveSeconds = scope.point("ShelveSeconds", "Double", byOperator(shelveFor));

  function publish(state: AlarmState): void {
    const { time, shelving } = state;
    if (level) publishJudged(level, state.level, state);
    publishJudged(active, state.level !== 0, state);
    unacknowledged.set(!state.acknowledged, time);
    message.set(state.message, time);
    comment.set(state.comment, time);
    if (shelving !== "timed") shelveSeconds.set(0, time);
    else if (!shelveSeconds.reading.value)
      shelveSeconds.set(Number(state.unshelveTime - time) / TICKS_PER_SECOND, time);
    shelved.set(shelving !== "unshelved", time);
  }
  publish({ ...alarm.state, time: now() });
  alarm.changes.subscribe(({ state }) => publish(state));
}
