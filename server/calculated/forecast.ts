// What formulas would give under new settings, if the plant stayed as it is. It changes nothing.
import { isDeepStrictEqual } from "node:util";
import { isBad, Quality } from "../common/quality.js";
import type { FormulaSettings } from "../config/formulas/formula.js";
import type { Program } from "../config/formulas/program.js";
import type { Sources } from "../config/formulas/sources.js";
import { scannedInputs } from "../config/schema/acquisition-rules.js";
import type { CardSettings } from "../config/schema/card.js";
import { signalsOf } from "../config/schema/signals.js";
import { setupIn } from "../device/acquisition/plan.js";
import { mergedSetup } from "../device/acquisition/reload-rules.js";
import type { Setup } from "../device/card.js";
import { outputValue } from "../device/outputs/analog.js";
import type {
  Expression,
  InputOperand,
  Measure,
  Operand,
  StateOperand,
} from "../signals/formula/expression.js";
import type { LiveSummary } from "../signals/live.js";
import { Waveform } from "../signals/waveform/waveform.js";
import type { Registry } from "../tags/registry.js";
import type { Calculator } from "./calculator.js";
import { figureIn, lagBetween } from "./card-feed.js";
import type { Integrator } from "./integrator.js";
import { measure } from "./measures.js";
import { rescaled } from "./rescaled.js";
import { valueIn } from "./states.js";
import type { Totals } from "./totals.js";
import { bad, choose, operate, resultOf, worstOf, type Value } from "./value.js";

/** A result that will be known only once the new settings have run for a while. */
const UNKNOWN = bad(Quality.waitingForData);

interface Present {
  readonly calculator: Calculator;
  readonly registry: Registry;
  readonly totals: Totals;
}

/** Assumes that filters have settled, and uses the latest live interval in place of a window. */
export class Forecast {
  private readonly values = new Map<string, Value>();
  private readonly survivors: ReadonlyMap<string, Value>;

  constructor(
    private readonly present: Present,
    private readonly next: FormulaSettings,
    program: Program,
  ) {
    this.survivors = present.calculator.survivorsIn(program);
    for (const { tag, expression, sources } of program.formulas) {
      const known = this.restartsScanOf(sources) ? undefined : this.survivors.get(tag);
      this.values.set(tag, known ?? this.valueOf(expression, present.totals.of(tag)));
    }
  }

  resultOf(tag: string): Value {
    return this.values.get(tag) ?? UNKNOWN;
  }

  /** Whether the tag's formula, and all that it uses, would keep its filters and windows. */
  keeps(tag: string): boolean {
    return this.survivors.has(tag);
  }

  restartsScanOf({ inputs }: Sources): boolean {
    return inputs.some(({ card }) => {
      const running = this.present.calculator.feedOf(card).card.acquisition.state.value;
      return !isDeepStrictEqual(setupIn(running), this.nextSetupOf(card));
    });
  }

  private nextSetupOf(card: string): Setup {
    const { settings, acquisition } = this.present.calculator.feedOf(card).card;
    return mergedSetup(setupIn(acquisition.state.value), settings, this.settingsOf(card));
  }

  private settingsOf(card: string): CardSettings {
    const { settings } = this.present.calculator.feedOf(card).card;
    return this.next.cards.find(({ name }) => name === card) ?? settings;
  }

  private valueOf(part: Expression, integrators: Integrator[]): Value {
    if (part.kind === "constant") return resultOf(part.value, Quality.good);
    if (part.kind === "operand") return this.operandValue(part.operand);
    if (part.kind === "measure") return this.measured(part);
    const total = part.kind === "total" ? integrators.shift() : undefined;
    const args = part.args.map((each) => this.valueOf(each, integrators));
    const [first = UNKNOWN, second = UNKNOWN, third = UNKNOWN] = args;
    if (part.kind === "operation") return operate(part.name, args);
    if (part.kind === "if") return choose(first, second, third);
    if (part.kind === "total") return total?.value ?? resultOf(0, first.quality);
    return part.name === "rate" ? resultOf(0, first.quality) : first;
  }

  private operandValue(operand: Operand): Value {
    if (operand.kind === "calculated") return this.resultOf(operand.path);
    if (operand.kind === "state") return this.stateValue(operand);
    if (operand.kind === "input") {
      const summary = this.summaryOf(operand);
      return "block" in summary ? figureIn(summary, operand) : summary;
    }
    // An interlock that is new starts untripped.
    const { value } = this.present.registry.points.get(operand.path)?.reading ?? {};
    return value === null ? UNKNOWN : resultOf(Number(value === true), Quality.good);
  }

  private stateValue({ path, card: name, type, scaling }: StateOperand): Value {
    const { card } = this.present.calculator.feedOf(name);
    const reading = this.present.registry.points.get(path)?.reading;
    const { value, quality } = reading ? valueIn(reading) : UNKNOWN;
    if (isBad(quality)) return bad(quality);
    if (type === "number") {
      const code = card.outputs.analog.value.value ?? NaN;
      return resultOf(outputValue(code, this.settingsOf(name).analogOutput), quality);
    }
    const wasInverted = signalsOf(card.settings).some((each) => each.path === path && each.invert);
    return resultOf(wasInverted === scaling ? value : 1 - value, quality);
  }

  /** The latest interval in the new scale, or the Bad value that the input would have instead. */
  private summaryOf(operand: InputOperand): LiveSummary | Value {
    const feed = this.present.calculator.feedOf(operand.card);
    const running = feed.card.acquisition.state.value;
    const setup = this.nextSetupOf(operand.card);
    if (feed.card.health.value.status === "failed") return bad(Quality.deviceFailure);
    if (!running.running || !scannedInputs(setup).includes(operand.input))
      return bad(Quality.outOfService);
    const scaling = { inputs: this.settingsOf(operand.card).inputs, gain: setup.gain };
    return (feed.scan && rescaled(feed.scan, operand.input, scaling)) ?? UNKNOWN;
  }

  private measured(of: Measure): Value {
    const [first, second = first] = of.inputs;
    const [u, i] = [this.summaryOf(first), this.summaryOf(second)];
    if (!("block" in u)) return u;
    if (!("block" in i)) return i;
    const feed = this.present.calculator.feedOf(first.card);
    const { rateHz, isEvenlySpaced } = feed.inputs.pace;
    const count = Math.min(u.block.length, i.block.length);
    const quality = worstOf([figureIn(u, first), figureIn(i, second)]);
    if (count < 2) return isBad(quality) ? bad(quality) : UNKNOWN;
    const waveforms = [
      new Waveform(u.block.subarray(-count), rateHz, feed.resolutionOf(first)),
      new Waveform(i.block.subarray(-count), rateHz, feed.resolutionOf(second)),
    ] as const;
    const lag = lagBetween(u, i, rateHz);
    const result = measure(of, { waveforms, lag, quality, isEvenlySpaced });
    // One interval may be too short for a result, or taken at a rate that is about to rise.
    return isBad(result.quality) && !isBad(quality) ? UNKNOWN : result;
  }
}
