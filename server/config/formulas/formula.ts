// A calculated signal or an interlock, once its formula has been checked.
import type { Typed } from "../../signals/formula/meaning.js";
import type { CardSettings } from "../schema/card.js";
import type { CalculatedSettings, InterlockSettings } from "../schema/formulas.js";
import type { Sources } from "./sources.js";
import type { Target } from "./targets.js";

export interface FormulaSettings {
  readonly cards: readonly CardSettings[];
  readonly calculated: readonly CalculatedSettings[];
  readonly interlocks: readonly InterlockSettings[];
}

interface Compiled extends Typed {
  readonly tag: string;
  /** The keys that lead to its settings, such as `["interlocks", 0]`. */
  readonly at: readonly [list: "calculated" | "interlocks", index: number];
  readonly sources: Sources;
}

export interface Calculation extends Compiled {
  readonly kind: "calculated";
  readonly settings: CalculatedSettings;
}

export interface InterlockRule extends Compiled {
  readonly kind: "interlock";
  readonly settings: InterlockSettings;
  readonly targets: readonly Target[];
  /** How long the first evaluation of its condition may take, with a margin. */
  readonly patienceMs: number;
  readonly badForMs: number;
}

export type Formula = Calculation | InterlockRule;

export interface Mistake {
  /** The keys that lead to the setting at fault. */
  readonly at: readonly (string | number)[];
  readonly message: string;
  /** The position of the mistake in the formula's text. */
  readonly offset?: number;
  /** The name, if the mistake is an unknown tag. */
  readonly unknownName?: string;
}

/** A formula's text on one line, for messages. */
export function textOf({ settings }: Formula): string {
  return ("when" in settings ? settings.when : settings.formula).replace(/\s+/g, " ").trim();
}
