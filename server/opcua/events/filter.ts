// An EventFilter, applied to stored events. node-opcua's evaluator needs a live event, and takes
// Like, IsNull and a list of anything but NodeIds for false without saying so.
import {
  AttributeIds,
  ElementOperand,
  FilterOperator,
  LiteralOperand,
  NodeClass,
  NodeId,
  ObjectTypeIds,
  makeNodeId,
  SimpleAttributeOperand,
  StatusCodes,
  validateContentFilter,
  Variant,
  type AddressSpace,
  type BaseNode,
  type ContentFilterElement,
  type EventFilter,
  type UAObjectType,
} from "node-opcua";
import { ReadRefused } from "../history/read.js";
import { OPERATORS, operandOf, type Operand } from "./operators.js";
import type { UaEvent } from "./event.js";

/** Of select clauses, and of operands in the where clause. */
const MAX_TERMS = 500;
/** Bounds the work that a Like pattern causes for each event. */
const MAX_TEXT_LENGTH = 500;
const NODE_ID: number = AttributeIds.NodeId;
const VALUE: number = AttributeIds.Value;
const BASE_EVENT_TYPE = makeNodeId(ObjectTypeIds.BaseEventType);

export interface CompiledFilter {
  passes(event: UaEvent): boolean;
  select(event: UaEvent): Variant[];
}

/** `element` gives the value of another element of the where clause. */
type Term = (event: UaEvent, element: (index: number) => Operand) => Operand;

/** Throws ReadRefused. */
export function compileFilter(space: AddressSpace, filter: EventFilter): CompiledFilter {
  const selectClauses = filter.selectClauses ?? [];
  const elements = filter.whereClause.elements ?? [];
  if (selectClauses.length === 0) throw new ReadRefused(StatusCodes.BadEventFilterInvalid);
  const operands = elements.reduce(
    (sum, { filterOperands }) => sum + (filterOperands?.length || 1),
    0,
  );
  if (Math.max(selectClauses.length, operands) > MAX_TERMS) {
    throw new ReadRefused(StatusCodes.BadTooManyOperations);
  }
  const validity = validateContentFilter(filter.whereClause);
  if (validity.isNotGood()) throw new ReadRefused(validity);

  const fields = selectClauses.map((clause) => compileField(space, clause));
  const terms = elements.map((element) => compileElement(space, element));
  return {
    select: (event) => fields.map((field) => field(event)),
    passes(event) {
      // Remembered, because elements may share operands to any depth.
      const values = new Map<number, Operand>();
      function element(index: number): Operand {
        if (!values.has(index)) values.set(index, terms[index]?.(event, element) ?? null);
        return values.get(index) ?? null;
      }
      return terms.length === 0 || element(0) === true;
    },
  };
}

function compileField(
  space: AddressSpace,
  { typeDefinitionId, browsePath, attributeId }: SimpleAttributeOperand,
): (event: UaEvent) => Variant {
  const names = (browsePath ?? []).map(({ name }) => name?.toLowerCase());
  const isConditionId = names.length === 0 && attributeId === NODE_ID;
  if (!isConditionId && attributeId !== VALUE) return () => new Variant();
  const path = isConditionId ? "conditionid" : names.join(".");
  // With the base type, a path is tried on events of every type (Part 4, 7.22.3).
  const fitsAll =
    typeDefinitionId.isEmpty() || NodeId.sameNodeId(typeDefinitionId, BASE_EVENT_TYPE);
  return (event) =>
    fitsAll || isOfType(space, event, typeDefinitionId) ? event.get(path) : new Variant();
}

function compileElement(space: AddressSpace, element: ContentFilterElement): Term {
  const operands = element.filterOperands ?? [];
  if (element.filterOperator === FilterOperator.OfType) {
    const type: unknown = operands[0] instanceof LiteralOperand && operands[0].value.value;
    if (!(type instanceof NodeId)) throw new ReadRefused(StatusCodes.BadFilterOperandInvalid);
    return (event) => isOfType(space, event, type);
  }
  const operator = OPERATORS.get(element.filterOperator);
  if (!operator) throw new ReadRefused(StatusCodes.BadFilterOperatorUnsupported);
  const terms = operands.map((operand) => compileOperand(space, operand));
  return (event, other) => operator(...terms.map((term) => term(event, other)));
}

function compileOperand(space: AddressSpace, operand: unknown): Term {
  if (operand instanceof ElementOperand) return (_event, element) => element(operand.index);
  if (operand instanceof LiteralOperand) {
    const literal = operandOf(operand.value);
    if (typeof literal === "string" && literal.length > MAX_TEXT_LENGTH) {
      throw new ReadRefused(StatusCodes.BadFilterLiteralInvalid);
    }
    return () => literal;
  }
  if (operand instanceof SimpleAttributeOperand) {
    const field = compileField(space, operand);
    return (event) => operandOf(field(event));
  }
  throw new ReadRefused(StatusCodes.BadFilterOperandInvalid);
}

function isOfType(space: AddressSpace, event: UaEvent, baseId: NodeId): boolean {
  const typeId: unknown = event.get("eventtype").value;
  const type = typeId instanceof NodeId ? objectType(space, typeId) : undefined;
  const base = objectType(space, baseId);
  return type !== undefined && base !== undefined && type.isSubtypeOf(base);
}

function objectType(space: AddressSpace, nodeId: NodeId): UAObjectType | undefined {
  const node: unknown = space.findNode(nodeId);
  return (node as BaseNode | null)?.nodeClass === NodeClass.ObjectType
    ? (node as UAObjectType)
    : undefined;
}
