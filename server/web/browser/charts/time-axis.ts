// An axis of local time from microseconds to years. uPlot's own ends at the millisecond.
import { timeText, twoDigits, zoneOffsetMs } from "../format.js";
import type { Span } from "./plot.js";
import type uPlot from "../uplot.js";

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
/** These two only stand for a step of the calendar. */
const [MONTH, YEAR] = [30 * DAY, 360 * DAY];
const STEPS_MS = [
  ...[0.01, 0.1, 1, 10, 100].flatMap((unit) => [unit, 2 * unit, 5 * unit]),
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14].map((count) => count * DAY),
  ...[1, 3, 6].map((count) => count * MONTH),
  ...[1, 2, 5, 10, 20].map((count) => count * YEAR),
];
/** Days are counted from this Monday (5 January 1970), so that weeks begin on a Monday. */
const A_MONDAY = 4;

export interface Tick {
  /** From the start of the span. */
  readonly offset: number;
  readonly text: string;
}

/** The chart's x counts milliseconds from `origin`. */
export function timeAxis(origin: () => number): uPlot.Axis {
  let ticks: Tick[] = [];
  return {
    // A phone has room for three times of day, or for two dates or times with fractions of a second.
    space: (_chart, _axis, _from, to, width) =>
      Math.min(120, width / (to > MINUTE && to < 2 * DAY ? 3.05 : 2.4)),
    incrs: STEPS_MS,
    splits(_chart, _axis, _from, to, step) {
      ticks = ticksEvery(step, origin(), to);
      return ticks.map(({ offset }) => offset);
    },
    values: () => ticks.map(({ text }) => text),
  };
}

/** At most about `count` of them. */
export function timeTicks([from, to]: Span, count: number): Tick[] {
  const step = STEPS_MS.find((each) => each * count >= to - from) ?? 20 * YEAR;
  return ticksEvery(step, from, to - from);
}

/** Such as `UTC+02:00`. */
export function zoneText(ms: number): string {
  const minutes = Math.round(zoneOffsetMs(ms) / MINUTE);
  const [sign, size] = [minutes < 0 ? "-" : "+", Math.abs(minutes)];
  return `UTC${sign}${twoDigits(Math.floor(size / 60))}:${twoDigits(size % 60)}`;
}

/** Whether a local time comes twice, as when summer time ends. */
export function isAmbiguous(ms: number): boolean {
  const shift = zoneOffsetMs(ms - 2 * HOUR) - zoneOffsetMs(ms + 2 * HOUR);
  return shift > 0 && zoneOffsetMs(ms - shift) !== zoneOffsetMs(ms + shift);
}

/** Local time, with its zone where that tells two moments apart. */
export function momentText(ms: number, decimals = 0): string {
  return `${timeText(ms, decimals)}${isAmbiguous(ms) ? ` ${zoneText(ms)}` : ""}`;
}

function ticksEvery(step: number, origin: number, length: number): Tick[] {
  const offsets =
    step <= HOUR
      ? evenOffsets(step, origin, length)
      : calendarTimes(step, origin, origin + length).map((time) => time - origin);
  return offsets
    .filter((offset) => offset >= 0 && offset <= length)
    .map((offset) => ({ offset, text: tickText(origin + offset, step) }));
}

function evenOffsets(step: number, origin: number, length: number): number[] {
  const first = (step - ((origin + zoneOffsetMs(origin)) % step)) % step;
  const count = Math.max(Math.floor((length - first) / step) + 1, 0);
  return Array.from({ length: count }, (_, index) => first + index * step);
}

/** Days and months differ in length, so longer steps are taken on the calendar. */
function calendarTimes(step: number, from: number, to: number): number[] {
  const start = new Date(from);
  const [year, month, day] = [start.getFullYear(), start.getMonth(), start.getDate()];
  function dateAt(index: number): Date {
    if (step < DAY) return new Date(year, month, day, (index * step) / HOUR);
    const [days, months] = [step / DAY, step / MONTH];
    if (step >= MONTH)
      return new Date(year, month - ((12 * year + month) % months) + index * months);
    const past = (Date.UTC(year, month, day) / DAY - A_MONDAY) % days;
    return new Date(year, month, day - past + index * days);
  }
  const times: number[] = [];
  for (let index = 0; dateAt(index).getTime() <= to; index++) times.push(dateAt(index).getTime());
  return times;
}

function tickText(ms: number, step: number): string {
  const decimals = Math.max(Math.ceil(Math.log10(SECOND / step) - 1e-9), 0);
  // Adding half of the last digit turns the truncation into rounding.
  const text = timeText(ms + SECOND / 10 ** decimals / 2, decimals);
  if (step >= MONTH) return text.slice(0, step >= YEAR ? 4 : 7);
  if (step >= DAY) return text.slice(0, 10);
  const zone = isAmbiguous(ms) ? `\n${zoneText(ms)}` : "";
  if (step >= MINUTE && text.endsWith("00:00:00")) return text.slice(0, 10) + zone;
  return (step >= MINUTE ? text.slice(11, 16) : text.slice(11)) + zone;
}
