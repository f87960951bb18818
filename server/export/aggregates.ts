// The aggregates that a table of intervals can hold, and what their numbers mean.
import { UserError } from "../common/errors.js";
import { ticksFromMs, type Ticks } from "../common/time.js";
import { duration } from "../config/schema/values.js";
import type { AggregateName } from "../history/aggregates/catalog.js";

/** A `level` is a value that the signal may have had. The last two measure its Good or Bad time. */
export type Meaning =
  "level" | "spread" | "total" | "variance" | "count" | "duration" | "time known" | "part known";

/** Aggregates that return a time or a quality are left out, since a row has its own of both. */
const MEANINGS = {
  TimeAverage2: "level",
  TimeAverage: "level",
  Average: "level",
  Minimum: "level",
  Minimum2: "level",
  Maximum: "level",
  Maximum2: "level",
  Interpolative: "level",
  Start: "level",
  End: "level",
  StartBound: "level",
  EndBound: "level",
  Range: "spread",
  Range2: "spread",
  Delta: "spread",
  DeltaBounds: "spread",
  StandardDeviationSample: "spread",
  StandardDeviationPopulation: "spread",
  VarianceSample: "variance",
  VariancePopulation: "variance",
  Total: "total",
  Total2: "total",
  Count: "count",
  NumberOfTransitions: "count",
  DurationInStateZero: "duration",
  DurationInStateNonZero: "duration",
  DurationGood: "time known",
  DurationBad: "time known",
  PercentGood: "part known",
  PercentBad: "part known",
} as const satisfies Partial<Record<AggregateName, Meaning>>;

export type TableAggregate = keyof typeof MEANINGS;

export const TABLE_AGGREGATES = Object.keys(MEANINGS) as TableAggregate[];

export function meaningOf(aggregate: TableAggregate): Meaning {
  return MEANINGS[aggregate];
}

/** The unit of results that do not depend on the signal's own; else undefined. */
export function fixedUnitOf(meaning: Meaning): string | undefined {
  if (meaning === "duration" || meaning === "time known") return "ms";
  if (meaning === "part known") return "%";
  return meaning === "count" ? "" : undefined;
}

/** The unit of the results for a signal in `unit`. */
export function resultUnit(meaning: Meaning, unit: string): string {
  if (meaning === "total") return unit === "" ? "s" : `${unit}·s`;
  return meaning === "variance" && unit !== "" ? `(${unit})²` : unit;
}

/** The live value (Min, Max or Value) that gives the aggregate once the samples have expired. */
export function standInFor(aggregate: TableAggregate = "TimeAverage2"): string | undefined {
  if (aggregate.startsWith("Minimum")) return "Min";
  if (aggregate.startsWith("Maximum")) return "Max";
  return /Average|Total/.test(aggregate) ? "Value" : undefined;
}

export function parseAggregate(text: string, option: string): TableAggregate {
  const found = TABLE_AGGREGATES.find((name) => name.toLowerCase() === text.trim().toLowerCase());
  if (found) return found;
  throw new UserError(
    `${option}: got ${JSON.stringify(text)}; expected one of ${TABLE_AGGREGATES.join(", ")}`,
    2,
  );
}

export function parseInterval(text: string, option: string): Ticks {
  const milliseconds = duration.safeParse(text.replace(/(?<=\d *)m$/, "min")).data;
  if (milliseconds) return ticksFromMs(milliseconds);
  throw new UserError(
    `${option}: got ${JSON.stringify(text)}; expected a duration of at least 1ms, such as 100ms, 10s, 1min or 8h`,
    2,
  );
}
