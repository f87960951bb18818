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
import { bigIntOf, is64Bit } from "../encoding/values.js";
import { isLike } from "./like.js";

/** Stands for an array or a structure, which is not null but equals nothing. */
export const COMPOUND = Symbol("compound");

/** For a literal, and for a Like pattern from anywhere. */
export const MAX_TEXT_LENGTH = 500;

export type Operand = boolean | number | bigint | string | typeof COMPOUND | null;

const STRUCTURES = new Set([
  DataType.ExtensionObject,
  DataType.DataValue,
  DataType.Variant,
  DataType.DiagnosticInfo,
]);

/** A Variant in a form that can be compared. */
export function operandOf({ dataType, arrayType, value }: Variant): Operand {
  if (value === null || dataType === DataType.Null) return null;
  if (arrayType === VariantArrayType.Scalar) return scalarOf(value, dataType);
  // An array of one element converts to that element.
  const elements = value as ArrayLike<unknown>;
  return elements.length === 1 ? scalarOf(elements[0], dataType) : COMPOUND;
}

function scalarOf(value: unknown, dataType: DataType): Operand {
  if (value === null || typeof value === "boolean" || typeof value === "number") return value;
  if (STRUCTURES.has(dataType)) return COMPOUND;
  if (is64Bit(dataType)) return bigIntOf(value, dataType);
  if (dataType === DataType.DateTime) return ticksOf(value as Date);
  if (dataType === DataType.LocalizedText) return (value as LocalizedText).text;
  if (dataType === DataType.QualifiedName) return (value as QualifiedName).name;
  if (dataType === DataType.StatusCode) return (value as StatusCode).value;
  if (dataType === DataType.ByteString) return (value as Buffer).toString("hex");
  return (value as { toString(): string }).toString();
}

/** A number is true unless it is 0, so that BitwiseAnd can stand as a condition by itself. */
export function truthOf(operand: Operand): boolean | null {
  const number = numberOf(operand);
  return Number.isNaN(number) ? null : Number(number) !== 0;
}

const BOOLEAN_TEXTS = new Map([
  ["false", 0],
  ["true", 1],
]);

/** NaN for what does not convert, with which every comparison is false. */
function numberOf(operand: Operand): number | bigint {
  if (operand === null || operand === COMPOUND) return NaN;
  if (typeof operand === "bigint") return operand;
  if (typeof operand !== "string") return Number(operand);
  if (operand.trim() === "") return NaN;
  return BOOLEAN_TEXTS.get(operand.toLowerCase()) ?? Number(operand);
}

function integerOf(operand: Operand): bigint | null {
  const number = numberOf(operand);
  return typeof number === "bigint" || Number.isInteger(number) ? BigInt(number) : null;
}

type Apply = (...operands: Operand[]) => Operand;
type Ordered = string | number | bigint;

/** Two texts are compared as texts, and any other two as numbers. */
function comparison(holds: (left: Ordered, right: Ordered) => boolean): Apply {
  return (left = null, right = null) => {
    if (left === null || right === null) return null;
    if (typeof left === "string" && typeof right === "string") return holds(left, right);
    return holds(numberOf(left), numberOf(right));
  };
}

function bitwise(combine: (left: bigint, right: bigint) => bigint): Apply {
  return (...operands) => {
    const [left = null, right = null] = operands.map(integerOf);
    return left === null || right === null ? null : combine(left, right);
  };
}

/** `decisive` is the value of one operand that settles the result: false for And, true for Or. */
function logical(decisive: boolean): Apply {
  return (...operands) => {
    const truths = operands.map(truthOf);
    if (truths.includes(decisive)) return decisive;
    return truths.includes(null) ? null : !decisive;
  };
}

function not(operand: Operand): Operand {
  const truth = truthOf(operand);
  return truth === null ? null : !truth;
}

function like(text: Operand, pattern: Operand): Operand {
  if (text === null || pattern === null) return null;
  if (typeof text !== "string" || typeof pattern !== "string") return false;
  return pattern.length <= MAX_TEXT_LENGTH ? isLike(text, pattern) : null;
}

// Unlike ===, these two let a number equal a bigint.
const equals = comparison((left, right) => left <= right && left >= right);
const atLeast = comparison((left, right) => left >= right);
const atMost = comparison((left, right) => left <= right);
const and = logical(false);
const or = logical(true);
const between: Apply = (value, low, high) => and(atLeast(value, low), atMost(value, high));
const inList: Apply = (value, ...list) => or(...list.map((item) => equals(value, item)));

export interface Operator {
  readonly apply: Apply;
  readonly fewestOperands: number;
  readonly mostOperands: number;
  /** False for a literal with which the operator could never be true. */
  readonly takes: (literal: Operand) => boolean;
}

function operator(count: number, apply: Apply, takes: Operator["takes"] = () => true): Operator {
  return { apply, fewestOperands: count, mostOperands: count, takes };
}

const isText = (literal: Operand) => typeof literal === "string";
const isInteger = (literal: Operand) => integerOf(literal) !== null;

/** OfType needs the address space, and is in filter.ts. */
export const OPERATORS = new Map<FilterOperator, Operator>([
  [FilterOperator.Equals, operator(2, equals)],
  [FilterOperator.IsNull, operator(1, (operand) => operand === null)],
  [
    FilterOperator.GreaterThan,
    operator(
      2,
      comparison((left, right) => left > right),
    ),
  ],
  [
    FilterOperator.LessThan,
    operator(
      2,
      comparison((left, right) => left < right),
    ),
  ],
  [FilterOperator.GreaterThanOrEqual, operator(2, atLeast)],
  [FilterOperator.LessThanOrEqual, operator(2, atMost)],
  [FilterOperator.Like, operator(2, like, isText)],
  [FilterOperator.Not, operator(1, not)],
  [FilterOperator.Between, operator(3, between)],
  [FilterOperator.InList, { ...operator(2, inList), mostOperands: Infinity }],
  [FilterOperator.And, operator(2, and)],
  [FilterOperator.Or, operator(2, or)],
  [
    FilterOperator.BitwiseAnd,
    operator(
      2,
      bitwise((left, right) => left & right),
      isInteger,
    ),
  ],
  [
    FilterOperator.BitwiseOr,
    operator(
      2,
      bitwise((left, right) => left | right),
      isInteger,
    ),
  ],
]);
