import { z } from "zod";
import { oneOf } from "./problem.js";

/** The part of JSON Schema that the settings use, with the marks that schema/ adds by `.meta()`. */
export interface Shape {
  type?: string | string[];
  description?: string;
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  anyOf?: Shape[];
  oneOf?: Shape[];
  properties?: Record<string, Shape>;
  required?: string[];
  additionalProperties?: Shape | boolean;
  items?: Shape | boolean;
  prefixItems?: Shape[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  kind?: "duration" | "size" | "path" | "text";
  /** `"2"` is not the number 2 here. */
  isTextIfQuoted?: boolean;
  orCsvFile?: boolean;
  needsRestart?: boolean;
  /** Its value is never shown or stored. */
  isSecret?: boolean;
  /** A section that may be written as its `file` alone. */
  orFileName?: boolean;
  /** The number of an analog input, which may be written as that input's tag. */
  orTag?: boolean;
}

/** What a schema accepts, as data: it guides the reader, the messages and the reference. */
export function shapeOf(schema: z.ZodType): Shape {
  return z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }) as Shape;
}

/** The members of a union, or else the shape itself. */
export function formsOf(shape: Shape): Shape[] {
  const members = shape.anyOf ?? shape.oneOf;
  if (members) return members.flatMap(formsOf);
  return Array.isArray(shape.type) ? shape.type.map((type) => ({ ...shape, type })) : [shape];
}

/** The fixed values among the forms. */
export function choicesOf(shape: Shape): unknown[] {
  return formsOf(shape).flatMap((form) => form.enum ?? ("const" in form ? [form.const] : []));
}

export function itemOf(shape: Shape, index: number): Shape {
  return shape.prefixItems?.[index] ?? (typeof shape.items === "object" ? shape.items : {});
}

function boundsOf({ minimum, maximum, exclusiveMinimum }: Shape): string {
  const isSet = (bound: number | undefined): bound is number =>
    bound !== undefined && Math.abs(bound) < Number.MAX_SAFE_INTEGER;
  if (isSet(exclusiveMinimum))
    return ` above ${exclusiveMinimum}${isSet(maximum) ? `, up to ${maximum}` : ""}`;
  if (isSet(minimum))
    return isSet(maximum) ? ` from ${minimum} to ${maximum}` : ` from ${minimum} up`;
  return isSet(maximum) ? ` up to ${maximum}` : "";
}

const KINDS = {
  duration: "a duration with its unit (ms, s, min, h, d, w or y), such as 7d",
  size: "a size with its unit (kB, MB, GB, TB, or KiB to TiB), such as 200GB",
  path: "a path",
  text: "text",
};

function wordsFor(form: Shape): string[] {
  const choices = choicesOf(form);
  if (choices.length > 0) return choices.map(String);
  switch (form.type) {
    case "integer":
      return [`a whole number${boundsOf(form)}`];
    case "number":
      return [`a number${boundsOf(form)}`];
    case "boolean":
      return ["true", "false"];
    case "array":
      return [form.prefixItems ? `a list of ${form.prefixItems.length}` : "a list"];
    case "object":
      return ["a section of keys"];
    default:
      return ["text"];
  }
}

/** What a setting accepts, in words that follow "expected". */
export function expectation(shape: Shape): string {
  if (shape.kind) return KINDS[shape.kind];
  const words = [
    ...formsOf(shape).flatMap(wordsFor),
    ...(shape.orCsvFile ? ["a CSV file's name"] : []),
    ...(shape.orFileName ? ["a file's name"] : []),
    ...(shape.orTag ? ["an input's tag"] : []),
  ];
  return oneOf([...new Set(words)]);
}
