import { withoutChatterNote } from "../alarms/chatter.js";
import type { AlarmList, ListedAlarm } from "../alarms/list.js";
import type { AlarmState } from "../alarms/state.js";
import { msFromTicks } from "../common/time.js";
import { LIMIT_NAMES } from "../config/schema/alarms.js";
import type { AlarmInfo, AlarmRow, LevelInfo, LimitInfo } from "./messages/alarms.js";

/** Active ones, then cleared ones, then shelved ones; in each group the most severe, then the newest. */
export function alarmRows(alarms: AlarmList): AlarmRow[] {
  const group = ({ isShelved, isActive }: AlarmRow) => (isShelved ? 2 : Number(!isActive));
  return alarms.retained
    .map(alarmRow)
    .sort((a, b) => group(a) - group(b) || b.severity - a.severity || b.since - a.since);
}

function alarmRow({ path, source, tag, alarm: { state } }: ListedAlarm): AlarmRow {
  const { message, severity, eventId, user, comment, shelving } = state;
  const isShelved = shelving !== "unshelved";
  const until = msFromTicks(state.unshelveTime);
  return {
    ...{ path, source, tag, message, severity, eventId, user, comment, isShelved },
    since: msFromTicks(state.activeTime),
    isActive: state.level !== 0,
    isAcknowledged: state.acknowledged,
    shelved: isShelved ? { until, isOneShot: shelving === "oneShot" } : undefined,
    ...unseenTrip(state),
  };
}

/**
 * For a cleared, unacknowledged alarm, shows what raised it, since the operator has not seen that.
 */
function unseenTrip({ level, acknowledged, raisedLevel, trip }: AlarmState): Partial<AlarmRow> {
  if (level !== 0 || acknowledged || !trip) return {};
  return {
    message: withoutChatterNote(trip.message),
    tripTime: msFromTicks(trip.time),
    peak: trip.peak && { ...trip.peak, side: raisedLevel > 0 ? "high" : "low" },
  };
}

/** Every alarm, by its tag or else its path. */
export function alarmInfos(alarms: AlarmList): AlarmInfo[] {
  const infos = [...alarms.entries.values()].map((entry): AlarmInfo => {
    const { path, source, tag } = entry;
    return { path, source, tag, level: levelInfo(alarms, entry) };
  });
  const { compare } = new Intl.Collator("en", { numeric: true });
  return infos.sort((a, b) => compare(a.tag ?? a.path, b.tag ?? b.path));
}

function levelInfo({ memory }: AlarmList, { path, kind }: ListedAlarm): LevelInfo | undefined {
  if (kind.type !== "level") return undefined;
  const inSettings = memory.limitsOf(path)?.configured;
  const limits = LIMIT_NAMES.flatMap((name): [string, LimitInfo][] => {
    const point = kind.limits[name];
    if (!point) return [];
    const value = Number(point.reading.value);
    return [[name, { path: point.path, value, configured: inSettings?.[name] ?? value }]];
  });
  const { path: live, reading, semantics } = kind.input.sibling("Value") ?? kind.input;
  return {
    live,
    value: typeof reading.value === "number" ? reading.value : null,
    quality: reading.quality,
    unit: semantics.unit ?? "",
    limits: Object.fromEntries(limits),
  };
}
