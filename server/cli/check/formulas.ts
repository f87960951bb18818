// What `check` says of calculated signals and interlocks.
import {
  textOf,
  type Calculation,
  type Formula,
  type InterlockRule,
} from "../../config/formulas/formula.js";
import { partsOf } from "../../signals/formula/expression.js";
import { unitOf } from "../../signals/units.js";
import { limitsText, namingCells, offNormalText } from "./signal-words.js";
import { figure, indented, table } from "./words.js";

const NO_SAFETY_SYSTEM =
  "Interlocks are not a safety system: they act only while this PC and the server run. Protect people and plant with hard-wired devices.";

const msText = (milliseconds: number) => (milliseconds > 0 ? `${figure(milliseconds, 8)} ms` : "");

/** The order of the file, and not that of calculation. */
export function inFileOrder<Each extends Formula>(formulas: readonly Each[]): Each[] {
  return formulas.toSorted(({ at: a }, { at: b }) => a[0].localeCompare(b[0]) || a[1] - b[1]);
}

function windowText({ expression }: Formula): string {
  const lengths = partsOf(expression).map((part) => (part.kind === "measure" ? part.windowMs : 0));
  return msText(Math.max(...lengths));
}

function calculatedRow(calculation: Calculation): string[] {
  const { settings, type, sources } = calculation;
  return [
    ...namingCells(settings),
    type === "boolean" ? "Boolean" : "Number",
    settings.unit === undefined ? "" : unitOf(settings.unit).symbol,
    windowText(calculation),
    msText(Math.ceil(sources.settlingMs)),
    limitsText(settings.alarms) ||
      offNormalText(settings.alarm, settings.states ?? ["false", "true"]),
    textOf(calculation),
  ];
}

function interlockRow(rule: InterlockRule): string[] {
  const { settings, targets, badForMs } = rule;
  return [
    ...namingCells(settings),
    textOf(rule),
    targets.map(({ name, value }) => `${name} to ${String(value)}`).join(", "),
    windowText(rule),
    `${settings.delayMs} ms`,
    `${badForMs} ms`,
    settings.latch ? "yes" : "no",
  ];
}

/** A section for each of the two lists that has entries. */
export function formulaSections(formulas: readonly Formula[]): string[][] {
  const ordered = inFileOrder(formulas);
  const calculated = table(
    ["Tag", "Name", "Type", "Unit", "Window", "Settles in", "Alarms", "Formula"],
    ordered.filter((each) => each.kind === "calculated").map(calculatedRow),
  );
  const interlocks = table(
    ["Tag", "Name", "Trips when", "Sets", "Window", "Delay", "Or if Bad for", "Latches"],
    ordered.filter((each) => each.kind === "interlock").map(interlockRow),
  );
  return [
    ...(calculated.length > 0 ? [["Calculated signals:", ...indented(calculated)]] : []),
    ...(interlocks.length > 0
      ? [["Interlocks:", ...indented([...interlocks, NO_SAFETY_SYSTEM])]]
      : []),
  ];
}

/** Names the outputs whose start and watchdog values an interlock overrides. */
export function heldOutputLines(card: string, formulas: readonly Formula[]): string[] {
  const targets = inFileOrder(formulas).flatMap((each) => ("targets" in each ? each.targets : []));
  const names = new Map(
    targets.filter((each) => each.card === card).map(({ path, name }) => [path, name]),
  );
  if (names.size === 0) return [];
  return [
    `Interlocks force ${[...names.values()].join(", ")}: at start until their first evaluation, and while they are tripped. They override the watchdog.`,
  ];
}
