// From a formula's syntax to its expression: looks up the names, and checks types and arguments.
import type { Expression, InputOperand, Measure, Operand } from "./expression.js";
import {
  ACCELERATIONS,
  FILTERS,
  FUNCTION_NAMES,
  LONGEST_FILTER_SECONDS,
  MEASURES,
  OPERATIONS,
  VELOCITY_BAND_HZ,
  WINDOW_SAMPLES,
  type FilterName,
  type MeasureName,
  type OperationName,
  type ValueType,
} from "./functions.js";
import type { Syntax } from "./parser.js";
import { FormulaError } from "./tokens.js";

type Call = Extract<Syntax, { kind: "call" }>;

export interface Surroundings {
  /** The length of a window on that card. */
  windowMsOf(card: string): number;
  operandNamed(name: string): Operand | undefined;
  /** The error messages for an unknown operand, and for an unknown function. */
  noSuchOperand(name: string): string;
  noSuchFunction(name: string): string;
  scanRateOf(card: string): number;
}

export interface Typed {
  readonly expression: Expression;
  readonly type: ValueType;
}

const WRONG_TYPE = {
  number: "got a Boolean; expected a number, such as if(x, 1, 0)",
  boolean: "got a number; expected a Boolean, such as x > 0",
};

/** Throws a FormulaError. */
export function meaningOf(syntax: Syntax, surroundings: Surroundings, type?: ValueType): Typed {
  const reader = new Reader(surroundings);
  return type ? { expression: reader.ofType(syntax, type), type } : reader.read(syntax);
}

class Reader {
  constructor(private readonly surroundings: Surroundings) {}

  read(syntax: Syntax): Typed {
    if (syntax.kind === "call") return this.call(syntax);
    if (syntax.kind !== "name") {
      return { expression: { kind: "constant", value: Number(syntax.value) }, type: syntax.kind };
    }
    const operand = this.surroundings.operandNamed(syntax.name);
    if (operand) return { expression: { kind: "operand", operand }, type: operand.type };
    throw new FormulaError(syntax.offset, this.surroundings.noSuchOperand(syntax.name));
  }

  ofType(syntax: Syntax, wanted: ValueType): Expression {
    const { expression, type } = this.read(syntax);
    if (type !== wanted) throw new FormulaError(startOf(syntax), WRONG_TYPE[wanted]);
    return expression;
  }

  private call(written: Call): Typed {
    const isIt = (name: string) => name.toLowerCase() === written.name.toLowerCase();
    const call = { ...written, name: FUNCTION_NAMES.find(isIt) ?? written.name };
    if (Object.hasOwn(OPERATIONS, call.name))
      return this.operation(call, call.name as OperationName);
    if (call.name === "if") return this.choice(call);
    const [filter, measure] = [FILTERS.find(isIt), MEASURES.find(isIt)];
    if (filter) return { expression: this.filter(call, filter), type: "number" };
    if (measure) return { expression: this.measure(call, measure), type: "number" };
    if (call.name !== "total") {
      throw new FormulaError(call.offset, this.surroundings.noSuchFunction(call.name));
    }
    const [x] = argumentsOf(call, ["x"]);
    return { expression: { kind: "total", args: [this.ofType(x, "number")] }, type: "number" };
  }

  private operation(call: Call, name: OperationName): Typed {
    const { takes, count, gives } = OPERATIONS[name];
    const [first, ...others] = call.args;
    if (!first || call.args.length < count[0] || call.args.length > count[1]) {
      const form = count[0] > 1 ? "a, b, ..." : count[1] > 1 ? "x, decimals" : "x";
      throw wrongCount(call, form);
    }
    const head = meaningOf(first, this.surroundings, takes === "alike" ? undefined : takes);
    const args = [head.expression, ...others.map((each) => this.ofType(each, head.type))];
    const values = args.flatMap((each) => (each.kind === "constant" ? each.value : []));
    if (values.length < args.length)
      return { expression: { kind: "operation", name, args }, type: gives };
    const value = OPERATIONS[name].compute(...values);
    if (Number.isFinite(value)) return { expression: { kind: "constant", value }, type: gives };
    throw new FormulaError(call.offset, `"${name}" has no result for ${values.join(" and ")}`);
  }

  private choice(call: Call): Typed {
    const [condition, ifTrue, ifFalse] = argumentsOf(call, ["condition", "ifTrue", "ifFalse"]);
    const test = this.ofType(condition, "boolean");
    const { expression, type } = this.read(ifTrue);
    return {
      expression: { kind: "if", args: [test, expression, this.ofType(ifFalse, type)] },
      type,
    };
  }

  private filter(call: Call, name: FilterName): Expression {
    const [x, time] = argumentsOf(call, ["x", "seconds"]);
    const args = [this.ofType(x, "number")] as const;
    const seconds = this.constant(time);
    if (seconds > 0 && seconds <= LONGEST_FILTER_SECONDS)
      return { kind: "filter", name, args, seconds };
    const expected = `seconds above 0, up to ${LONGEST_FILTER_SECONDS}`;
    throw new FormulaError(startOf(time), `got ${seconds}; expected ${expected}`);
  }

  private measure(call: Call, name: MeasureName): Measure {
    const measureOf = (inputs: Measure["inputs"]) =>
      ({
        kind: "measure",
        name,
        inputs,
        windowMs: this.surroundings.windowMsOf(inputs[0].card),
      }) as const;
    if (name === "power") return measureOf(this.pair(call));
    if (name !== "band" && name !== "velocity") {
      return measureOf([this.sampled(argumentsOf(call, ["input"])[0], call)]);
    }
    const isoBand = VELOCITY_BAND_HZ.map(
      (value) => ({ kind: "number", value, offset: call.offset }) as const,
    );
    const hasIsoBand = name === "velocity" && call.args.length === 1;
    const whole = hasIsoBand ? { ...call, args: [...call.args, ...isoBand] } : call;
    const [x, low, high] = argumentsOf(whole, ["input", "lowHz", "highHz"]);
    const input = this.sampled(x, call);
    if (name === "velocity" && !ACCELERATIONS.has(input.unit ?? "")) {
      const message = `${input.name} is in ${String(input.unit)}; velocity needs an acceleration, so give that input the unit m/s2 or gn`;
      throw new FormulaError(x.offset, message);
    }
    return { ...measureOf([input]), bandHz: this.band(name, input, low, high) };
  }

  private pair(call: Call): [InputOperand, InputOperand] {
    const [u, i] = argumentsOf(call, ["voltage", "current"]);
    const [voltage, current] = [this.sampled(u, call), this.sampled(i, call)];
    if (voltage.card === current.card) return [voltage, current];
    const message = `${current.name} is on ${current.card}; power needs both inputs on the same card, here ${voltage.card}`;
    throw new FormulaError(i.offset, message);
  }

  private band(
    name: MeasureName,
    input: InputOperand,
    low: Syntax,
    high: Syntax,
  ): [number, number] {
    const [lowHz, highHz] = [this.constant(low), this.constant(high)];
    const windowMs = this.surroundings.windowMsOf(input.card);
    const [halfRate, stepHz] = [this.surroundings.scanRateOf(input.card) / 2, 1000 / windowMs];
    const refuse = (at: Syntax, hertz: number, expected: string) =>
      new FormulaError(startOf(at), `got ${hertz} Hz; expected ${expected}`);
    // The Hann window spreads a DC offset over two frequency steps, which integration would
    // magnify.
    if (name === "velocity" && lowHz < 2 * stepHz) {
      throw refuse(low, lowHz, `at least ${2 * stepHz} Hz, or a windowMs longer than ${windowMs}`);
    }
    if (lowHz < 0) throw refuse(low, lowHz, "0 Hz or more");
    if (highHz <= lowHz) throw refuse(high, highHz, `more than the band's low end, ${lowHz} Hz`);
    if (highHz > halfRate) {
      throw refuse(high, highHz, `at most ${halfRate} Hz, half the scan rate of ${input.card}`);
    }
    if (highHz - lowHz >= stepHz) return [lowHz, highHz];
    const expected = `a band at least ${stepHz} Hz wide, or a windowMs longer than ${windowMs}`;
    throw refuse(high, highHz, expected);
  }

  private sampled(syntax: Syntax, { name }: Call): InputOperand {
    const { expression } = this.read(syntax);
    const operand = expression.kind === "operand" ? expression.operand : undefined;
    if (operand?.kind !== "input" || operand.part !== "Value") {
      const message = `${name} works on samples; expected the tag or path of an analog input, not an expression`;
      throw new FormulaError(startOf(syntax), message);
    }
    const windowMs = this.surroundings.windowMsOf(operand.card);
    const rateHz = this.surroundings.scanRateOf(operand.card);
    const samples = Math.round((rateHz * windowMs) / 1000);
    const { least, most } = WINDOW_SAMPLES;
    if (samples >= least && samples <= most) return operand;
    const message = `at ${rateHz} Hz, a window of ${windowMs} ms holds ${samples} samples of ${operand.name}; expected ${least} to ${most}, so change windowMs or the scan rate`;
    throw new FormulaError(syntax.offset, message);
  }

  private constant(syntax: Syntax): number {
    const expression = this.ofType(syntax, "number");
    if (expression.kind === "constant") return expression.value;
    throw new FormulaError(startOf(syntax), "got a signal; expected a fixed number here");
  }
}

function argumentsOf<const Names extends readonly string[]>(
  call: Call,
  names: Names,
): { [Index in keyof Names]: Syntax } {
  if (call.args.length !== names.length) throw wrongCount(call, names.join(", "));
  return call.args as { [Index in keyof Names]: Syntax };
}

function wrongCount({ name, args, offset }: Call, form: string): FormulaError {
  const count = args.length === 1 ? "1 argument" : `${args.length} arguments`;
  return new FormulaError(offset, `got ${count}; expected ${name}(${form})`);
}

/** Where an expression starts in the text. An operator's `offset` is that of its sign. */
function startOf(syntax: Syntax): number {
  const first = syntax.kind === "call" ? syntax.args[0] : undefined;
  return first ? Math.min(syntax.offset, startOf(first)) : syntax.offset;
}
