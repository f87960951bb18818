// The calculated signals and the interlocks: all that the settings' formulas make.
import { isDeepStrictEqual } from "node:util";
import type { AlarmList } from "../alarms/list.js";
import { Calculator } from "../calculated/calculator.js";
import { CardFeed } from "../calculated/card-feed.js";
import { Forecast } from "../calculated/forecast.js";
import { storedNameOf as signalName } from "../calculated/signal.js";
import { CalculatedSignals } from "../calculated/signals.js";
import { Totals } from "../calculated/totals.js";
import type { Owner } from "../common/owner.js";
import type { SaveStatus } from "../common/state-file.js";
import type { FormulaSettings } from "../config/formulas/formula.js";
import { compileFormulas } from "../config/formulas/program.js";
import type { Problem } from "../config/schema/acquisition-rules.js";
import type { Card } from "../device/card.js";
import { storedNameOf as interlockName } from "../interlocks/interlock.js";
import { Interlocks } from "../interlocks/interlocks.js";
import type { AnalogInputs } from "../tags/card/analog-inputs.js";
import type { FormulaChange } from "./signals.js";

export class Formulas {
  readonly interlocks: Interlocks;
  private readonly totals: Totals;
  private readonly calculator: Calculator;
  private readonly signals: CalculatedSignals;

  constructor(
    private readonly list: AlarmList,
    inputs: ReadonlyMap<Card, AnalogInputs>,
    dataDir: string,
    ownerNamed: (name: string) => Owner,
  ) {
    const { registry } = list;
    const feeds = [...inputs].map(([card, analog]) => new CardFeed(card, analog, registry));
    const byName = new Map(feeds.map((feed) => [feed.card.name, feed]));
    const owner = ownerNamed("calculated");
    this.totals = new Totals(dataDir, owner);
    this.calculator = new Calculator(byName, registry, this.totals, owner);
    this.signals = new CalculatedSignals(list, this.calculator, this.totals);
    this.interlocks = new Interlocks(list, [...inputs.keys()], dataDir, ownerNamed("interlocks"));
  }

  get files(): SaveStatus[] {
    return [this.interlocks.status, this.totals.status];
  }

  /** How many calculated signals and interlocks are added, removed or changed. */
  static turnover(before: FormulaSettings, next: FormulaSettings): number {
    const entriesOf = ({ calculated, interlocks }: FormulaSettings) =>
      new Map([...calculated, ...interlocks].map((entry) => [entry.tag, entry]));
    const [were, are] = [entriesOf(before), entriesOf(next)];
    const tags = new Set([...were.keys(), ...are.keys()]);
    return [...tags].filter((tag) => !isDeepStrictEqual(were.get(tag), are.get(tag))).length;
  }

  /** The steps that apply new settings. Nothing changes until `Signals.apply` runs them. */
  changeTo(next: FormulaSettings): FormulaChange & { problems(): Problem[] } {
    const { calculator, signals, interlocks, totals, list } = this;
    const program = compileFormulas(next);
    const calculations = program.formulas.filter((formula) => formula.kind === "calculated");
    const rules = program.formulas.filter((formula) => formula.kind === "interlock");
    return {
      problems() {
        const forecast = new Forecast(
          { calculator, totals, registry: list.registry },
          next,
          program,
        );
        return [...signals.problemsWith(calculations), ...interlocks.problemsWith(rules, forecast)];
      },
      tags: [
        ...calculations.map((each) => ({ tag: each.tag, signal: signalName(each) })),
        ...rules.map((each) => ({ tag: each.tag, signal: interlockName(each) })),
      ],
      removeOthers() {
        calculator.pause();
        signals.removeOthers(calculations);
        interlocks.removeOthers(rules);
      },
      addPoints() {
        signals.apply(calculations, next.cards);
        interlocks.apply(rules);
      },
      calculate: () =>
        calculator.load(program, (formula) =>
          formula.kind === "interlock" ? interlocks.outletOf(formula) : signals.outletOf(formula),
        ),
    };
  }

  /** From now on, a backlog counts as time in which the conditions cannot be evaluated. */
  endStart(): void {
    this.interlocks.endStart();
    this.calculator.refresh();
  }

  /** Call it once the cards are closed. */
  end(): void {
    this.calculator.pause();
    this.signals.end();
    this.interlocks.endRecording();
  }
}
