// The levels that the settings give the outputs when no client does.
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

/** What is absent is held. */
export function safeLevels(card: CardSettings): Partial<Levels> {
  return levelsOf(card, ({ safe }) => safe);
}

export function watchdogValueOf({ watchdog, safe }: Output): number | "hold" {
  return watchdog ?? safe;
}

/** What is absent is held. */
export function watchdogLevels(card: CardSettings): Partial<Levels> {
  return levelsOf(card, watchdogValueOf);
}

/** The outputs by the names of their nodes. EDO is none if it addresses multiplexers or is out of reach. */
export function namedOutputs(card: CardSettings): [name: string, output: Output][] {
  const hasEdo = card.multiplexers.boards === 0 && backendOf(card).capabilities.extendedIo;
  return Object.entries({
    AO: card.analogOutput,
    DO: card.digitalOutputs,
    ...(hasEdo && { EDO: card.extendedOutputs }),
  });
}

/** Where `last` has nothing to go by, the safe value stands in, and failing that 0. */
export function initialLevels(card: CardSettings, last: Levels | undefined): Levels {
  const { analogOutput, digitalOutputs, extendedOutputs, multiplexers } = card;
  const safe = safeLevels(card);
  const word = (port: Port, key: "digital" | "extended") =>
    port.initial === "last"
      ? (last?.[key] ?? safe[key] ?? pinsOf(port, 0))
      : pinsOf(port, port.initial);
  // The jumper may have been moved since.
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
