// A trend for paper. Unlike a canvas, it stays sharp, fits any width, and takes the page's colours.
import type { Trend } from "../../protocol.js";
import { el } from "../dom.js";
import { rounded } from "../format.js";
import type { Span } from "./plot.js";
import { timeTicks } from "./time-axis.js";
import { shapesOf, unitStartsOf, washesOf } from "./trend-shapes.js";
import { valueRange, type States } from "./trend-text.js";

const SVG = "http://www.w3.org/2000/svg";
/** The width and height of the drawing, which is stretched to fit its container. */
const SIZE = 1000;
const LEAST_WASH = 3;
const TICKS = { time: 6, value: 4 };

interface Level {
  readonly value: number;
  readonly text: string;
}

export function trendPicture(label: string, trend: Trend, span: Span, states: States): HTMLElement {
  const [low, high] = states ? [-0.25, 1.25] : paddedRange(trend);
  const xOf = (offset: number) => (SIZE * offset) / (span[1] - span[0]);
  const yOf = (value: number) => (SIZE * (high - value)) / (high - low);
  const hasValues = trend.some(({ rows }) => rows.some((row) => row.low !== null));
  const levels = states?.map((text, value) => ({ value, text })) ?? levelsBetween(low, high);
  const [ticks, units] = [timeTicks(span, TICKS.time), unitStartsOf(trend)];
  const upright = ({ offset }: { offset: number }) => `M${xOf(offset)} 0V${SIZE}`;

  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("viewBox", `0 0 ${SIZE} ${SIZE}`);
  svg.setAttribute("preserveAspectRatio", "none");
  svg.ariaHidden = "true";
  const washes = washesOf(trend).map(({ from, to, tone }) => {
    const width = Math.max(xOf(to) - xOf(from), LEAST_WASH);
    return path(`wash ${tone}`, `${upright({ offset: from })}h${width}V0Z`);
  });
  const { bands, dots } = shapesOf(trend, { xOf, yOf });
  const grid = [...ticks.map(upright), ...levels.map(({ value }) => `M0 ${yOf(value)}H${SIZE}`)];
  svg.append(...washes, path("grid", grid.join("")), path("seam", units.map(upright).join("")));
  svg.append(path("band", bands), path("dots", dots));

  const labels = [
    ...ticks.map(({ offset, text }) => placed("tick", text, "left", xOf(offset))),
    ...units.map(({ offset, unit }) => placed("from-unit", `in ${unit}`, "left", xOf(offset))),
    ...(hasValues ? levels.map(({ value, text }) => placed("level", text, "top", yOf(value))) : []),
    trend.length === 0 && el("span", "nothing", "No data"),
  ];
  const className = `picture${states ? " of-line" : ""}${units.length > 0 ? " of-units" : ""}`;
  return el("div", { className, role: "img", ariaLabel: label }, svg, ...labels);
}

function paddedRange(trend: Trend): [number, number] {
  const [least, most] = valueRange(trend.flatMap(({ rows }) => rows));
  if (least > most) return [0, 1];
  // Values that differ only in their last bits would give an axis of equal labels.
  const margin = most - least > 1e-6 * Math.abs(most) ? (most - least) / 8 : Math.abs(most) / 100;
  return [least - (margin || 1), most + (margin || 1)];
}

function levelsBetween(low: number, high: number): Level[] {
  const least = (high - low) / (TICKS.value + 1);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => {
    const value = (first + index) * step;
    return { value, text: rounded(value, 8) };
  });
}

function path(className: string, data: string): SVGElement {
  const element = document.createElementNS(SVG, "path");
  element.setAttribute("class", className);
  if (data !== "") element.setAttribute("d", data);
  return element;
}

function placed(className: string, text: string, side: "left" | "top", at: number): HTMLElement {
  const label = el("span", className, text);
  label.style[side] = `${(100 * at) / SIZE}%`;
  return label;
}
