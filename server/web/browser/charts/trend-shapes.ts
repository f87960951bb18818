// The shapes of a trend, as path data for a canvas or an SVG. A row is drawn from its least to its
// greatest value and as wide as its time. No line crosses a gap or a change of unit.
import type { Trend, TrendPart, TrendRow } from "../../protocol.js";
import { isBad, isGood } from "./trend-text.js";

const MOST_DOTS = 150;

export interface Scales {
  readonly xOf: (offset: number) => number;
  readonly yOf: (value: number) => number;
}

export interface Shapes {
  /** To be filled and stroked. Where the least value is the greatest, that leaves a line. */
  readonly bands: string;
  /** Lines of no length, to be stroked with round caps. */
  readonly dots: string;
}

/** A period in which the quality is not Good. */
export interface Wash {
  readonly from: number;
  readonly to: number;
  readonly quality: number;
  readonly tone: "bad" | "warn";
}

export function shapesOf(trend: Trend, scales: Scales): Shapes {
  const runs = trend.flatMap(runsOf).map((run) => ({
    upper: outline(run, "high", scales),
    lower: outline(run, "low", scales),
  }));
  const moments = trend.flatMap(({ rows }) => rows.filter(({ width }) => width === 0));
  const dotted = moments.length <= MOST_DOTS ? moments : [];
  return {
    bands: runs.map(({ upper, lower }) => `${path([...upper, ...lower.toReversed()])}Z`).join(""),
    dots: dotted.map((row) => path(outline([row], "low", scales))).join(""),
  };
}

export function washesOf(trend: Trend): Wash[] {
  const washes: Wash[] = [];
  const rows = trend.flatMap((part) => part.rows);
  rows.forEach(({ offset, width, quality }, at) => {
    if (isGood(quality)) return;
    // A row with no width keeps its quality until the next row.
    const to = width > 0 ? offset + width : (rows[at + 1]?.offset ?? offset);
    const open = rows[at - 1]?.quality === quality ? washes.pop() : undefined;
    washes.push({ from: open?.from ?? offset, to, quality, tone: isBad(quality) ? "bad" : "warn" });
  });
  return washes;
}

/** Where each unit begins. Empty if there is only one. */
export function unitStartsOf(trend: Trend): { offset: number; unit: string }[] {
  const starts = trend
    .filter(({ rows }) => rows.some(({ low }) => low !== null))
    .filter(({ unit }, at, parts) => unit !== parts[at - 1]?.unit)
    .map(({ unit, rows }) => ({ unit, offset: Math.max(rows[0]?.offset ?? 0, 0) }));
  return starts.length > 1 ? starts : [];
}

/** The rows that one line joins. One that has values and a gap stands alone. */
function runsOf({ rows }: TrendPart): TrendRow[][] {
  const runs: TrendRow[][] = [];
  rows.forEach((row, at) => {
    if (row.low === null) return;
    const previous = rows[at - 1];
    if (previous && !isBad(previous.quality) && !isBad(row.quality)) runs.at(-1)?.push(row);
    else runs.push([row]);
  });
  return runs;
}

function outline(rows: TrendRow[], side: "low" | "high", { xOf, yOf }: Scales): string[] {
  return rows.flatMap(({ offset, width, [side]: value }) =>
    value === null
      ? []
      : [offset, offset + width].map((at) => `${xOf(at).toFixed(1)} ${yOf(value).toFixed(1)}`),
  );
}

function path(points: string[]): string {
  return points.length > 0 ? `M${points.join("L")}` : "";
}
