// Keeps the calculated signals as the settings say, at the start and through each reload.
import type { AlarmList } from "../alarms/list.js";
import { clashOfLimits, survivingLimits } from "../alarms/written-limits.js";
import type { Calculation } from "../config/formulas/formula.js";
import type { Problem } from "../config/schema/acquisition-rules.js";
import type { CardSettings } from "../config/schema/card.js";
import { unitOf } from "../signals/units.js";
import type { Calculator, Outlet } from "./calculator.js";
import { CalculatedAlarms, hasFallibleSensor } from "./signal-alarms.js";
import { CalculatedSignal, hasSameNodes } from "./signal.js";
import type { Totals } from "./totals.js";

interface Entry {
  readonly signal: CalculatedSignal;
  readonly alarms: CalculatedAlarms;
}

export class CalculatedSignals {
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly list: AlarmList,
    private readonly calculator: Calculator,
    private readonly totals: Totals,
  ) {}

  /** The limits that clients wrote which would be out of order among the new ones. */
  problemsWith(calculations: readonly Calculation[]): Problem[] {
    return calculations.flatMap(({ tag, settings: { alarms, unit } }) => {
      const kept = this.list.memory.limitsOf(`${tag}.Alarm`);
      if (!alarms || !kept) return [];
      const symbol = unit === undefined ? "" : unitOf(unit).symbol;
      const message = clashOfLimits(survivingLimits(kept, alarms, symbol), alarms);
      return message === undefined ? [] : { key: `${tag} alarms`, message };
    });
  }

  /**
   * Removes the signals that are gone from the settings or need other nodes, freeing their tags.
   */
  removeOthers(calculations: readonly Calculation[]): void {
    for (const [tag, { signal }] of this.entries) {
      const next = calculations.find((each) => each.tag === tag);
      if (next && hasSameNodes(signal.calculation, next)) continue;
      this.list.registry.remove(tag);
      this.entries.delete(tag);
    }
  }

  apply(calculations: readonly Calculation[], cards: readonly CardSettings[]): void {
    this.totals.assign(calculations);
    for (const calculation of calculations) {
      const { signal, alarms } = this.entries.get(calculation.tag) ?? this.add(calculation);
      signal.reconfigure(calculation);
      alarms.apply(calculation.settings, hasFallibleSensor(calculation, cards));
    }
  }

  outletOf({ tag, sources: { lead } }: Calculation): Outlet {
    const { signal } = this.entries.get(tag) ?? {};
    const feed = lead && this.calculator.feedOf(lead.card);
    const leadPoint = lead && this.list.registry.points.get(lead.path);
    return (value, moment, isLate) =>
      signal?.show(value, moment, isLate, feed?.scan ? undefined : leadPoint?.reading.time);
  }

  end(): void {
    for (const { signal } of this.entries.values()) signal.end();
  }

  private add(calculation: Calculation): Entry {
    const { tag } = calculation;
    const signal = new CalculatedSignal(this.list.registry, calculation, {
      missedSeconds: () => Math.max(...this.totals.of(tag).map(({ count }) => count.missedSeconds)),
      reset: () => {
        for (const integrator of this.totals.of(tag)) integrator.reset();
        this.calculator.refresh();
        return this.totals.save();
      },
    });
    const entry = { signal, alarms: new CalculatedAlarms(this.list, signal.point) };
    this.entries.set(tag, entry);
    return entry;
  }
}
