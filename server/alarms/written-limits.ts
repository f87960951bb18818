// Which limits apply when a client has written some and the settings give others.
import {
  LIMIT_NAMES,
  limitProblems,
  type LevelAlarmSettings,
  type Limits,
} from "../config/schema/alarms.js";
import type { WrittenLimits } from "./memory.js";

export function limitsIn(settings: Limits): Limits {
  const given = LIMIT_NAMES.filter((name) => settings[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, settings[name]]));
}

export function areEqual(limits: Limits, others: Limits): boolean {
  return LIMIT_NAMES.every((name) => limits[name] === others[name]);
}

/** A limit that a client wrote applies until its own key, or the unit, changes in the settings. */
export function survivingLimits(kept: WrittenLimits, settings: Limits, unit: string): Limits {
  const limits = limitsIn(settings);
  if (kept.unit !== unit) return limits;
  for (const name of LIMIT_NAMES) {
    const isUnchanged = limits[name] !== undefined && limits[name] === kept.configured[name];
    if (isUnchanged) limits[name] = kept.written[name] ?? limits[name];
  }
  return limits;
}

/** A message if the limits that clients wrote would be out of order with those in the settings. */
export function clashOfLimits(limits: Limits, settings: LevelAlarmSettings): string | undefined {
  if (limitProblems(limits, settings.deadband).length === 0) return undefined;
  const written = LIMIT_NAMES.filter((name) => limits[name] !== settings[name]);
  const list = written.map((name) => `${name}: ${String(limits[name])}`).join(", ");
  return `a client has written ${list}, which would put the new limits in the wrong order; change that limit in the settings too, or first write its old value back`;
}
