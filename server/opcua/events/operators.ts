// The operators of a where clause (Part 4, 7.7.3). Null is "unknown", as in SQL.
import {
  DataType,
  FilterOperator,
  VariantArrayType,
  type LocalizedText,
  type QualifiedName,
  type StatusCode,
  type Variant,
} from "node-opcua";
import { ticksOf } from "../encoding/date-time.js";

export type Operand = boolean | number | bigint | string | null;

/** A Variant in a form that can be compared. */
export function operandOf({ dataType, arrayType, value }: Variant): Operand {
  if (value === null || dataType === DataType.Null) return null;
  if (arrayType !== VariantArrayType.Scalar) return String(value);
  if (typeof value === "boolean" || typeof value === "number") return value;
  if (dataType === DataType.DateTime) return ticksOf(value as Date);
  if (dataType === DataType.LocalizedText) return (value as LocalizedText).text;
  if (dataType === DataType.QualifiedName) return (value as QualifiedName).name;
  if (dataType === DataType.StatusCode) return (value as StatusCode).value;
  if (dataType === DataType.ByteString) return (value as Buffer).toString("hex");
  if (dataType !== DataType.Int64 && dataType !== DataType.UInt64) return String(value);
  const [high, low] = value as [number, number];
  const bits = (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
  return dataType === DataType.Int64 ? BigInt.asIntN(64, bits) : bits;
}

/** Negative, zero or positive; NaN if the two cannot be compared. */
function order(left: NonNullable<Operand>, right: NonNullable<Operand>): number {
  const areTexts = typeof left === "string" && typeof right === "string";
  const [a, b] = areTexts ? [left, right] : [numberOf(left), numberOf(right)];
  return a < b ? -1 : a > b ? 1 : a >= b ? 0 : NaN;
}

function numberOf(operand: NonNullable<Operand>): number | bigint {
  if (typeof operand === "bigint") return operand;
  return operand === "" ? NaN : Number(operand);
}

type Operator = (...operands: Operand[]) => Operand;

function comparison(holds: (order: number) => boolean): Operator {
  return (left = null, right = null) =>
    left === null || right === null ? null : holds(order(left, right));
}

function bitwise(combine: (left: number, right: number) => number): Operator {
  return (left, right) =>
    typeof left === "number" && typeof right === "number" ? combine(left, right) >>> 0 : null;
}

/** `decisive` is the value of one operand that settles the result: false for And, true for Or. */
function logical(decisive: boolean): Operator {
  return (...operands) => {
    if (operands.includes(decisive)) return decisive;
    return operands.every((operand) => operand === !decisive) ? !decisive : null;
  };
}

const equals = comparison((sign) => sign === 0);
const atLeast = comparison((sign) => sign >= 0);
const atMost = comparison((sign) => sign <= 0);
const [and, or] = [logical(false), logical(true)];

export const OPERATORS = new Map<FilterOperator, Operator>([
  [FilterOperator.Equals, equals],
  [FilterOperator.IsNull, (operand) => operand === null],
  [FilterOperator.GreaterThan, comparison((sign) => sign > 0)],
  [FilterOperator.LessThan, comparison((sign) => sign < 0)],
  [FilterOperator.GreaterThanOrEqual, atLeast],
  [FilterOperator.LessThanOrEqual, atMost],
  [FilterOperator.Like, like],
  [FilterOperator.Not, (operand) => (typeof operand === "boolean" ? !operand : null)],
  [FilterOperator.Between, (value, low, high) => and(atLeast(value, low), atMost(value, high))],
  [FilterOperator.InList, (value, ...list) => or(...list.map((item) => equals(value, item)))],
  [FilterOperator.And, and],
  [FilterOperator.Or, or],
  [FilterOperator.BitwiseAnd, bitwise((left, right) => left & right)],
  [FilterOperator.BitwiseOr, bitwise((left, right) => left | right)],
]);

const PATTERN_TOKEN = /\\.|\[[^\]]+\]|./gsu;

/** Matches without backtracking past the last `%`, so the time is at most text × pattern. */
function like(text: Operand, pattern: Operand): Operand {
  if (typeof text !== "string" || typeof pattern !== "string") return null;
  const tokens = pattern.match(PATTERN_TOKEN) ?? [];
  const characters = Array.from(text);
  let [at, token, retryAt, retryToken] = [0, 0, 0, -1];
  while (at < characters.length) {
    if (tokens[token] === "%") [retryAt, retryToken] = [at, ++token];
    else if (matchesOne(tokens[token], characters[at] ?? "")) [at, token] = [at + 1, token + 1];
    else if (retryToken >= 0) [at, token] = [++retryAt, retryToken];
    else return false;
  }
  return tokens.slice(token).every((rest) => rest === "%");
}

function matchesOne(token: string | undefined, character: string): boolean {
  if (token === "_") return true;
  if (token?.startsWith("\\")) return token.slice(1) === character;
  if (!token?.startsWith("[") || token.length === 1) return token === character;
  const isNegated = token.startsWith("[^");
  const members = [...token.slice(isNegated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gsu)];
  const isMember = members.some(
    ([, low = "", high = low]) => low <= character && character <= high,
  );
  return isMember !== isNegated;
}
