// The limits of history, and amounts of it, in messages.
import type { HistoryLimits } from "../config/schema/history.js";

export type LimitName = keyof HistoryLimits;

/** The size is checked last, because data that the age limits delete needs no space. */
export const LIMIT_NAMES: readonly LimitName[] = [
  "keepSamples",
  "keepCaptures",
  "keepValues",
  "thinAfter",
  "maxSize",
];

type Units = readonly (readonly [name: string, size: number])[];

const SIZES: Units = [
  ["TB", 1e12],
  ["GB", 1e9],
  ["MB", 1e6],
  ["kB", 1e3],
];
const BINARY_SIZES: Units = [
  ["GiB", 2 ** 30],
  ["MiB", 2 ** 20],
];
const DURATIONS: Units = [
  ["d", 86_400_000],
  ["h", 3_600_000],
  ["min", 60_000],
  ["s", 1000],
];

/** Exactly, and as it is written in the settings: `maxSize: 2GB`. */
export function limitText(name: LimitName, value: number): string {
  const [units, least] =
    name === "maxSize" ? [[...SIZES, ...BINARY_SIZES], "B"] : [DURATIONS, "ms"];
  const [unit, size] = units.find(([, size]) => value % size === 0) ?? [least, 1];
  return `${name}: ${value / size}${unit}`;
}

function roughly(value: number, units: Units, least: string): string {
  const [unit, size] = units.find(([, size]) => value >= size) ?? [least, 1];
  return `${Number((value / size).toPrecision(2))} ${unit}`;
}

export const roughSize = (bytes: number): string => roughly(bytes, SIZES, "B");
export const roughAge = (milliseconds: number): string => roughly(milliseconds, DURATIONS, "ms");
