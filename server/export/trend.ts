// The rows of a trend, as a table.
import { TICKS_PER_MS } from "../common/time.js";
import type { Basis, Trend, TrendPart } from "../history/trend-rows.js";
import type { Span } from "../history/trend.js";
import type { Content } from "./job.js";
import { wordFor } from "./quality-words.js";
import { TIME, type Cell, type Column } from "./table.js";

const COLUMNS: readonly Column[] = [
  { name: "Signal", type: "word" },
  TIME,
  { name: "Interval (s)", type: "number" },
  { name: "Minimum", type: "number" },
  { name: "Maximum", type: "number" },
  { name: "Unit", type: "word" },
  { name: "Quality", type: "word" },
  { name: "Stored as", type: "word" },
];

const BASIS_WORDS: Readonly<Record<Basis, string>> = {
  samples: "samples",
  values: "live values",
  states: "changes",
  liveExtremes: "extremes of each live interval",
  minuteExtremes: "extremes of each minute",
  minuteValues: "one value a minute",
};

export interface NamedTrend {
  readonly label: string;
  readonly trend: Trend;
}

/** A row for each one on the screen. */
export function tableOfTrends(trends: readonly NamedTrend[], span: Span): Content {
  const rows = trends.flatMap(({ label, trend }) =>
    trend.flatMap((part) => rowsOf(part, span)).map((cells) => [label, ...cells]),
  );
  return { kind: "rows", columns: COLUMNS, rows };
}

function rowsOf({ rows, unit, basis }: TrendPart, { from, to }: Span): Cell[][] {
  return rows.flatMap(({ offset, width, low, high, quality }) => {
    const time = from + BigInt(Math.round(offset * TICKS_PER_MS));
    // The samples beyond the ends only carry the chart's line to its edges.
    if (time < from || time >= to) return [];
    const seconds = Number((width / 1000).toFixed(7));
    return [[time, seconds, low, high, unit, wordFor(quality), BASIS_WORDS[basis]]];
  });
}
