// The one EventFilter (Part 4, 7.22.3), for live and stored events. What it cannot do is refused.
import {
  ElementOperand,
  EventFilterResult,
  FilterOperator,
  LiteralOperand,
  SimpleAttributeOperand,
  StatusCode,
  StatusCodes,
  Variant,
  type ContentFilterElement,
  type EventFilter,
  type IAddressSpace,
} from "node-opcua";
import { ReadRefused } from "../history/read.js";
import type { UaEvent } from "./event.js";
import { compileField, eventTypeAt, isOfType } from "./field-operand.js";
import { COMPOUND, OPERATORS, operandOf, truthOf } from "./operators.js";
import type { Operand, Operator } from "./operators.js";

/** MaxSelectClauseParameters and MaxWhereClauseParameters, as the server's capabilities show them. */
const MAX_TERMS = 1000;
/** Bounds the work that a Like pattern causes for each event. */
const MAX_TEXT_LENGTH = 500;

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

interface CheckedElement {
  readonly term: Term | StatusCode;
  readonly operands?: readonly (Term | StatusCode)[];
}

/** For history, which has no place for the status of each clause. Throws ReadRefused. */
export function compileFilter(space: IAddressSpace, filter: EventFilter): CompiledFilter {
  const { outcome } = checkFilter(space, filter);
  if (outcome instanceof StatusCode) throw new ReadRefused(outcome);
  return outcome;
}

export function checkFilter(space: IAddressSpace, filter: EventFilter): CheckedFilter {
  const selectClauses = filter.selectClauses ?? [];
  const whereClause = filter.whereClause.elements ?? [];
  const operandCount = whereClause.reduce(
    (sum, each) => sum + (each.filterOperands?.length || 1),
    0,
  );
  if (Math.max(selectClauses.length, operandCount) > MAX_TERMS) {
    return { outcome: StatusCodes.BadTooManyOperations };
  }
  const fields = selectClauses.map((clause) => compileField(space, clause));
  const elements = new WhereClause(space, whereClause).check();
  const terms = elements.map(({ term }) => term);
  const result = [...fields, ...terms].some(isFault) ? resultOf(fields, elements) : undefined;
  const fault = fields.every(isFault) ? StatusCodes.BadEventFilterInvalid : terms.find(isFault);
  const outcome = fault ?? {
    select: (event: UaEvent) =>
      fields.map((field) => (isFault(field) ? new Variant() : field(event))),
    passes: (event: UaEvent) => terms.length === 0 || evaluate(terms as Term[], event),
  };
  return { outcome, result };
}

function isFault(outcome: object): outcome is StatusCode {
  return outcome instanceof StatusCode;
}

function statusOf(outcome: object): StatusCode {
  return isFault(outcome) ? outcome : StatusCodes.Good;
}

function resultOf(fields: object[], elements: CheckedElement[]): EventFilterResult {
  const elementResults = elements.map(({ term, operands = [] }) => ({
    statusCode: statusOf(term),
    operandStatusCodes: operands.map(statusOf),
  }));
  return new EventFilterResult({
    selectClauseResults: fields.map(statusOf),
    whereClauseResult: { elementResults },
  });
}

function evaluate(terms: readonly Term[], event: UaEvent): boolean {
  // Remembered, because elements may share operands to any depth.
  const values = new Map<number, Operand>();
  function element(index: number): Operand {
    if (!values.has(index)) values.set(index, terms[index]?.(event, element) ?? null);
    return values.get(index) ?? null;
  }
  return truthOf(element(0)) === true;
}

class WhereClause {
  private readonly checked = new Map<number, CheckedElement>();
  /** The elements whose operands are being checked. To refer to one of them is to make a circle. */
  private readonly open = new Set<number>();

  constructor(
    private readonly space: IAddressSpace,
    private readonly elements: readonly ContentFilterElement[],
  ) {}

  check(): CheckedElement[] {
    return this.elements.map((element, index) => this.checkOnce(element, index));
  }

  private checkOnce(element: ContentFilterElement, index: number): CheckedElement {
    this.open.add(index);
    const checked = this.checked.get(index) ?? this.checkElement(element);
    this.open.delete(index);
    this.checked.set(index, checked);
    return checked;
  }

  private checkElement({ filterOperator, filterOperands }: ContentFilterElement): CheckedElement {
    const given = filterOperands ?? [];
    if (filterOperator === FilterOperator.OfType) return this.checkOfType(given);
    const operator = OPERATORS.get(filterOperator);
    if (!operator) {
      const isStandard =
        filterOperator >= FilterOperator.Equals && filterOperator <= FilterOperator.BitwiseOr;
      const { BadFilterOperatorUnsupported, BadFilterOperatorInvalid } = StatusCodes;
      return { term: isStandard ? BadFilterOperatorUnsupported : BadFilterOperatorInvalid };
    }
    if (given.length < operator.fewestOperands || given.length > operator.mostOperands) {
      return { term: StatusCodes.BadFilterOperandCountMismatch };
    }
    const operands = given.map((operand) => this.checkOperand(operand, operator));
    if (operands.includes(StatusCodes.BadFilterElementInvalid)) {
      return { term: StatusCodes.BadFilterElementInvalid, operands };
    }
    if (operands.some(isFault)) return { term: StatusCodes.BadFilterOperandInvalid, operands };
    const terms = operands as Term[];
    return { term: (event, other) => operator.apply(...terms.map((term) => term(event, other))) };
  }

  private checkOfType(operands: unknown[]): CheckedElement {
    const [operand] = operands;
    if (operands.length !== 1) return { term: StatusCodes.BadFilterOperandCountMismatch };
    const type = operand instanceof LiteralOperand && eventTypeAt(this.space, operand.value.value);
    if (type) return { term: (event) => isOfType(event, type) };
    return { term: StatusCodes.BadFilterOperandInvalid, operands: [StatusCodes.BadNodeIdInvalid] };
  }

  private checkOperand(operand: unknown, operator: Operator): Term | StatusCode {
    if (operand instanceof ElementOperand) return this.checkReference(operand.index);
    if (operand instanceof LiteralOperand) return checkLiteral(operandOf(operand.value), operator);
    // An event filter may not use an AttributeOperand.
    if (!(operand instanceof SimpleAttributeOperand)) return StatusCodes.BadFilterOperandInvalid;
    const field = compileField(this.space, operand);
    return isFault(field) ? field : (event) => operandOf(field(event));
  }

  private checkReference(index: number): Term | StatusCode {
    const target = this.elements[index];
    if (!target || this.open.has(index)) return StatusCodes.BadFilterElementInvalid;
    this.checkOnce(target, index);
    return (_event, element) => element(index);
  }
}

function checkLiteral(literal: Operand, operator: Operator): Term | StatusCode {
  const isTooLong = typeof literal === "string" && literal.length > MAX_TEXT_LENGTH;
  const isUsable = literal !== COMPOUND && !isTooLong && operator.takes(literal);
  return isUsable ? () => literal : StatusCodes.BadFilterLiteralInvalid;
}
