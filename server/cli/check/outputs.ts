// What `check` says of the watchdog.
import type { CardSettings } from "../../config/schema/card.js";
import { namedOutputs, watchdogValueOf } from "../../device/outputs/resting.js";

const OUTPUT_KEYS = ["analogOutput", "digitalOutputs", "extendedOutputs"] as const;

export function watchdogLine(card: CardSettings): string {
  const effects = namedOutputs(card).map(([name, output]) => {
    const value = watchdogValueOf(output);
    return value === "hold"
      ? `${name} is held`
      : `${name} goes to ${value}${name === "AO" ? " V" : ""}`;
  });
  return `Watchdog: after ${card.watchdog.timeoutMs} ms without a heartbeat, ${effects.join(", ")}.`;
}

export function watchdogWarnings(card: CardSettings): string[] {
  if (card.watchdog.timeoutMs === 0) return [];
  const held = OUTPUT_KEYS.filter(
    (key) => card[key].safe === "hold" && card[key].watchdog === undefined,
  );
  return held.map(
    (key) =>
      `${card.name} ${key} has safe: hold, so the watchdog turns nothing off there. Add watchdog: 0 to it, or watchdog: hold if that is meant.`,
  );
}
