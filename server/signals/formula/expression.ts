// A formula once its names are known and its types are checked. It is plain data.
import type { FilterName, MeasureName, OperationName, ValueType } from "./functions.js";

export const LIVE_PARTS = ["Value", "Min", "Max", "Rms"] as const;

interface Named {
  /** Its tag, or its path if it was written so. */
  readonly name: string;
  readonly type: ValueType;
  /** The path of the point that has its live value. */
  readonly path: string;
  readonly unit?: string;
  /** The settings that decide its value, such as a scale. A filter restarts when they change. */
  readonly scaling?: unknown;
}

export interface InputOperand extends Named {
  readonly kind: "input";
  readonly card: string;
  readonly input: number;
  readonly part: (typeof LIVE_PARTS)[number];
}

/** A line or the analog output. It keeps its value until it changes. */
export interface StateOperand extends Named {
  readonly kind: "state";
  readonly card: string;
}

export interface FormulaOperand extends Named {
  readonly kind: "calculated" | "interlock";
}

export type Operand = InputOperand | StateOperand | FormulaOperand;

export interface Measure {
  readonly kind: "measure";
  readonly name: MeasureName;
  /** Two for `power`. */
  readonly inputs: readonly [InputOperand, ...InputOperand[]];
  readonly bandHz?: readonly [low: number, high: number];
  readonly windowMs: number;
}

export type Expression =
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "operand"; readonly operand: Operand }
  | { readonly kind: "operation"; readonly name: OperationName; readonly args: Expression[] }
  | { readonly kind: "if"; readonly args: readonly [Expression, Expression, Expression] }
  | {
      readonly kind: "filter";
      readonly name: FilterName;
      readonly args: readonly [Expression];
      readonly seconds: number;
    }
  | { readonly kind: "total"; readonly args: readonly [Expression] }
  | Measure;

/** The expression and all within it, each before its arguments. */
export function partsOf(expression: Expression, found: Expression[] = []): Expression[] {
  found.push(expression);
  if ("args" in expression) for (const each of expression.args) partsOf(each, found);
  return found;
}

export function hasTotal(expression: Expression): boolean {
  return partsOf(expression).some(({ kind }) => kind === "total");
}

/** In the order in which they are written. */
export function operandsOf(expression: Expression): Operand[] {
  return partsOf(expression).flatMap((part): Operand[] => {
    if (part.kind === "measure") return [...part.inputs];
    return part.kind === "operand" ? [part.operand] : [];
  });
}
