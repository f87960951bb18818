// What an interlock's `set` means at the pins.
import { Refusal } from "../../common/errors.js";
import type { Operand } from "../../signals/formula/expression.js";
import { outputScale } from "../../signals/output.js";
import { edoModeOf, OUTPUT_VOLTS, type CardSettings } from "../schema/card.js";
import type { Operands } from "./operands.js";

/** One output that an interlock holds. */
export interface Target {
  /** Its tag or path, as the interlock has it. */
  readonly name: string;
  readonly path: string;
  readonly card: string;
  readonly port: "AO" | "DO" | "EDO";
  /** 0 for the analog output. */
  readonly line: number;
  /** In the output's own unit, or before a line's inversion. */
  readonly value: number | boolean;
  /** Volts, or 1 for a high pin and 0 for a low one. */
  readonly level: number;
}

const OUTPUT_PATH = /^[^.]+\.(AO|DO|EDO)\.(\d+)?/;

function isOutput({ kind, path }: Operand): boolean {
  return kind === "state" && OUTPUT_PATH.test(path);
}

/** The target, or what is wrong with it. */
export function targetOf(
  name: string,
  value: number | boolean,
  operands: Operands,
  cards: readonly CardSettings[],
): Target | string {
  const operand = operands.named(name);
  if (!operand) return operands.noSuchOperand(name, isOutput);
  const card = cards.find((each) => "card" in operand && each.name === operand.card);
  if (!card || !isOutput(operand))
    return `${operand.name} is not an output; name a DO or EDO line, or the analog output`;
  const [, port, line = 0] = OUTPUT_PATH.exec(operand.path) ?? [];
  const output = { name: operand.name, path: operand.path, card: card.name, line: Number(line) };
  if (port === "AO") {
    const level = voltsOf(value, card);
    return typeof level === "string" ? level : { ...output, port, value, level };
  }
  if (port === "EDO" && card.backend === "comedi")
    return `back end comedi cannot set ${operand.name}; use a DO line, or back end pci`;
  if (port === "EDO" && edoModeOf(card) !== "output")
    return `${operand.name} is not configured as an output; set extendedOutputs.mode of ${card.name} to output`;
  if (Number(value) !== 0 && Number(value) !== 1) return "expected true or false for a line";
  const [isOn, isInverted] = [Boolean(value), operand.scaling === true];
  const level = Number(isOn !== isInverted);
  return { ...output, port: port === "DO" ? "DO" : "EDO", value: isOn, level };
}

function voltsOf(value: number | boolean, { analogOutput }: CardSettings): number | string {
  const scale = outputScale(analogOutput, OUTPUT_VOLTS[analogOutput.range]);
  const expected = `expected ${scale.range.join(" to ")} ${scale.unit} for the analog output`;
  if (typeof value === "boolean") return expected;
  try {
    return scale.toVolts(value);
  } catch (error) {
    if (error instanceof Refusal) return expected;
    throw error;
  }
}
