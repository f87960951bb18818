// One signal's history in the History view.
import type { Trend } from "../../protocol.js";
import { el, setText } from "../dom.js";
import type { Lane } from "./lanes.js";
import { colour, Plot, type Span } from "./plot.js";
import { timeAxis } from "./time-axis.js";
import { shapesOf, unitStartsOf, washesOf, type Scales } from "./trend-shapes.js";
import * as words from "./trend-text.js";
import type uPlot from "../uplot.js";

/** Room for a second line, which names the zone of a time that comes twice. */
const TIME_AXIS_PX = 42;

export class TrendLane implements Lane {
  private readonly detail = el("span", "value");
  private readonly troubles = el("span", "count bad");
  private readonly note = el("p", "trend-note quiet");
  readonly summary = el("p", "summary", this.troubles, this.detail);
  readonly element: HTMLElement;
  private readonly plot: Plot;
  private trend: Trend = [];
  private origin = 0;

  constructor(
    title: string,
    private readonly statesOf: () => words.States,
    onZoom: (span: Span) => void,
  ) {
    const isLine = statesOf() !== undefined;
    this.plot = new Plot({
      label: `History of ${title}`,
      xAxis: { ...timeAxis(() => this.origin), size: TIME_AXIS_PX, lineGap: 1.2 },
      ...(isLine && { yAxis: { splits: [0, 1], values: () => [...(statesOf() ?? [])] } }),
      ...(isLine && { yRange: () => [-0.2, 1.2] }),
      paint: (chart) => paint(chart, this.trend),
      describe: (_, chart) => this.describe(chart.posToVal(chart.cursor.left ?? 0, "x")),
      onZoom: ([from, to]) => onZoom([this.origin + from, this.origin + to]),
    });
    this.element = el("div", {}, this.plot.element, this.note);
  }

  draw(trend: Trend, [from, to]: Span): void {
    [this.trend, this.origin] = [trend, from];
    // The chart needs only enough to find its range, since `paint` draws the rows.
    const range = words.valueRange(trend.flatMap(({ rows }) => rows));
    const ends = range.map((value) => (Number.isFinite(value) ? value : null));
    this.plot.draw([[0, to - from], ends, ends], [0, to - from]);
    setText(this.troubles, words.troublesText(trend));
    setText(this.detail, words.detailText(trend, to - from, this.statesOf()));
    setText(this.note, words.coarsenessText(trend, from));
  }

  destroy(): void {
    this.plot.destroy();
  }

  private describe(offset: number): string {
    return words.pointedText(this.trend, this.origin, offset, this.statesOf());
  }
}

function paint(chart: uPlot, trend: Trend): void {
  const { ctx: canvas, bbox: box } = chart;
  const scales: Scales = {
    // A neighbour may lie hours outside a view of microseconds, further than a canvas can draw.
    xOf: (offset) => Math.min(Math.max(chart.valToPos(offset, "x", true), -1e6), 1e6),
    yOf: (value) => chart.valToPos(value, "y", true),
  };
  canvas.save();
  canvas.font = `${12 * devicePixelRatio}px system-ui, sans-serif`;
  canvas.textBaseline = "middle";
  paintUnits(chart, trend, scales);
  canvas.beginPath();
  canvas.rect(box.left, box.top, box.width, box.height);
  canvas.clip();
  paintWashes(chart, trend, scales);
  paintValues(canvas, trend, scales);
  canvas.restore();
}

function paintWashes({ ctx: canvas, bbox: box }: uPlot, trend: Trend, { xOf }: Scales): void {
  const washes = { bad: colour("bad-wash"), warn: colour("warn-wash") };
  canvas.textAlign = "center";
  for (const { from, to, quality, tone } of washesOf(trend)) {
    const left = Math.floor(xOf(from));
    const width = Math.max(Math.ceil(xOf(to)) - left, 3 * devicePixelRatio);
    canvas.fillStyle = washes[tone];
    canvas.fillRect(left, box.top, width, box.height);
    const text = words.troubleText(quality);
    if (1.2 * canvas.measureText(text).width > width) continue;
    canvas.fillStyle = colour(tone);
    canvas.fillText(text, left + width / 2, box.top + 10 * devicePixelRatio);
  }
}

function paintValues(canvas: CanvasRenderingContext2D, trend: Trend, scales: Scales): void {
  const { bands, dots } = shapesOf(trend, scales);
  canvas.fillStyle = colour("band");
  canvas.fill(new Path2D(bands));
  canvas.strokeStyle = colour("trace");
  canvas.lineJoin = canvas.lineCap = "round";
  canvas.lineWidth = 1.25 * devicePixelRatio;
  // The outline keeps a spike in sight that is narrower than a pixel.
  canvas.stroke(new Path2D(bands));
  canvas.lineWidth = 5 * devicePixelRatio;
  canvas.stroke(new Path2D(dots));
}

function paintUnits({ ctx: canvas, bbox: box }: uPlot, trend: Trend, { xOf }: Scales): void {
  const pixel = devicePixelRatio;
  canvas.fillStyle = colour("quiet");
  canvas.textAlign = "left";
  for (const { offset, unit } of unitStartsOf(trend)) {
    canvas.fillRect(Math.floor(xOf(offset)), box.top - 14 * pixel, pixel, box.height + 14 * pixel);
    canvas.fillText(`in ${unit || "no unit"}`, xOf(offset) + 5 * pixel, box.top - 7 * pixel);
  }
}
