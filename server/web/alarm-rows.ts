import type { AlarmList, ListedAlarm } from "../alarms/list.js";
import { msFromTicks } from "../common/time.js";
import type { AlarmRow } from "./messages/alarms.js";

export function alarmRows(alarms: AlarmList): AlarmRow[] {
  return alarms.retained.map(alarmRow);
}

function alarmRow({ path, source, tag, alarm: { state } }: ListedAlarm): AlarmRow {
  const { message, severity, eventId, user, comment } = state;
  return {
    ...{ path, source, tag, message, severity, eventId, user, comment },
    since: msFromTicks(state.activeTime),
    isActive: state.level !== 0,
    isAcknowledged: state.acknowledged,
    isShelved: state.shelving !== "unshelved",
  };
}
