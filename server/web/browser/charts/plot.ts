import { el } from "../dom.js";
import { rounded } from "../format.js";
import uPlot from "../uplot.js";

const HEIGHT = 220;
const FONT = "12px system-ui, sans-serif";
const LEAST_DRAG_PX = 8;
// uPlot declares its kinds of scale as an enum that does not exist at run time.
const LOGARITHMIC = 3 as unknown as uPlot.Scale.Distr;

export type Span = readonly [from: number, to: number];

export function colour(name: string): string {
  return getComputedStyle(document.body).getPropertyValue(`--${name}`);
}

export interface PlotOptions {
  readonly label: string;
  readonly xAxis: uPlot.Axis;
  readonly isLogarithmic?: boolean;
  readonly yAxis?: uPlot.Axis;
  readonly yRange?: uPlot.Range.Function;
  /** Draws the data in place of the plain line. */
  readonly paint?: (chart: uPlot) => void;
  /** Draws over the data. */
  readonly overlay?: (chart: uPlot) => void;
  /** The text for the point under the pointer. */
  readonly describe: (index: number, chart: uPlot) => string;
  readonly onZoom?: (span: Span) => void;
}

/** A chart that fits its container, describes the point under the pointer, and zooms on a drag. */
export class Plot {
  readonly element: HTMLElement;
  private readonly chart: uPlot;
  private readonly observer: ResizeObserver;
  private span: Span = [1, 10];

  constructor(options: PlotOptions) {
    const { paint, describe, onZoom, yRange = paddedRange } = options;
    const pointed = el("div", "pointed");
    this.element = el(
      "div",
      { className: "plot blank", role: "img", ariaLabel: options.label },
      pointed,
    );
    function describePointed(chart: uPlot): void {
      const { idx: index } = chart.cursor;
      const isOnPoint = typeof index === "number" && index < chart.data[0].length;
      pointed.textContent = isOnPoint ? describe(index, chart) : "";
    }
    const line: uPlot.Series = { stroke: () => colour("trace"), width: 1.25, pxAlign: false };
    const unseen: uPlot.Series = { paths: () => null, points: { show: false } };
    const values = (_: uPlot, splits: number[]) => splits.map((value) => rounded(value, 7));
    this.chart = new uPlot(
      {
        width: 600,
        height: HEIGHT,
        padding: [18, options.paint ? 52 : 28, 0, 0],
        legend: { show: false },
        cursor: { y: false, points: { show: false }, drag: { x: false } },
        scales: {
          x: {
            time: false,
            ...(options.isLogarithmic && { distr: LOGARITHMIC }),
            range: () => [...this.span],
          },
          y: { range: yRange },
        },
        axes: [axis({ size: 32, ...options.xAxis }), axis({ size: 64, values, ...options.yAxis })],
        series: paint ? [{}, unseen, unseen] : [{}, line],
        hooks: { draw: [paint ?? [], options.overlay ?? []].flat(), setCursor: [describePointed] },
      },
      paint ? [[], [], []] : [[], []],
      this.element,
    );
    if (onZoom) zoomOnDrag(this.chart, onZoom);
    this.observer = new ResizeObserver(() => {
      this.chart.setSize({ width: this.element.clientWidth, height: HEIGHT });
    });
    this.observer.observe(this.element);
  }

  draw(data: uPlot.AlignedData, span: Span): void {
    this.span = span;
    this.element.classList.remove("blank");
    this.chart.setData(data);
  }

  destroy(): void {
    this.observer.disconnect();
    this.chart.destroy();
  }
}

function axis(changes: uPlot.Axis): uPlot.Axis {
  const grid = { stroke: () => colour("grid"), width: 1 };
  return {
    font: FONT,
    stroke: () => colour("quiet"),
    grid,
    ticks: { ...grid, size: 4 },
    ...changes,
  };
}

function paddedRange(_: uPlot, least: number | null, most: number | null): uPlot.Range.MinMax {
  if (least === null || most === null) return [0, 1];
  const margin = (most - least) / 10 || Math.abs(most) / 100 || 1;
  return [least - margin, most + margin];
}

/** uPlot's own dragging handles only the mouse. Pointer events also cover touch and pens. */
function zoomOnDrag(chart: uPlot, onZoom: (span: Span) => void): void {
  const { over } = chart;
  let start: number | undefined;
  function mark(from: number, { offsetX }: PointerEvent): { left: number; width: number } {
    const to = Math.min(Math.max(offsetX, 0), over.clientWidth);
    const box = { left: Math.min(from, to), width: Math.abs(to - from) };
    chart.setSelect({ ...box, top: 0, height: over.clientHeight }, false);
    return box;
  }
  over.onpointerdown = (event) => {
    start = event.offsetX;
    over.setPointerCapture(event.pointerId);
  };
  over.onpointermove = (event) => {
    if (start !== undefined) mark(start, event);
  };
  over.onpointerup = (event) => {
    if (start === undefined) return;
    const { left, width } = mark(start, event);
    if (width >= LEAST_DRAG_PX)
      onZoom([chart.posToVal(left, "x"), chart.posToVal(left + width, "x")]);
  };
  over.onlostpointercapture = () => {
    start = undefined;
    chart.setSelect({ left: 0, width: 0, top: 0, height: 0 }, false);
  };
}
