// The one EventFilter (Part 4, 7.22.3), for live and stored events. What it cannot do is refused.
import {
  ElementOperand,
  EventFilterResult,
  FilterOperator,
  LiteralOperand,
  NodeId,
  SimpleAttributeOperand,
  StatusCode,
  StatusCodes,
  Variant,
  type ContentFilterElement,
  type EventFilter,
  type IAddressSpace,
  type UAObjectType,
} from "node-opcua";
import { ReadRefused } from "../history/read.js";
import type { UaEvent } from "./event.js";
import { compileField, eventTypeAt, isOfType, type Field } from "./field-operand.js";
import { COMPOUND, MAX_TEXT_LENGTH, OPERATORS, operandOf, truthOf } from "./operators.js";
import type { Operand, Operator } from "./operators.js";

/** MaxSelectClauseParameters and MaxWhereClauseParameters, as the server's capabilities show them. */
const MAX_TERMS = 1000;
/** For all Like patterns of one filter together. It bounds the work for each event. */
const MAX_PATTERNS_LENGTH = 2000;

export interface CompiledFilter {
  passes(event: UaEvent): boolean;
  select(event: UaEvent): Variant[];
}

export interface CheckedFilter {
  /** The filter, or the first reason why it cannot be applied. */
  readonly outcome: CompiledFilter | StatusCode;
  /** The status of each clause, if any is Bad. A Bad select clause only gives a null field. */
  readonly result?: EventFilterResult;
}

/** `element` gives the value of another element of the where clause. */
type Term = (event: UaEvent, element: (index: number) => Operand) => Operand;

/** An element or an operand of a where clause. */
interface Checked {
  readonly status: StatusCode;
  /** Missing if it cannot be evaluated. An unknown field or type is Bad, but can be evaluated. */
  readonly term?: Term;
  /** Its possible values, if an unknown field or type limits them. */
  readonly values?: readonly Operand[];
  readonly operands?: readonly StatusCode[];
}

const LOGICAL = [FilterOperator.And, FilterOperator.Or, FilterOperator.Not, FilterOperator.IsNull];
const ANY_TRUTH: readonly Operand[] = [true, false, null];
const UNKNOWN_NAMES: StatusCode[] = [
  StatusCodes.BadNodeIdUnknown,
  StatusCodes.BadTypeDefinitionInvalid,
];

/** For history, which has no place for the status of each clause. Throws ReadRefused. */
export function compileFilter(space: IAddressSpace, filter: EventFilter): CompiledFilter {
  const { outcome } = checkFilter(space, filter);
  if (outcome instanceof StatusCode) throw new ReadRefused(outcome);
  return outcome;
}

export function checkFilter(space: IAddressSpace, filter: EventFilter): CheckedFilter {
  const selectClauses = filter.selectClauses ?? [];
  const whereClause = filter.whereClause.elements ?? [];
  if (Math.max(selectClauses.length, operandCountOf(filter)) > MAX_TERMS) {
    return { outcome: StatusCodes.BadTooManyOperations };
  }
  const fields = selectClauses.map((clause) => compileField(space, clause));
  const elements = new WhereClause(space, whereClause).check();
  const hasFault = fields.some(isFault) || elements.some(({ status }) => status.isBad());
  const result = hasFault ? resultOf(fields, elements) : undefined;
  const fault = fields.every(isFault) ? StatusCodes.BadEventFilterInvalid : faultOf(elements);
  return { outcome: fault ?? compiled(fields, elements), result };
}

/** The measure of the memory that a compiled filter takes. */
export function termCountOf(filter: EventFilter): number {
  return (filter.selectClauses?.length ?? 0) + operandCountOf(filter);
}

function operandCountOf({ whereClause }: EventFilter): number {
  const elements = whereClause.elements ?? [];
  return elements.reduce((sum, each) => sum + (each.filterOperands?.length || 1), 0);
}

/** Unknown names are tolerated if some event can still pass: a filter may serve several servers. */
function faultOf(elements: Checked[]): StatusCode | undefined {
  const passesNone = elements[0]?.values?.includes(true) === false;
  const faulty = elements.find(({ term }) => !term);
  return faulty?.status ?? (passesNone ? StatusCodes.BadFilterOperandInvalid : undefined);
}

function compiled(fields: (Field | StatusCode)[], elements: Checked[]): CompiledFilter {
  const terms = elements.map(({ term }) => term as Term);
  return {
    select: (event) => fields.map((field) => (isFault(field) ? new Variant() : field(event))),
    passes: (event) => terms.length === 0 || evaluate(terms, event),
  };
}

function isFault(outcome: object): outcome is StatusCode {
  return outcome instanceof StatusCode;
}

function statusOf(outcome: object): StatusCode {
  return isFault(outcome) ? outcome : StatusCodes.Good;
}

function resultOf(fields: object[], elements: Checked[]): EventFilterResult {
  const elementResults = elements.map(({ status, operands = [] }) => ({
    statusCode: status,
    operandStatusCodes: [...operands],
  }));
  return new EventFilterResult({
    selectClauseResults: fields.map(statusOf),
    whereClauseResult: { elementResults },
  });
}

function evaluate(terms: readonly Term[], event: UaEvent): boolean {
  // Cached, because elements may share operands to any depth.
  const values = new Map<number, Operand>();
  function element(index: number): Operand {
    if (!values.has(index)) values.set(index, terms[index]?.(event, element) ?? null);
    return values.get(index) ?? null;
  }
  return truthOf(element(0)) === true;
}

class WhereClause {
  private readonly checked = new Map<number, Checked>();
  /** The elements whose operands are being checked. A reference to one of them is a cycle. */
  private readonly open = new Set<number>();
  private patternsLength = 0;

  constructor(
    private readonly space: IAddressSpace,
    private readonly elements: readonly ContentFilterElement[],
  ) {}

  check(): Checked[] {
    return this.elements.map((element, index) => this.checkOnce(element, index));
  }

  private checkOnce(element: ContentFilterElement, index: number): Checked {
    this.open.add(index);
    const checked = this.checked.get(index) ?? this.checkElement(element);
    this.open.delete(index);
    this.checked.set(index, checked);
    return checked;
  }

  private checkElement({ filterOperator, filterOperands }: ContentFilterElement): Checked {
    const given = filterOperands ?? [];
    if (filterOperator === FilterOperator.OfType) return this.checkOfType(given);
    const operator = OPERATORS.get(filterOperator);
    if (!operator) {
      const isStandard =
        filterOperator >= FilterOperator.Equals && filterOperator <= FilterOperator.BitwiseOr;
      const { BadFilterOperatorUnsupported, BadFilterOperatorInvalid } = StatusCodes;
      return { status: isStandard ? BadFilterOperatorUnsupported : BadFilterOperatorInvalid };
    }
    if (given.length < operator.fewestOperands || given.length > operator.mostOperands) {
      return { status: StatusCodes.BadFilterOperandCountMismatch };
    }
    const checked = given.map((operand) => this.checkOperand(operand, operator));
    if (filterOperator === FilterOperator.Like && !this.affordsPattern(given[1])) {
      checked[1] = { status: StatusCodes.BadFilterLiteralInvalid };
    }
    const operands = checked.map(({ status }) => status);
    const status = statusOfElement(operands);
    if (checked.some(({ term }) => !term)) return { status, operands };
    return {
      status,
      operands: status.isBad() ? operands : [],
      term: applying(operator, checked),
      values: possibleValues(filterOperator, operator, checked),
    };
  }

  private affordsPattern(operand: unknown): boolean {
    const pattern = operand instanceof LiteralOperand ? operandOf(operand.value) : null;
    this.patternsLength += typeof pattern === "string" ? pattern.length : MAX_TEXT_LENGTH;
    return this.patternsLength <= MAX_PATTERNS_LENGTH;
  }

  private checkOfType(operands: unknown[]): Checked {
    const [operand] = operands;
    if (operands.length !== 1) return { status: StatusCodes.BadFilterOperandCountMismatch };
    const nodeId: unknown = operand instanceof LiteralOperand && operand.value.value;
    const type = eventTypeAt(this.space, nodeId);
    if (type) return { status: StatusCodes.Good, term: typeTest(type) };
    return {
      status: StatusCodes.BadFilterOperandInvalid,
      operands: [StatusCodes.BadNodeIdInvalid],
      ...(nodeId instanceof NodeId && { term: constant(false), values: [false] }),
    };
  }

  private checkOperand(operand: unknown, operator: Operator): Checked {
    if (operand instanceof ElementOperand) return this.checkReference(operand.index);
    if (operand instanceof LiteralOperand) return checkLiteral(operandOf(operand.value), operator);
    // An event filter may not use an AttributeOperand.
    if (!(operand instanceof SimpleAttributeOperand)) {
      return { status: StatusCodes.BadFilterOperandInvalid };
    }
    return checkField(compileField(this.space, operand));
  }

  private checkReference(index: number): Checked {
    const target = this.elements[index];
    if (!target || this.open.has(index)) return { status: StatusCodes.BadFilterElementInvalid };
    const { values } = this.checkOnce(target, index);
    return { status: StatusCodes.Good, term: reference(index), values };
  }
}

// Terms are made outside the class, so that none keeps the request in memory.
const constant =
  (value: Operand): Term =>
  () =>
    value;
const reference =
  (index: number): Term =>
  (_event, element) =>
    element(index);
const typeTest =
  (type: UAObjectType): Term =>
  (event) =>
    isOfType(event, type);

function applying(operator: Operator, operands: Checked[]): Term {
  const terms = operands.map(({ term }) => term as Term);
  return (event, element) => operator.apply(...terms.map((term) => term(event, element)));
}

function checkField(field: Field | StatusCode): Checked {
  if (!isFault(field))
    return { status: StatusCodes.Good, term: (event) => operandOf(field(event)) };
  if (!UNKNOWN_NAMES.includes(field)) return { status: field };
  return { status: field, term: constant(null), values: [null] };
}

function checkLiteral(literal: Operand, operator: Operator): Checked {
  const isTooLong = typeof literal === "string" && literal.length > MAX_TEXT_LENGTH;
  const isUsable = literal !== COMPOUND && !isTooLong && operator.takes(literal);
  if (!isUsable) return { status: StatusCodes.BadFilterLiteralInvalid };
  return { status: StatusCodes.Good, term: constant(literal) };
}

function statusOfElement(operands: StatusCode[]): StatusCode {
  const { BadFilterElementInvalid, BadFilterOperandInvalid, Good } = StatusCodes;
  if (operands.includes(BadFilterElementInvalid)) return BadFilterElementInvalid;
  return operands.some((status) => status.isBad()) ? BadFilterOperandInvalid : Good;
}

/** The values that an element can have. Undefined if no unknown field or type limits them. */
function possibleValues(name: FilterOperator, operator: Operator, operands: Checked[]) {
  if (operands.every(({ values }) => !values)) return undefined;
  if (!LOGICAL.includes(name)) {
    const needed = name === FilterOperator.InList ? operands.slice(0, 1) : operands;
    const hasNull = needed.some(({ values }) => values?.every((value) => value === null));
    return hasNull ? [null] : undefined;
  }
  const [left = [], right = [null]] = operands.map(({ values }) => values ?? ANY_TRUTH);
  const results = left.flatMap((one) => right.map((other) => operator.apply(one, other)));
  return [...new Set(results)];
}
