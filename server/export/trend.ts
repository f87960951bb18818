// The points of a trend, as CSV.
import { isoFromTicks, TICKS_PER_MS } from "../common/time.js";
import type { UnitChange } from "../history/history.js";
import { unitsBetween } from "../history/reading/units.js";
import type { Trend } from "../history/trend-columns.js";
import type { Span } from "../history/trend.js";
import { spreadsheetCsv } from "./spreadsheet.js";

export interface NamedTrend {
  readonly label: string;
  /** Stands in where history does not know the unit of the time. */
  readonly unit: string;
  readonly units: readonly UnitChange[];
  readonly trend: Trend;
}

/** A row for each point on the screen. */
export function csvOfTrends(trends: readonly NamedTrend[], { from, to }: Span): string {
  const rows = trends.flatMap(({ label, unit, units, trend }) =>
    trend.offsets.flatMap((offset, index) => {
      const time = from + BigInt(Math.round(offset * TICKS_PER_MS));
      const isNeighbour = trend.intervalMs === 0 && !trend.isStepped && (time < from || time >= to);
      const [low, high, mark] = [trend.lows[index], trend.highs[index], trend.marks[index]];
      if (isNeighbour || (low === null && mark !== "gap")) return [];
      const last = time + BigInt(Math.max(0, Math.round(trend.intervalMs * TICKS_PER_MS) - 1));
      const unitThen = unitsBetween(units, time, last).join(" or ") || unit;
      return [[label, isoFromTicks(time), trend.intervalMs / 1000, low, high, unitThen, mark]];
    }),
  );
  const header = ["Signal", "Time (UTC)", "Interval (s)", "Minimum", "Maximum", "Unit", "Quality"];
  return spreadsheetCsv([header, ...rows]);
}
