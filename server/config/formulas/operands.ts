// The names that a formula can use: every tag, and the path of every signal of every card.
import { conversionFor } from "../../signals/conversion.js";
import { LIVE_PARTS, type Operand } from "../../signals/formula/expression.js";
import { FUNCTION_NAMES } from "../../signals/formula/functions.js";
import { likeliest, quoted } from "../problem.js";
import { inputCount, type CardSettings } from "../schema/card.js";
import { junctionInputOf } from "../schema/inputs.js";
import { PORTS, twoDigits } from "../schema/signals.js";

const LINE_COUNTS = { DI: 16, EDI: 4, DO: 16, EDO: 4 };

/** Letter case does not count, since no two tags or cards differ by it alone. */
export class Operands {
  private readonly byName = new Map<string, Operand>();
  /** For suggestions: the tags, and the paths without their parts. */
  private readonly plainNames: string[] = [];

  constructor(cards: readonly CardSettings[]) {
    for (const card of cards) {
      for (let input = 0; input < inputCount(card); input++) this.addInput(card, input);
      for (const port of ["DI", "EDI", "DO", "EDO"] as const) this.addLines(card, port);
      this.addAnalogOutput(card);
    }
  }

  named(name: string): Operand | undefined {
    return this.byName.get(name.toLowerCase());
  }

  /** A second call for the same name replaces the first. */
  add(operand: Operand): void {
    if (!this.named(operand.name)) this.plainNames.push(operand.name);
    this.byName.set(operand.name.toLowerCase(), operand);
  }

  noSuchOperand(name: string, among: (operand: Operand) => boolean = () => true): string {
    const missing = `there is no tag or signal ${quoted(name)}`;
    if (FUNCTION_NAMES.includes(name))
      return `${name} is a function; put its arguments in brackets`;
    const subtraction = this.asSubtraction(name);
    if (subtraction) return `${missing}; a subtraction needs spaces, as in ${subtraction}`;
    if (/^[\d.]+[a-z]*$/i.test(name))
      return `got ${quoted(name)}; expected a plain number, such as 2.5, or a tag`;
    const fitting = this.plainNames.filter((each) => {
      const operand = this.named(each);
      return operand !== undefined && among(operand);
    });
    const likely = likeliest(name, fitting);
    return likely === undefined
      ? `${missing}; expected a tag, or a path such as ${String(fitting[0])}`
      : `${missing}; did you mean "${likely}"?`;
  }

  noSuchFunction(name: string): string {
    const missing = `there is no function ${quoted(name)}`;
    const subtraction = this.asSubtraction(name);
    if (subtraction) return `${missing}; a subtraction needs spaces, as in ${subtraction}`;
    if (this.named(name)) return `${name} is a signal; to multiply, write ${name} * (...)`;
    const likely = likeliest(name, FUNCTION_NAMES);
    return likely === undefined
      ? `${missing}; expected one of ${FUNCTION_NAMES.join(", ")}`
      : `${missing}; did you mean "${likely}"?`;
  }

  /** `TT-101-TT-102` with spaces around the hyphen that ends a tag or a number, if one does. */
  private asSubtraction(word: string): string | undefined {
    const isTerm = (text: string) => this.named(text) !== undefined || /^[\d.]+$/.test(text);
    const cut = [...word.matchAll(/-/g)].findLast(({ index }) => isTerm(word.slice(0, index)));
    return cut && `${word.slice(0, cut.index)} - ${word.slice(cut.index + 1) || "..."}`;
  }

  private addInput(card: CardSettings, input: number): void {
    const settings = card.inputs.find((each) => each.input === input);
    const { unit, scale, trim } = conversionFor(settings, 16, 1);
    const junction = card.inputs.find((each) => each.input === junctionInputOf(settings));
    const scaling = [
      scale,
      trim,
      settings?.thermocouple,
      junction && conversionFor(junction, 16, 1),
    ];
    const path = `${card.name}.AI.${twoDigits(input)}`;
    const partOf = (name: string, part: (typeof LIVE_PARTS)[number]): Operand => ({
      ...{ kind: "input", type: "number", name, path: `${path}.${part}` },
      ...{ card: card.name, input, part, unit, scaling },
    });
    for (const name of namesOf(path, settings)) {
      this.add(partOf(name, "Value"));
      for (const part of LIVE_PARTS) this.addPart(partOf(`${name}.${part}`, part));
    }
  }

  private addLines(card: CardSettings, port: keyof typeof PORTS): void {
    for (let line = 0; line < LINE_COUNTS[port]; line++) {
      const settings = card[PORTS[port]].lines.find((each) => each.line === line);
      const path = `${card.name}.${port}.${twoDigits(line)}`;
      const scaling = settings?.invert ?? false;
      for (const name of namesOf(path, settings)) {
        this.add({ kind: "state", type: "boolean", name, path, card: card.name, scaling });
      }
    }
  }

  private addAnalogOutput({ name: card, analogOutput }: CardSettings): void {
    const { unit, scale: scaling } = analogOutput;
    const path = `${card}.AO.Value`;
    const output = { kind: "state", type: "number", path, card, unit, scaling } as const;
    for (const name of namesOf(`${card}.AO`, analogOutput)) this.add({ ...output, name });
    this.addPart({ ...output, name: path });
  }

  private addPart(operand: Operand): void {
    this.byName.set(operand.name.toLowerCase(), operand);
  }
}

function namesOf(path: string, settings: { readonly tag?: string } | undefined): string[] {
  return settings?.tag === undefined ? [path] : [settings.tag, path];
}
