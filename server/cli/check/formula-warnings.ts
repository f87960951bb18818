// Calculated signals and interlocks that are valid, but will not do what their author likely hopes.
import type { Formula, InterlockRule } from "../../config/formulas/formula.js";
import { judgingMsOf } from "../../config/formulas/sources.js";
import type { Target } from "../../config/formulas/targets.js";
import { scannedInputs } from "../../config/schema/acquisition-rules.js";
import { edoModeOf, type CardSettings } from "../../config/schema/card.js";
import { PORTS } from "../../config/schema/signals.js";
import { backendOf } from "../../device/backends/backends.js";
import { safeLevels } from "../../device/outputs/resting.js";
import {
  operandsOf,
  partsOf,
  type Expression,
  type Operand,
} from "../../signals/formula/expression.js";
import { SPECTRAL } from "../../signals/formula/functions.js";
import { ordered } from "../../signals/scale.js";
import { inFileOrder } from "./formulas.js";
import { outputVoltsText } from "./outputs.js";
import { figure } from "./words.js";

/** Half of the D/A's finest step. */
const SAME_VOLTS = 0.0012;

export function formulaWarnings(
  formulas: readonly Formula[],
  cards: readonly CardSettings[],
): string[] {
  return inFileOrder(formulas).flatMap((formula) => {
    const isInterlock = formula.kind === "interlock";
    const warnings = isInterlock
      ? interlockWarnings(formula, formulas, cards)
      : cards.flatMap((card) => [...signalWarnings([formula.expression], card, "")]);
    const title = `${isInterlock ? "Interlock" : "Calculated signal"} ${formula.tag}`;
    return [...new Set(warnings)].map((warning) => `${title} ${warning}`);
  });
}

function interlockWarnings(
  rule: InterlockRule,
  formulas: readonly Formula[],
  cards: readonly CardSettings[],
): string[] {
  const expressions = expressionsBehind(rule, formulas);
  const ofCards = cards.flatMap((card) => [
    ...signalWarnings(expressions, card, " That can trip the interlock."),
    ...(rule.sources.inputs.some((input) => input.card === card.name) ? pauseWarnings(card) : []),
    ...rule.targets.flatMap((each) => (each.card === card.name && targetWarning(each, card)) || []),
  ]);
  return [...ofCards, ...patienceWarnings(rule)];
}

/** The formula's expression, and those of all calculated signals that it depends on. */
function expressionsBehind(formula: Formula, formulas: readonly Formula[]): Expression[] {
  const reached = new Set([formula]);
  for (const { expression } of reached) {
    for (const { kind, path } of operandsOf(expression)) {
      const used = kind === "calculated" && formulas.find(({ tag }) => tag === path);
      if (used) reached.add(used);
    }
  }
  return [...reached].map(({ expression }) => expression);
}

/** Warns of this card's signals that can never be Good. `effect` is appended to the fault. */
function* signalWarnings(
  expressions: readonly Expression[],
  card: CardSettings,
  effect: string,
): Generator<string> {
  for (const operand of expressions.flatMap(operandsOf)) {
    const [fault, remedy] = faultOf(operand, card) ?? [];
    if (fault) yield `uses ${operand.name}, which is Bad: ${fault}.${effect} ${String(remedy)}`;
  }
  const { clock } = card.acquisition;
  if (clock === "pacer") return;
  for (const part of expressions.flatMap((each) => partsOf(each))) {
    if (part.kind !== "measure" || !SPECTRAL.includes(part.name)) continue;
    const [{ name, card: itsCard }] = part.inputs;
    if (itsCard !== card.name) continue;
    yield `uses ${part.name}(${name}), which is Uncertain on the ${clock} clock of ${card.name}.${effect} Use acquisition.clock: pacer.`;
  }
}

function faultOf(
  operand: Operand,
  card: CardSettings,
): [fault: string, remedy: string] | undefined {
  if (!("card" in operand) || operand.card !== card.name) return undefined;
  if (operand.kind === "input") {
    if (scannedInputs(card.acquisition).includes(operand.input)) return undefined;
    return [`it is outside the scan of ${card.name}`, "Change acquisition.lastInput."];
  }
  const [, port] = operand.path.split(".");
  if (port !== "EDI" && port !== "EDO") return undefined;
  if (!backendOf(card).capabilities.extendedIo)
    return [`back end ${card.backend} cannot read ${port}`, "Use a DI line, or back end pci."];
  if (port === "EDO" && edoModeOf(card) === "channel")
    return [`the EDO pins of ${card.name} are in mode channel`, "Use another line."];
  return undefined;
}

/** Warns of settings that pause a card's analog inputs, so that a condition cannot be evaluated. */
function* pauseWarnings({ name, acquisition, capture }: CardSettings): Generator<string> {
  if (!acquisition.autoStart)
    yield `trips at each start unless a client starts ${name} in time, since acquisition.autoStart is false. Set it to true.`;
  if (acquisition.scans > 0)
    yield `trips once ${name} has stopped after its ${acquisition.scans} scans. Set acquisition.scans to 0.`;
  if (!capture.armed || capture.mode === "level") return;
  yield capture.mode === "postTrigger"
    ? `trips while the postTrigger capture of ${name} waits, since the inputs are Bad until the trigger. Use capture.mode: level.`
    : `cannot be evaluated for a moment after each preTrigger capture of ${name}, which restarts acquisition, and may trip then. Use capture.mode: level.`;
}

function* patienceWarnings({ sources, badForMs, patienceMs }: InterlockRule): Generator<string> {
  // A condition that uses only lines and outputs is evaluated at once.
  if (sources.inputs.length === 0 && sources.settlingMs === 0) return;
  const neededMs = Math.ceil(judgingMsOf(sources));
  if (badForMs >= neededMs) return;
  yield `has badForMs: ${badForMs}, but its condition takes ${figure(neededMs, 8)} ms to become valid again, so any gap in its signals trips the interlock. Unless you intend that, remove badForMs to get the default of ${patienceMs} ms.`;
}

function targetWarning(target: Target, card: CardSettings): string | undefined {
  const { name, port, value } = target;
  const safe = port === "AO" ? otherSafeVolts(target, card) : otherSafeState(target, card);
  if (safe === undefined) return undefined;
  const section = port === "AO" ? "analogOutput" : PORTS[port];
  return `sets ${name} to ${String(value)}, but stopping the server sets it to ${safe}, even while the interlock is tripped. Unless you intend that, change ${section}.safe of ${card.name}.`;
}

function otherSafeState({ port, line, level, value }: Target, card: CardSettings) {
  const pins = safeLevels(card)[port === "DO" ? "digital" : "extended"];
  return pins === undefined || ((pins >> line) & 1) === level ? undefined : String(!value);
}

function otherSafeVolts({ level }: Target, card: CardSettings) {
  const { safe, scale } = card.analogOutput;
  if (safe === "hold") return undefined;
  // A 2-10 V valve is closed at both 0 V and 2 V, so clamp to the scale before comparing.
  const [low, high] = scale ? ordered(scale.volts) : [-Infinity, Infinity];
  const isSame = Math.abs(Math.min(Math.max(safe, low), high) - level) < SAME_VOLTS;
  return isSame ? undefined : outputVoltsText(card, safe);
}
