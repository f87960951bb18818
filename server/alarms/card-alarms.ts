import type { Card } from "../device/card.js";
import { twoDigits } from "../tags/registry.js";
import { LevelAlarm } from "./level-alarm.js";
import { addOffNormalAlarm } from "./line-alarm.js";
import type { AlarmList } from "./list.js";
import { addSensorAlarm } from "./sensor-alarm.js";
import { addSystemAlarm } from "./system-alarm.js";

/** An overrun is over in a moment. Its alarm stays this long after the last one. */
const OVERRUN_HOLD_MS = 10_000;

/** Call once the card's points are in the registry, and before it opens. */
export function addCardAlarms(list: AlarmList, card: Card): void {
  const { name, inputs, digitalInputs, extendedInputs } = card.settings;
  for (const { input, alarms, thermocouple, scale } of inputs) {
    if (!alarms) continue;
    const source = `${name}.AI.${twoDigits(input)}`;
    new LevelAlarm(list, source, alarms);
    if (thermocouple ?? scale?.kind === "currentLoop") addSensorAlarm(list, source, alarms);
  }
  for (const [port, { lines }] of Object.entries({ DI: digitalInputs, EDI: extendedInputs })) {
    for (const { line, alarm } of lines) {
      if (alarm) addOffNormalAlarm(list, `${name}.${port}.${twoDigits(line)}`, alarm);
    }
  }
  addFailureAlarm(list, card);
  addOverrunAlarm(list, card);
}

function addFailureAlarm(list: AlarmList, card: Card): void {
  const alarm = addSystemAlarm(list, {
    source: card.name,
    key: "Failure",
    name: card.name,
    severity: 900,
  });
  card.health.watch((health) => {
    if (health.status === "failed")
      alarm.raise(`${card.name} has failed: ${health.reason}`, health.since);
    if (health.status === "working") alarm.clear(health.since);
  });
}

function addOverrunAlarm(list: AlarmList, card: Card): void {
  const name = `Acquisition on ${card.name}`;
  const alarm = addSystemAlarm(list, { source: card.name, key: "Overrun", name, severity: 700 });
  alarm.clear();
  let timer: NodeJS.Timeout | undefined;
  card.events.subscribe(({ kind, time }) => {
    if (kind !== "overrun") return;
    alarm.raise(`${card.name} has lost samples in an overrun.`, time);
    clearTimeout(timer);
    timer = setTimeout(() => alarm.clear(), OVERRUN_HOLD_MS).unref();
  });
}
