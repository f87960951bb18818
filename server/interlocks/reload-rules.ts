// Settings changes that a reload refuses, because they would release an output or cause a trip.
import { isDeepStrictEqual } from "node:util";
import type { Forecast } from "../calculated/forecast.js";
import { isBad, isGood, Quality, reasonOf } from "../common/quality.js";
import { textOf, type InterlockRule } from "../config/formulas/formula.js";
import { judgingMsOf } from "../config/formulas/sources.js";
import type { Problem } from "../config/schema/acquisition-rules.js";
import type { Card } from "../device/card.js";
import type { Interlock } from "./interlock.js";

/** Qualities that clear by themselves, within the default `badForMs`. */
const PASSING: readonly Quality[] = [Quality.waitingForData, Quality.unsettled];

export function reloadProblems(
  running: ReadonlyMap<string, Interlock>,
  rules: readonly InterlockRule[],
  forecast: Forecast,
  cards: readonly Card[],
): Problem[] {
  const tags = new Set([...running.keys(), ...rules.map(({ tag }) => tag)]);
  return [...tags].flatMap((tag) => {
    const [old, next] = [running.get(tag), rules.find((rule) => rule.tag === tag)];
    const message =
      old && old.state !== "armed"
        ? changeWhileHolding(old, next)
        : next && (tripAtOnce(old?.rule, next, forecast) ?? edoOutOfMode(next, cards));
    return message === undefined ? [] : { key: tag, message };
  });
}

function changeWhileHolding(old: Interlock, next: InterlockRule | undefined): string | undefined {
  const { settings, targets } = old.rule;
  const isSame = next && isDeepStrictEqual([settings, targets], [next.settings, next.targets]);
  if (isSame) return undefined;
  const change = !next
    ? "remove it"
    : isDeepStrictEqual(settings, next.settings)
      ? "change the scale or the inversion of its outputs"
      : "change it";
  if (old.state === "starting")
    return `the interlock holds its outputs until its condition has been evaluated, and a reload may not ${change} before then; try again in a moment`;
  const remedy = settings.latch ? "reset it first" : "wait until its condition is false";
  return `the interlock is tripped, and a reload may not ${change}; ${remedy}, or restart the server`;
}

function tripAtOnce(
  old: InterlockRule | undefined,
  next: InterlockRule,
  forecast: Forecast,
): string | undefined {
  const { tag, sources, badForMs } = next;
  const isRescanned = forecast.restartsScanOf(sources);
  const isKept = forecast.keeps(tag) && !isRescanned;
  const actionOf = (rule?: InterlockRule) => [
    rule?.settings.delayMs,
    rule?.badForMs,
    rule?.targets,
  ];
  if (isKept && isDeepStrictEqual(actionOf(old), actionOf(next))) return undefined;

  const { value, quality } = forecast.resultOf(tag);
  const opening = "with these settings the interlock would trip at once";
  if (value === 1 && !isBad(quality))
    return `${opening}, since ${textOf(next)} is true; reload when it is false, or restart the server`;
  if (!isGood(quality) && !PASSING.includes(quality))
    return `${opening}, since ${textOf(next)} cannot be evaluated (${reasonOf(quality)}); fix that first, or restart the server`;
  const isWaiting = isRescanned || !isGood(quality) || sources.settlingMs > 0;
  const blindMs = isKept || !isWaiting ? 0 : Math.ceil(judgingMsOf(sources));
  if (blindMs === 0 || blindMs < badForMs) return undefined;
  return `the condition could not be evaluated for ${blindMs} ms after this reload, so the interlock would trip; raise badForMs above that, or restart the server`;
}

function edoOutOfMode({ targets }: InterlockRule, cards: readonly Card[]): string | undefined {
  const isUndriven = ({ name, outputs }: Card) =>
    (outputs.extendedMode.value.value ?? "output") !== "output" &&
    targets.some(({ card, port }) => card === name && port === "EDO");
  const card = cards.find(isUndriven);
  return (
    card && `a client has switched the EDO lines to inputs; write 2 to ${card.name}.EDO.Mode first`
  );
}
