import { looseName } from "./files/csv.js";
import type { Place } from "./problem.js";

/** The parsed tree of a YAML or CSV file before validation, with the place of each value. */
export type InputNode = InputMap | InputList | InputScalar;

interface Written {
  readonly place: Place;
  /** What to call it in a message, where its path would mean nothing: a CSV file's column. */
  readonly title?: string;
}

export interface InputMap extends Written {
  readonly kind: "map";
  readonly entries: (readonly [key: string, value: InputNode])[];
}

export interface InputList extends Written {
  readonly kind: "list";
  readonly items: InputNode[];
}

export interface InputScalar extends Written {
  readonly kind: "scalar";
  readonly value: unknown;
  /** As it was typed, for a setting that takes text: `1.10` is not `1.1`. */
  readonly text: string;
  /** Why it cannot be taken as a number, though it looks like one. */
  readonly ambiguity?: string;
  /** An escape inside its double quotes that no path would have, such as the \n of "C:\new". */
  readonly strayEscape?: string | undefined;
  /** Where a character of its trimmed text stands in the file. */
  readonly placeOf?: (offset: number) => Place;
}

export const TRUE = /^(true|yes|y|on|1|x)$/i;
export const FALSE = /^(false|no|n|off|0)$/i;

/** What is written at a dotted path of keys, in any spelling of them. */
export function nodeAt(root: InputNode | undefined, keys: string): InputNode | undefined {
  return keys.split(".").reduce((node, key) => {
    if (node?.kind !== "map") return undefined;
    return node.entries.find(([written]) => looseName(written) === looseName(key))?.[1];
  }, root);
}

/** A key with nothing after it. */
export function isBlank(node: InputNode): boolean {
  return node.kind === "scalar" && node.value === null;
}

export function textAt(root: InputNode | undefined, keys: string): string | undefined {
  const node = nodeAt(root, keys);
  return node?.kind === "scalar" && !isBlank(node) ? node.text.trim() : undefined;
}

export function numberAt(root: InputNode | undefined, keys: string): number | undefined {
  const node = nodeAt(root, keys);
  const number = node?.kind === "scalar" && !isBlank(node) ? Number(node.value) : NaN;
  return Number.isNaN(number) ? undefined : number;
}

/** Adds a key, or replaces its value. */
export function setEntry(map: InputMap, key: string, value: InputNode): void {
  const index = map.entries.findIndex(([written]) => looseName(written) === looseName(key));
  map.entries[index < 0 ? map.entries.length : index] = [key, value];
}
