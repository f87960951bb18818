// One signal's history. An interval is drawn from its least to its greatest value, so a spike of
// one sample shows at every zoom, and no line is drawn across a gap.
import type { TagInfo, Trend } from "../protocol.js";
import { el, setText } from "./dom.js";
import { durationText, rounded, timeText } from "./format.js";
import type { Lane } from "./lanes.js";
import { colour, Plot, type Span } from "./plot.js";
import { timeAxis } from "./time-axis.js";
import type uPlot from "./uplot.js";

const MOST_DOTS = 150;
const EMPTY: Trend = {
  intervalMs: 0,
  isStepped: false,
  offsets: [],
  lows: [],
  highs: [],
  marks: [],
};

export class TrendLane implements Lane {
  private readonly detail = el("span", "value");
  private readonly gaps = el("span", "count bad");
  readonly summary = el("p", "summary", this.gaps, this.detail);
  readonly element: HTMLElement;
  private readonly plot: Plot;
  private trend = EMPTY;
  private origin = 0;

  constructor(
    title: string,
    private readonly info: TagInfo,
    onZoom: (span: Span) => void,
  ) {
    const { states } = info;
    this.plot = new Plot({
      label: `History of ${title}`,
      xAxis: timeAxis(() => this.origin),
      ...(states && { yAxis: { splits: [0, 1], values: () => [...states] } }),
      ...(states && { yRange: () => [-0.2, 1.2] }),
      paint: (chart) => paint(chart, this.trend),
      describe: (index) => this.describe(index),
      onZoom: ([from, to]) => onZoom([this.origin + from, this.origin + to]),
    });
    this.element = this.plot.element;
  }

  draw(trend: Trend, [from, to]: Span): void {
    [this.trend, this.origin] = [trend, from];
    const { offsets, lows, highs, marks } = trend;
    this.plot.draw([offsets, lows, highs], [0, to - from]);
    const isInSight = (at: number) => (offsets[at + 1] ?? 1) > 0 && (offsets[at] ?? 0) < to - from;
    const gaps = marks.filter(
      (mark, at) => mark === "gap" && marks[at + 1] !== "gap" && isInSight(at),
    );
    setText(this.gaps, gaps.length === 0 ? "" : counted(gaps.length, "gap"));
    setText(this.detail, detailText(trend, to - from, this.info));
  }

  destroy(): void {
    this.plot.destroy();
  }

  private describe(index: number): string {
    const { offsets, lows, highs, marks, intervalMs } = this.trend;
    const time = timeText(this.origin + (offsets[index] ?? 0), intervalMs >= 1000 ? 0 : 6);
    const [low = null, high = null] = [lows[index], highs[index]];
    if (low === null || high === null) return `${time}: no data`;
    const doubt = marks[index] === "uncertain" ? " (uncertain)" : "";
    return `${time}: ${rangeText(low, high, this.info)}${doubt}`;
  }
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function rangeText(low: number, high: number, { states, unit = "" }: TagInfo): string {
  const text = (value: number) => states?.[value] ?? rounded(value);
  return `${low === high ? text(low) : `${text(low)} to ${text(high)}`} ${unit}`.trim();
}

function detailText(trend: Trend, length: number, info: TagInfo): string {
  const { offsets, intervalMs, isStepped } = trend;
  // Entries come with a neighbour on either side, to carry the line to the edges.
  const isInside = (offset: number) =>
    offset < length && (offset >= 0 || intervalMs > 0 || isStepped);
  const drawn = (column: (number | null)[]) =>
    column.filter((value, at): value is number => value !== null && isInside(offsets[at] ?? 0));
  const [lows, highs] = [drawn(trend.lows), drawn(trend.highs)];
  if (lows.length === 0) return "No data";
  const range = rangeText(Math.min(...lows), Math.max(...highs), info);
  if (intervalMs > 0) return `${range} · extremes of each ${durationText(intervalMs)}`;
  return `${range} · ${isStepped ? "every change" : counted(lows.length, "sample")}`;
}

function paint(chart: uPlot, trend: Trend): void {
  const { ctx: canvas, bbox: box } = chart;
  canvas.save();
  canvas.beginPath();
  canvas.rect(box.left, box.top, box.width, box.height);
  canvas.clip();
  paintMarks(chart, trend);
  canvas.lineWidth = 1.25 * devicePixelRatio;
  canvas.lineJoin = "round";
  paintValues(chart, trend);
  canvas.restore();
}

/** A neighbour may lie hours outside a view of microseconds, further than a canvas can draw. */
function xOf(chart: uPlot, offset: number): number {
  return Math.min(Math.max(chart.valToPos(offset, "x", true), -1e6), 1e6);
}

function paintMarks(chart: uPlot, { offsets, marks, intervalMs }: Trend): void {
  const { ctx: canvas, bbox: box } = chart;
  const colours = { gap: colour("bad-wash"), uncertain: colour("warn-wash") };
  marks.forEach((mark, at) => {
    if (mark === "good") return;
    const start = offsets[at] ?? 0;
    const left = Math.floor(xOf(chart, start));
    const width = Math.ceil(xOf(chart, offsets[at + 1] ?? start + intervalMs)) - left;
    canvas.fillStyle = colours[mark];
    canvas.fillRect(left, box.top, Math.max(width, 3 * devicePixelRatio), box.height);
  });
}

function paintValues(chart: uPlot, trend: Trend): void {
  const { offsets, lows, highs, marks, intervalMs, isStepped } = trend;
  const canvas = chart.ctx;
  const yOf = (value: number) => chart.valToPos(value, "y", true);
  const hasDots = intervalMs === 0 && !isStepped && offsets.length <= MOST_DOTS;
  const least = canvas.lineWidth * (hasDots ? 4 : 1);
  let previousY: number | undefined;
  const [line, bands, edges] = [new Path2D(), new Path2D(), new Path2D()];
  offsets.forEach((offset, at) => {
    const [low = null, high = null] = [lows[at], highs[at]];
    const x = xOf(chart, offset);
    if (isStepped && previousY !== undefined) line.lineTo(x, previousY);
    if (low !== null && high !== null) {
      const [top, bottom] = [yOf(high), yOf(low)];
      const width = xOf(chart, offset + intervalMs) - x;
      bands.rect(x - least / 2, top, width + least, bottom - top);
      for (const edge of [top, bottom])
        edges.rect(x - least / 2, edge - least / 2, width + least, least);
      const y = (top + bottom) / 2;
      if (previousY === undefined) line.moveTo(x, y);
      else line.lineTo(x, y);
      previousY = y;
    }
    if (marks[at] === "gap") previousY = undefined;
  });
  canvas.strokeStyle = colour("trace");
  canvas.stroke(line);
  canvas.fillStyle = colour("band");
  canvas.fill(bands);
  canvas.fillStyle = colour("trace");
  canvas.fill(edges);
}
