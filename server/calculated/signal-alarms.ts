// The alarms of one calculated signal.
import { isDeepStrictEqual } from "node:util";
import type { Reconfigure } from "../alarms/definition.js";
import { addLevelAlarm } from "../alarms/level-alarm.js";
import { addOffNormalAlarm } from "../alarms/line-alarm.js";
import type { AlarmList } from "../alarms/list.js";
import { addSensorAlarm, canFail } from "../alarms/sensor-alarm.js";
import { limitsIn } from "../alarms/written-limits.js";
import type { Calculation } from "../config/formulas/formula.js";
import type { CardSettings } from "../config/schema/card.js";
import type { CalculatedSettings } from "../config/schema/formulas.js";
import type { Point } from "../tags/point.js";

/** Whether one of the formula's inputs is a sensor whose failure the server can detect. */
export function hasFallibleSensor(
  { sources }: Calculation,
  cards: readonly CardSettings[],
): boolean {
  return sources.inputs.some(({ card, input }) =>
    cards.some(
      ({ name, inputs }) =>
        name === card && inputs.some((each) => each.input === input && canFail(each)),
    ),
  );
}

export class CalculatedAlarms {
  private settings: CalculatedSettings | undefined;
  /** Says which nodes the alarms have. */
  private form: string | undefined;
  private reconfigurers: Reconfigure<CalculatedSettings>[] = [];

  constructor(
    private readonly list: AlarmList,
    private readonly point: Point,
  ) {}

  apply(settings: CalculatedSettings, watchesSensor: boolean): void {
    const { alarms, alarm } = settings;
    const limits = Object.keys(limitsIn(alarms ?? {}));
    const form = [...limits, alarms && watchesSensor, alarm !== undefined].join();
    if (form !== this.form) this.makeAnew(settings, watchesSensor);
    else if (!isDeepStrictEqual(settings, this.settings))
      for (const reconfigure of this.reconfigurers) reconfigure(settings);
    [this.form, this.settings] = [form, settings];
  }

  /** An alarm that one edit removes and adds again keeps its state. */
  private makeAnew({ tag, alarms, alarm }: CalculatedSettings, watchesSensor: boolean): void {
    const { list, point } = this;
    for (const path of [`${tag}.Alarm`, `${tag}.SensorAlarm`]) {
      if (list.registry.has(path)) list.registry.remove(path);
    }
    this.reconfigurers = [];
    if (alarm) {
      const reconfigure = addOffNormalAlarm(list, point, `${tag}.Alarm`, alarm);
      this.reconfigurers.push((next) => next.alarm && reconfigure(next.alarm));
    }
    if (!alarms) return;
    for (const add of watchesSensor ? [addLevelAlarm, addSensorAlarm] : [addLevelAlarm]) {
      const reconfigure = add(list, point, alarms);
      this.reconfigurers.push((next) => next.alarms && reconfigure(next.alarms));
    }
  }
}
