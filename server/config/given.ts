import type { Place } from "./problem.js";

/** What a user wrote and where, from YAML or CSV, before the schema has seen it. */
export type Given = GivenMap | GivenList | GivenScalar;

interface Written {
  readonly place: Place;
  /** What to call it in a message, where its path would mean nothing: a CSV file's column. */
  readonly title?: string;
}

export interface GivenMap extends Written {
  readonly kind: "map";
  readonly entries: (readonly [key: string, value: Given])[];
}

export interface GivenList extends Written {
  readonly kind: "list";
  readonly items: Given[];
}

export interface GivenScalar extends Written {
  readonly kind: "scalar";
  readonly value: unknown;
  /** As it was typed, for a setting that takes text: `1.10` is not `1.1`. */
  readonly text: string;
  /** Why it cannot be taken as a number, though it looks like one. */
  readonly ambiguity?: string;
}
