// Levels for a subset of the outputs, such as those that an interlock holds.
import { twoDigits } from "../../config/schema/signals.js";
import type { Lines } from "../addon.js";
import type { Levels } from "./last-outputs.js";

export const PORTS = ["digital", "extended"] as const;
export type Port = (typeof PORTS)[number];

export interface HeldLevels {
  readonly volts?: number | undefined;
  readonly digital: Lines;
  readonly extended: Lines;
}

export const NO_LINES: Lines = { mask: 0, value: 0 };
export const NOTHING: HeldLevels = { digital: NO_LINES, extended: NO_LINES };

/** Some of the outputs: AO, and the lines in a mask of each port. */
export interface OutputSet {
  readonly analog?: boolean;
  readonly digital?: number;
  readonly extended?: number;
}

export function merged(word: number, { mask, value }: Lines): number {
  return (word & ~mask) | (value & mask);
}

/** Merges the levels. If several set the same output, the last one applies. */
export function combined(...all: readonly HeldLevels[]): HeldLevels {
  const lines = (below: Lines, above: Lines) => ({
    mask: below.mask | above.mask,
    value: merged(below.value, above),
  });
  return all.reduce(
    (below, above) => ({
      volts: above.volts ?? below.volts,
      digital: lines(below.digital, above.digital),
      extended: lines(below.extended, above.extended),
    }),
    NOTHING,
  );
}

export function without(held: HeldLevels, outputs: OutputSet): HeldLevels {
  const lines = (port: Port) => {
    const mask = held[port].mask & ~(outputs[port] ?? 0);
    return { mask, value: held[port].value & mask };
  };
  const volts = outputs.analog ? undefined : held.volts;
  return { volts, digital: lines("digital"), extended: lines("extended") };
}

export function overlaid(levels: Levels, held: HeldLevels): Levels {
  return {
    ...levels,
    volts: held.volts ?? levels.volts,
    digital: merged(levels.digital, held.digital),
    extended: merged(levels.extended, held.extended),
  };
}

/** The names of the nodes, such as AO and DO.03. */
export function namesOf({ volts, digital, extended }: HeldLevels): string[] {
  const lines = (port: string, mask: number) =>
    Array.from({ length: 16 }, (_, line) => line)
      .filter((line) => (mask >> line) & 1)
      .map((line) => `${port}.${twoDigits(line)}`);
  const analog = volts === undefined ? [] : ["AO"];
  return [...analog, ...lines("DO", digital.mask), ...lines("EDO", extended.mask)];
}
