// The initial, safe and watchdog levels of the outputs, from the settings.
import { edoModeOf, OUTPUT_VOLTS, type CardSettings } from "../../config/schema/card.js";
import { inversionMask } from "../../signals/lines.js";
import { backendOf } from "../backends/backends.js";
import type { Levels } from "./last-outputs.js";

type Port = CardSettings["digitalOutputs"];

function pinsOf(port: Port, word: number): number {
  return word ^ inversionMask(port.lines);
}

type Output = CardSettings["analogOutput" | "digitalOutputs" | "extendedOutputs"];

function levelsOf(
  card: CardSettings,
  valueOf: (output: Output) => number | "hold",
): Partial<Levels> {
  const { analogOutput, digitalOutputs, extendedOutputs } = card;
  const volts = valueOf(analogOutput);
  const digital = valueOf(digitalOutputs);
  const extended = valueOf(extendedOutputs);
  return {
    ...(volts !== "hold" && { volts }),
    ...(digital !== "hold" && { digital: pinsOf(digitalOutputs, digital) }),
    ...(extended !== "hold" && { extended: pinsOf(extendedOutputs, extended) }),
  };
}

/** An output whose value is `hold` is left out. */
export function safeLevels(card: CardSettings): Partial<Levels> {
  return levelsOf(card, ({ safe }) => safe);
}

export function watchdogValueOf({ watchdog, safe }: Output): number | "hold" {
  return watchdog ?? safe;
}

/** An output whose value is `hold` is left out. */
export function watchdogLevels(card: CardSettings): Partial<Levels> {
  return levelsOf(card, watchdogValueOf);
}

/** The outputs by node name. EDO is left out if it addresses multiplexers or is unavailable. */
export function namedOutputs(card: CardSettings): [name: string, output: Output][] {
  const hasEdo = card.multiplexers.boards === 0 && backendOf(card).capabilities.extendedIo;
  return Object.entries({
    AO: card.analogOutput,
    DO: card.digitalOutputs,
    ...(hasEdo && { EDO: card.extendedOutputs }),
  });
}

/** If `last` has no saved value, the safe value is used, or 0 if that is `hold`. */
export function initialLevels(card: CardSettings, last: Levels | undefined): Levels {
  const { analogOutput, digitalOutputs, extendedOutputs, multiplexers } = card;
  const safe = safeLevels(card);
  const word = (port: Port, key: "digital" | "extended") =>
    port.initial === "last"
      ? (last?.[key] ?? safe[key] ?? pinsOf(port, 0))
      : pinsOf(port, port.initial);
  // Jumper JP1 may have been moved since the value was saved.
  const lastVolts =
    last && last.volts >= OUTPUT_VOLTS[analogOutput.range][0] ? last.volts : undefined;
  const isModeFree = extendedOutputs.mode === undefined && multiplexers.boards === 0;
  const lastMode =
    isModeFree && extendedOutputs.initial === "last" ? last?.extendedMode : undefined;
  return {
    volts: analogOutput.initial === "last" ? (lastVolts ?? safe.volts ?? 0) : analogOutput.initial,
    digital: word(digitalOutputs, "digital"),
    extended: word(extendedOutputs, "extended"),
    extendedMode: lastMode ?? edoModeOf(card),
  };
}

export function remembersOutputs(card: CardSettings): boolean {
  const outputs = [card.analogOutput, card.digitalOutputs, card.extendedOutputs];
  return outputs.some(({ initial }) => initial === "last");
}
