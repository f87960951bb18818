// Keeps the alarms of inputs and lines as the settings say, at the start and through each reload.
import { isDeepStrictEqual } from "node:util";
import type { Problem } from "../config/schema/acquisition-rules.js";
import {
  LIMIT_NAMES,
  type LevelAlarmSettings,
  type OffNormalAlarmSettings,
} from "../config/schema/alarms.js";
import type { CardSettings } from "../config/schema/card.js";
import type { InputSettings } from "../config/schema/inputs.js";
import type { InputLineSettings } from "../config/schema/lines.js";
import { alarmPathsOf, signalsOf, type ListedSignal } from "../config/schema/signals.js";
import { conversionFor } from "../signals/conversion.js";
import type { Point } from "../tags/point.js";
import type { Reconfigure } from "./definition.js";
import { addLevelAlarm } from "./level-alarm.js";
import { addOffNormalAlarm } from "./line-alarm.js";
import type { AlarmList } from "./list.js";
import { alarmTagsOf } from "./memory.js";
import { afterMoves, alarmMoves, type AlarmMoves } from "./moves.js";
import { addSensorAlarm, canFail } from "./sensor-alarm.js";
import { clashOfLimits, survivingLimits } from "./written-limits.js";

/** An alarm that the settings ask for. */
type Wanted = { readonly path: string; readonly signal: ListedSignal } & (
  | { readonly type: "level" | "sensor"; readonly of: InputSettings; alarm: LevelAlarmSettings }
  | { readonly type: "line"; readonly of: InputLineSettings; alarm: OffNormalAlarmSettings }
);

interface Running {
  readonly wanted: Wanted;
  readonly reconfigure: (wanted: Wanted) => void;
}

export class SignalAlarms {
  private readonly running = new Map<string, Running>();

  constructor(private readonly list: AlarmList) {}

  /** The limits that clients wrote which would be out of order among the new ones. */
  problemsWith(cards: readonly CardSettings[]): Problem[] {
    const limits = afterMoves(this.list.memory.writtenLimits, this.movesTo(cards));
    return cards.flatMap((card, index) =>
      wantedAlarms(card).flatMap(({ type, path, signal, of, alarm }) => {
        const kept = limits.get(path);
        if (type !== "level" || !kept) return [];
        const { unit } = conversionFor(of, 16, card.gain);
        const message = clashOfLimits(survivingLimits(kept, alarm, unit), alarm);
        const key = `cards[${index}].inputs[${String(signal.at[1])}].alarms`;
        return message === undefined ? [] : { key, message };
      }),
    );
  }

  /** How many alarms would be removed or added. One that is replaced counts twice. */
  turnoverWith(cards: readonly CardSettings[]): number {
    const wanted = cards.flatMap(wantedAlarms);
    const moves = this.movesTo(cards);
    const staying = wanted.filter((next) => this.stays(next, moves));
    return this.running.size + wanted.length - 2 * staying.length;
  }

  /**
   * Call it once the signals' points are as the settings say. Call what it returns after the edit
   * of the registry, when the faces know the new alarms.
   */
  apply(cards: readonly CardSettings[]): () => void {
    const wanted = new Map(cards.flatMap(wantedAlarms).map((each) => [each.path, each]));
    const moves = this.movesTo(cards);
    const arrivals = [...moves.targets].filter(([from]) => this.running.has(from));
    const { registry, memory } = this.list;
    registry.edit(() => {
      this.removeOthers(wanted, moves);
      memory.followTags(alarmTagsOf(cards));
      // A tag may have lost its alarm as it moved.
      for (const path of moves.targets.values())
        if (!wanted.has(path) && (memory.stateOf(path) ?? memory.limitsOf(path)))
          memory.forget(path);
      for (const each of wanted.values()) this.ensure(each);
    });
    return () => {
      for (const [from, to] of arrivals) this.list.entries.get(to)?.alarm.announceMove(from);
    };
  }

  private movesTo(cards: readonly CardSettings[]): AlarmMoves {
    return alarmMoves(this.list.memory.tags, alarmTagsOf(cards));
  }

  private stays(next: Wanted, moves: AlarmMoves): boolean {
    const old = this.running.get(next.path)?.wanted;
    return old !== undefined && !moves.disturbed.has(next.path) && hasSameNodes(old, next);
  }

  private removeOthers(wanted: ReadonlyMap<string, Wanted>, moves: AlarmMoves): void {
    for (const path of this.running.keys()) {
      const next = wanted.get(path);
      if (next && this.stays(next, moves)) continue;
      const isDisturbed = moves.disturbed.has(path);
      const target = moves.targets.get(path);
      if (isDisturbed) this.list.handOver(path, target && wanted.has(target) ? target : undefined);
      this.list.registry.remove(path);
      this.running.delete(path);
    }
  }

  private ensure(wanted: Wanted): void {
    const running = this.running.get(wanted.path);
    if (running && !isDeepStrictEqual(running.wanted.of, wanted.of)) running.reconfigure(wanted);
    this.running.set(wanted.path, {
      wanted,
      reconfigure: running?.reconfigure ?? this.add(wanted),
    });
  }

  private add(wanted: Wanted): Reconfigure<Wanted> {
    const { list } = this;
    const { path } = wanted.signal;
    if (wanted.type === "line") {
      const reconfigure = addOffNormalAlarm(list, this.pointAt(path), wanted.path, wanted.alarm);
      return (next) => next.type === "line" && reconfigure(next.alarm);
    }
    const add = wanted.type === "level" ? addLevelAlarm : addSensorAlarm;
    const reconfigure = add(list, this.pointAt(`${path}.Value`), wanted.alarm);
    return (next) => next.type !== "line" && reconfigure(next.alarm);
  }

  private pointAt(path: string): Point {
    const point = this.list.registry.points.get(path);
    if (!point) throw new Error(`There is no point ${path}`);
    return point;
  }
}

/** A level alarm has a variable for each limit, and refers to its input: Value or Sample. */
function hasSameNodes(old: Wanted, next: Wanted): boolean {
  if (old.type !== "level" || next.type !== "level") return true;
  const [before, after] = [old.alarm, next.alarm];
  return (
    before.everySample === after.everySample &&
    LIMIT_NAMES.every((name) => (before[name] === undefined) === (after[name] === undefined))
  );
}

function wantedAlarms(card: CardSettings): Wanted[] {
  return signalsOf(card).flatMap((signal): Wanted[] => {
    const { Alarm: path, SensorAlarm: sensorPath } = alarmPathsOf(signal);
    if (path === undefined) return [];
    if (sensorPath === undefined) {
      const { lines } = signal.kind === "DI" ? card.digitalInputs : card.extendedInputs;
      const of = lines.find(({ line }) => line === signal.number);
      return of?.alarm ? [{ type: "line", path, signal, of, alarm: of.alarm }] : [];
    }
    const of = card.inputs.find(({ input }) => input === signal.number);
    if (!of?.alarms) return [];
    const level = { type: "level", path, signal, of, alarm: of.alarms } as const;
    return canFail(of) ? [level, { ...level, type: "sensor", path: sensorPath }] : [level];
  });
}
