// What the settings of a formula must obey beyond its own text.
import { partsOf } from "../../signals/formula/expression.js";
import type { Calculation, Formula, Mistake } from "./formula.js";
import type { Target } from "./targets.js";

/** Each length of window is analysed by itself, so this bounds the work that formulas can ask for. */
const MOST_WINDOWS_PER_INPUT = 4;

const KEYS_OF_OTHER_TYPE = {
  number: { states: "remove it", alarm: "for limits, write alarms" },
  boolean: { unit: "remove it", range: "remove it", alarms: "write alarm: {} in its place" },
};

export function* calculatedProblems({ at, settings, type }: Calculation): Generator<Mistake> {
  const result = type === "number" ? "a number" : "a Boolean";
  for (const [key, remedy] of Object.entries(KEYS_OF_OTHER_TYPE[type])) {
    if (!(key in settings)) continue;
    yield {
      at: [...at, key],
      message: `does not apply to a formula that gives ${result}; ${remedy}`,
    };
  }
  if (settings.alarms?.everySample) {
    const message = "a calculated signal has no samples; remove it, and use peak(x) in the formula";
    yield { at: [...at, "alarms", "everySample"], message };
  }
}

export function* windowProblems(formulas: readonly Formula[]): Generator<Mistake> {
  const lengths = new Map<string, Set<number>>();
  for (const { at, expression, settings } of formulas) {
    const inputs = partsOf(expression).flatMap((part) => ("inputs" in part ? part.inputs : []));
    for (const { path, name } of inputs) {
      const known = lengths.get(path) ?? new Set();
      if (known.size < MOST_WINDOWS_PER_INPUT) lengths.set(path, known.add(settings.windowMs));
      if (known.has(settings.windowMs)) continue;
      const message = `${name} already has ${known.size} different window lengths, which is the limit; use one of ${[...known].join(", ")}`;
      yield { at: [...at, "windowMs"], message };
    }
  }
}

/** Two interlocks can be tripped at once, so they must not set one output to different values. */
export function* disagreements(formulas: readonly Formula[]): Generator<Mistake> {
  const first = new Map<string, { tag: string; target: Target }>();
  const rules = formulas.filter((formula) => formula.kind === "interlock");
  for (const { tag, at, targets, settings } of rules.toSorted((a, b) => a.at[1] - b.at[1])) {
    for (const target of targets) {
      const other = first.get(target.path) ?? { tag, target };
      first.set(target.path, other);
      if (other.target.value === target.value) continue;
      const isIt = (key: string) => key.toLowerCase() === target.name.toLowerCase();
      const message = `${tag} sets ${target.name} to ${String(target.value)}, but ${other.tag} sets it to ${String(other.target.value)}; interlocks must agree about an output`;
      yield { at: [...at, "set", Object.keys(settings.set).find(isIt) ?? target.name], message };
    }
  }
}
