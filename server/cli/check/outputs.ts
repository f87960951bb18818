// What `check` says of the watchdog, and of the outputs' initial, safe and watchdog values.
import { edoModeOf, OUTPUT_VOLTS, type CardSettings } from "../../config/schema/card.js";
import { backendOf } from "../../device/backends/backends.js";
import { namedOutputs, watchdogValueOf } from "../../device/outputs/resting.js";
import { outputScale } from "../../signals/output.js";
import { ordered } from "../../signals/scale.js";
import { figure, spanText } from "./words.js";

const OUTPUT_KEYS = ["analogOutput", "digitalOutputs", "extendedOutputs"] as const;

/** Volts at the analog output's pin, and what they mean on its scale. */
export function outputVoltsText({ analogOutput }: CardSettings, volts: number): string {
  if (!analogOutput.scale) return `${volts} V`;
  const scale = outputScale(analogOutput, OUTPUT_VOLTS[analogOutput.range]);
  return `${volts} V (${figure(scale.fromVolts(volts))} ${scale.unit})`;
}

/** These keys are in volts, so their default of 0 is below the scale of a valve for 2-10 V. */
export function restingWarnings(card: CardSettings): string[] {
  const { scale, tag } = card.analogOutput;
  if (!scale) return [];
  const [low, high] = ordered(scale.volts);
  const outside = (["initial", "safe", "watchdog"] as const).flatMap((key) => {
    const volts = card.analogOutput[key];
    return typeof volts === "number" && (volts < low || volts > high) ? { key, volts } : [];
  });
  if (outside.length === 0) return [];
  const given = outside.map(({ key, volts }) => `${key} ${outputVoltsText(card, volts)}`);
  const keys = outside.map(({ key }) => `${key}: ${scale.volts[0]}`);
  return [
    `${card.name} analogOutput${tag ? ` (${tag})` : ""} has values outside its scale of ${spanText(scale.volts)} V, which clients will read as Good: ${given.join(", ")}. Unless you intend that, write analogOutput: { ${keys.join(", ")} } for ${outputVoltsText(card, scale.volts[0])}.`,
  ];
}

/** Warnings for a back end whose library resets the card when it opens it. */
export function openingWarnings(card: CardSettings): string[] {
  if (!backendOf(card).openingMovesOutputs) return [];
  const edo =
    edoModeOf(card) === "input"
      ? "During that moment the EDO pins are outputs, although they are set as inputs: put a resistor in series with any signal on them."
      : "During that moment the EDO pins output the analog input's channel number: do not connect relays to them.";
  const unbroken = OUTPUT_KEYS.flatMap((key) => {
    const { initial, safe } = card[key];
    const asked = [initial === "last" && "initial: last", safe === "hold" && "safe: hold"];
    if (!asked.some(Boolean)) return [];
    return `${card.name} ${key} has ${asked.filter(Boolean).join(" and ")}, but may not keep its level through a restart, since opening the card may reset it. Use a latching circuit for any load that must not drop out.`;
  });
  return [
    `${card.name} is opened through ADLINK's library, which may move its outputs for a moment, at each start and when the card comes back online. ${edo}`,
    ...unbroken,
  ];
}

export function watchdogLine(card: CardSettings): string {
  const effects = namedOutputs(card).map(([name, output]) => {
    const value = watchdogValueOf(output);
    return value === "hold"
      ? `${name} keeps its value`
      : `${name} goes to ${name === "AO" ? outputVoltsText(card, value) : value}`;
  });
  return `Watchdog: after ${card.watchdog.timeoutMs} ms without a heartbeat, ${effects.join(", ")}.`;
}

export function watchdogWarnings(card: CardSettings): string[] {
  return card.watchdog.timeoutMs === 0 ? unusedValueWarnings(card) : holdWarnings(card);
}

/** A user may write `watchdog: 5000` on a port and mean a time, but it is an output value. */
function unusedValueWarnings(card: CardSettings): string[] {
  return OUTPUT_KEYS.flatMap((key) => {
    const { watchdog } = card[key];
    if (typeof watchdog !== "number") return [];
    return `${card.name} ${key} has watchdog: ${watchdog}, which is the output value after a trip, not a time. The watchdog is off until you set the card's watchdog.timeoutMs, or a client writes Watchdog.TimeoutMs.`;
  });
}

function holdWarnings(card: CardSettings): string[] {
  const held = OUTPUT_KEYS.filter(
    (key) => card[key].safe === "hold" && card[key].watchdog === undefined,
  );
  return held.map(
    (key) =>
      `${card.name} ${key} has safe: hold, so a watchdog trip does not turn it off. Add watchdog: 0 to it, or watchdog: hold if you intend that.`,
  );
}
