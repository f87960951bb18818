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
}
