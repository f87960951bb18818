// An axis of local time from microseconds to months. uPlot's own ends at the millisecond.
import { timeText, zoneOffsetMs } from "./format.js";
import type uPlot from "./uplot.js";

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const STEPS_MS = [
  ...[0.01, 0.1, 1, 10, 100].flatMap((unit) => [unit, 2 * unit, 5 * unit]),
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14, 28, 91, 364].map((count) => count * DAY),
];

/** The chart's x counts milliseconds from `origin`. */
export function timeAxis(origin: () => number): uPlot.Axis {
  return {
    space: 120,
    incrs: STEPS_MS,
    splits(_chart, _axis, from, to, step) {
      const past = (origin() + zoneOffsetMs(origin())) % step;
      const first = Math.ceil((from + past) / step) * step - past;
      const length = Math.floor((to - first) / step) + 1;
      return Array.from({ length }, (_, index) => first + index * step);
    },
    values: (_chart, splits, _axis, _space, step) =>
      splits.map((offset) => tickText(origin() + offset, step)),
  };
}

function tickText(ms: number, step: number): string {
  const decimals = Math.max(Math.ceil(Math.log10(SECOND / step) - 1e-9), 0);
  // Half a last digit makes the cut-off text a rounded one.
  const text = timeText(ms + SECOND / 10 ** decimals / 2, decimals);
  if (step >= DAY) return text.slice(0, 10);
  if (step >= HOUR) return text.slice(5, 16);
  return step >= MINUTE ? text.slice(11, 16) : text.slice(11);
}
