// The rate at which a recording was made, from its column of times or from what it states.
import { FileError, quoted } from "../problem.js";
import type { Column } from "./columns.js";
import type { Layout } from "./layout.js";
import { secondsIn, unitInHeading } from "./units.js";

const DAY_SECONDS = 86_400;
/** How far one step may differ from the mean. Rounding stays within it, and a missing row does not. */
const STEP_TOLERANCE = 0.25;
const CLOCK = /(?:^|[\sT])(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]m)?(?:Z|[-+][\d:]+)?$/i;
const INTERVAL_NAME = /^(sampl(e|ing) ?(interval|period)|increment|tinc)\b/i;
const RATE_NAME = /^sampl(e|ing) ?(rate|frequency)\b/i;
const HERTZ: Readonly<Record<string, number>> = { "": 1, k: 1e3, K: 1e3, M: 1e6, G: 1e9 };

function numberIn({ readNumber }: Layout, cell: string): number {
  const value = readNumber(cell);
  return typeof value === "number" ? value : NaN;
}

/** The date is not read, since 01/02 is another day in another country. */
function secondsOfDay(cell: string): number {
  const match = CLOCK.exec(cell);
  // By itself, 12:30 may be hours and minutes, or minutes and seconds.
  if (!match || (match.index === 0 && match[3] === undefined)) return NaN;
  const [, hours, minutes, seconds = "0", half] = match;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return (hour * 60 + Number(minutes)) * 60 + Number(seconds.replace(",", "."));
}

/** The seconds from each row to the next. Undefined if the column does not tell them. */
function stepsIn(layout: Layout, { index, unit }: Column): number[] | undefined {
  const cells = layout.rows.map((row) => row.cells[index] ?? "");
  const isClock = !Number.isNaN(secondsOfDay(cells[0] ?? ""));
  const size = secondsIn(unit) ?? NaN;
  const times = cells.map((cell) => (isClock ? secondsOfDay(cell) : numberIn(layout, cell) * size));
  if (times.length < 2 || Number.isNaN(times[0])) return undefined;
  const steps = times.slice(1).map((time, at) => time - (times[at] ?? NaN));
  return isClock ? steps.map((step) => (step < 0 ? step + DAY_SECONDS : step)) : steps;
}

/** The names and values of the preamble, and those that Rigol puts in its header. */
function* statements({ preamble, header, units }: Layout): Generator<[string, string]> {
  for (const [name = "", ...values] of preamble) yield [name, values.slice(0, 2).join(" ")];
  for (const [at, cell] of header?.cells.entries() ?? []) {
    const [name = "", value = units?.cells[at] ?? ""] = cell.split(/\s*=\s*/);
    yield [name, value];
  }
}

function statedRate(layout: Layout): number | undefined {
  for (const [name, value] of statements(layout)) {
    const [, digits = "", own] =
      /^(?:\w+:)?([-+\d.,]+(?:e[-+]?\d+)?)\s*([\p{L}/]*)/iu.exec(value) ?? [];
    const [amount, unit] = [numberIn(layout, digits), own || unitInHeading(name)];
    // Oscilloscopes write seconds, with an exponent and no unit. A logger's bare 100 may be ms.
    const seconds = unit === "" && /e/i.test(digits) ? 1 : secondsIn(unit);
    const hertz = HERTZ[/^(.?)(?:Hz|Sa?\/s)$/i.exec(unit)?.[1] ?? "none"];
    if (amount > 0 && seconds && INTERVAL_NAME.test(name)) return 1 / (amount * seconds);
    if (amount > 0 && hertz && RATE_NAME.test(name)) return amount * hertz;
  }
  return undefined;
}

function rateOfSteps(layout: Layout, steps: number[]): number {
  const mean = steps.reduce((sum, step) => sum + step) / steps.length;
  const isEven = (usual: number) => (step: number) =>
    Math.abs(step - usual) < usual * STEP_TOLERANCE;
  if (steps.every(isEven(mean))) return 1 / mean;
  // Times with too few digits are uneven, but the whole span can still confirm the stated rate.
  const stated = statedRate(layout);
  if (stated && Math.abs(stated * mean - 1) * steps.length < 0.5) return stated;
  const median = steps.toSorted((a, b) => a - b)[steps.length >> 1] ?? NaN;
  const odd = steps.findIndex((step) => !isEven(median)(step));
  const message = "the times are not evenly spaced; give rateHz to replay the rows evenly";
  throw new FileError({ file: layout.file, line: layout.rows[odd + 1]?.line, message });
}

/** Rows per second. Throws a FileError if the file does not tell it beyond doubt. */
export function rateOf(layout: Layout, columns: readonly Column[]): number {
  const times = columns.filter(({ holds }) => holds === "time");
  const steps = times.map((column) => stepsIn(layout, column)).find(Boolean);
  const rate = steps ? rateOfSteps(layout, steps) : statedRate(layout);
  // Sums of decimal fractions leave 999.9999999.
  if (rate !== undefined) return Number(rate.toPrecision(9));
  const unitless = times.find(({ unit }) => secondsIn(unit) === undefined);
  const message = unitless
    ? `the unit of the column ${quoted(unitless.heading)} is not known; give rateHz, or a heading such as "Time (s)"`
    : "the file does not state its sample rate; give rateHz";
  throw new FileError({ file: layout.file, line: layout.header?.line, message });
}
