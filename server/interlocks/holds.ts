import type { Target } from "../config/formulas/targets.js";
import { twoDigits } from "../config/schema/signals.js";
import type { OutputHold } from "../device/card.js";
import type { Interlock } from "./interlock.js";

/** The output values that these interlocks require of one card. */
export function holdsOn(card: string, interlocks: Iterable<Interlock>): OutputHold[] {
  return [...interlocks].flatMap(({ rule, state }) => {
    const targets = rule.targets.filter((target) => target.card === card);
    if (targets.length === 0) return [];
    const volts = targets.find(({ port }) => port === "AO")?.level;
    const [digital, extended] = [linesOf(targets, "DO"), linesOf(targets, "EDO")];
    const names = new Map(targets.map((target) => [terminalOf(target), target.name]));
    return { by: rule.tag, state, volts, digital, extended, names };
  });
}

function terminalOf({ port, line }: Target): string {
  return port === "AO" ? port : `${port}.${twoDigits(line)}`;
}

function linesOf(targets: readonly Target[], port: Target["port"]): OutputHold["digital"] {
  let [mask, value] = [0, 0];
  for (const { line, level } of targets.filter((target) => target.port === port)) {
    mask |= 1 << line;
    value |= level << line;
  }
  return { mask, value };
}
