import type { Topic } from "../common/topic.js";
import type { Card } from "../device/card.js";
import type { AlarmList } from "./list.js";
import { addSystemAlarm, pulsed, type SystemAlarm } from "./system-alarm.js";

/**
 * Call once the card's points are in the registry, and before it opens. Loading the faces causes a
 * backlog on a slow PC, before any client can connect. So a backlog is an alarm only after
 * `started`.
 */
export function addCardAlarms(list: AlarmList, card: Card, started: Topic<void>): void {
  const add = (key: string, name: string, severity: number): SystemAlarm =>
    addSystemAlarm(list, { source: card.name, key, name, severity });
  watchHealth(card, add("Failure", card.name, 900));
  watchOverruns(card, add("Overrun", `Acquisition on ${card.name}`, 700));
  const backlog = add("Backlog", `Sample processing for ${card.name}`, 700);
  backlog.owner.listen(started, () => watchBacklog(card, backlog));
  watchWatchdog(card, add("Watchdog", `The watchdog of ${card.name}`, 900));
}

function watchHealth({ name, health: state }: Card, alarm: SystemAlarm): void {
  alarm.owner.watch(state, (health) => {
    if (health.status === "failed")
      alarm.raise(`${name} has failed: ${health.reason}`, health.since);
    if (health.status === "working") alarm.clear(health.since);
  });
}

function watchOverruns({ name, events }: Card, alarm: SystemAlarm): void {
  const raise = pulsed(alarm);
  alarm.owner.listen(events, ({ kind, time }) => {
    if (kind === "overrun") raise(`${name} has lost samples in an overrun.`, time);
  });
}

function watchBacklog({ name, isBacklogged }: Card, alarm: SystemAlarm): void {
  alarm.owner.watch(isBacklogged, (isLate) => {
    if (isLate)
      alarm.raise(
        `Sample processing for ${name} is more than a second behind, so live values are late.`,
      );
    else alarm.clear();
  });
}

function watchWatchdog({ name, watchdog }: Card, alarm: SystemAlarm): void {
  alarm.owner.watch(watchdog.state, ({ tripped, timeoutMs }) => {
    const silence = `No heartbeat was received for ${timeoutMs} ms`;
    if (tripped) alarm.raise(`${silence}, so the watchdog of ${name} has tripped.`);
    else alarm.clear();
  });
}
