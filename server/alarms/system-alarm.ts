// Alarms about the server itself and its cards, below `Server.Alarms` and `Card0.Alarms`.
import { now, type Ticks } from "../common/time.js";
import { normalMessage, type AlarmKind, type AlarmList } from "./list.js";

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

/** Either call may be repeated. One of them is due at the start, since the last state is restored. */
export interface SystemAlarm {
  raise(message: string, time?: Ticks, severity?: number): void;
  clear(time?: Ticks): void;
}

export function addSystemAlarm(list: AlarmList, options: SystemAlarmOptions): SystemAlarm {
  const { source, key, name, kind = { type: "system" } } = options;
  const alarm = list.add({
    path: `${source}.Alarms.${key}`,
    source,
    name,
    severity: options.severity,
    kind,
  });
  return {
    raise: (message, time = now(), severity = options.severity) =>
      alarm.report({ level: 1, severity, message }, time),
    clear: (time = now()) =>
      alarm.report({ level: 0, severity: options.severity, message: normalMessage(name) }, time),
  };
}
