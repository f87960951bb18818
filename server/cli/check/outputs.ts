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
  return card.watchdog.timeoutMs === 0 ? unusedValueWarnings(card) : holdWarnings(card);
}

/** `watchdog: 5000` on a port is easily meant as a time. */
function unusedValueWarnings(card: CardSettings): string[] {
  return OUTPUT_KEYS.flatMap((key) => {
    const { watchdog } = card[key];
    if (typeof watchdog !== "number") return [];
    return `${card.name} ${key} has watchdog: ${watchdog}, but the watchdog is off until a client writes its time. That is the value which a trip sets; the card's watchdog.timeoutMs turns it on.`;
  });
}

function holdWarnings(card: CardSettings): string[] {
  const held = OUTPUT_KEYS.filter(
    (key) => card[key].safe === "hold" && card[key].watchdog === undefined,
  );
  return held.map(
    (key) =>
      `${card.name} ${key} has safe: hold, so the watchdog turns nothing off there. Add watchdog: 0 to it, or watchdog: hold if that is meant.`,
  );
}
