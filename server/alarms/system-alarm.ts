// Alarms about the server itself and its cards, below `Server.Alarms` and `Card0.Alarms`.
import { now, type Ticks } from "../common/time.js";
import type { Owner } from "../common/owner.js";
import type { AlarmKind } from "./definition.js";
import type { AlarmList } from "./list.js";
import { normalMessage } from "./state.js";

/** A momentary fault keeps its alarm active for this long after it last occurred. */
const PULSE_HOLD_MS = 10_000;

export interface SystemAlarmOptions {
  /** A card's name, or `Server`. */
  readonly source: string;
  /** The last part of its path, such as `Disk`. */
  readonly key: string;
  /** The subject of "... is normal." */
  readonly name: string;
  readonly severity: number;
  readonly kind?: AlarmKind;
}

/** Either call may be repeated. Call one of them at the start, since the last state is restored. */
export interface SystemAlarm {
  readonly owner: Owner;
  raise(message: string, time?: Ticks, severity?: number): void;
  clear(time?: Ticks): void;
}

export function addSystemAlarm(list: AlarmList, options: SystemAlarmOptions): SystemAlarm {
  const { source, key, name, kind = { type: "system" } } = options;
  const { report, owner } = list.add({
    path: `${source}.Alarms.${key}`,
    source,
    name,
    severity: options.severity,
    kind,
  });
  return {
    owner,
    raise: (message, time = now(), severity = options.severity) =>
      report({ level: 1, severity, message }, time),
    clear: (time = now()) =>
      report({ level: 0, severity: options.severity, message: normalMessage(name) }, time),
  };
}

/** Returns the function that raises the alarm, which then clears by itself. */
export function pulsed(alarm: SystemAlarm): (message: string, time?: Ticks) => void {
  let timer: NodeJS.Timeout | undefined;
  alarm.owner.own(() => clearTimeout(timer));
  alarm.clear();
  return (message, time) => {
    alarm.raise(message, time);
    clearTimeout(timer);
    timer = setTimeout(() => alarm.clear(), PULSE_HOLD_MS).unref();
  };
}
