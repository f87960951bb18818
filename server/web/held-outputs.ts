// Which outputs the interlocks hold.
import type { InterlockRule } from "../config/formulas/formula.js";
import { compileFormulas } from "../config/formulas/program.js";
import type { Settings } from "../config/schema/settings.js";
import type { Core } from "../face/face.js";
import type { Snapshot } from "./protocol.js";

const compiled = new WeakMap<Settings, readonly InterlockRule[]>();

function rulesOf(settings: Settings): readonly InterlockRule[] {
  const rules =
    compiled.get(settings) ??
    compileFormulas(settings).formulas.filter((formula) => formula.kind === "interlock");
  compiled.set(settings, rules);
  return rules;
}

export function heldOutputs({ settings, registry }: Core): Snapshot["heldBy"] {
  const heldBy: Record<string, string[]> = {};
  for (const { tag, targets } of rulesOf(settings)) {
    const point = registry.points.get(tag);
    // An interlock also holds its outputs while it starts, and has no value then.
    if (!point || point.reading.value === false) continue;
    for (const { path } of targets) (heldBy[path] ??= []).push(tag);
  }
  return heldBy;
}
