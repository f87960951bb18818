// Every operator and function that a formula can use. Booleans are 0 and 1 while they are computed.

export type ValueType = "number" | "boolean";

/** Works on the present values of its arguments. NaN and the infinities mean that there is no result. */
export interface Operation {
  /** `alike`: two numbers or two Booleans. */
  readonly takes: ValueType | "alike";
  readonly count: readonly [least: number, most: number];
  readonly gives: ValueType;
  compute(...args: number[]): number;
}

type Compute = Operation["compute"];

function arithmetic(compute: Compute, least = compute.length, most = least): Operation {
  return { takes: "number", count: [least, most], gives: "number", compute };
}

function test(takes: Operation["takes"], holds: (a: number, b: number) => boolean): Operation {
  const count = [holds.length, holds.length] as const;
  return { takes, count, gives: "boolean", compute: (a = 0, b = 0) => Number(holds(a, b)) };
}

/** Halves go away from zero, as in a spreadsheet. */
function round(value: number, decimals = 0): number {
  const factor = 10 ** Math.trunc(decimals);
  return (Math.sign(value) * Math.round(Math.abs(value) * factor)) / factor;
}

export const OPERATIONS = {
  "+": arithmetic((a, b) => a + b),
  "-": arithmetic((a, b) => a - b),
  "*": arithmetic((a, b) => a * b),
  "/": arithmetic((a, b) => a / b),
  "^": arithmetic((a, b) => a ** b),
  "<": test("number", (a, b) => a < b),
  "<=": test("number", (a, b) => a <= b),
  ">": test("number", (a, b) => a > b),
  ">=": test("number", (a, b) => a >= b),
  "==": test("alike", (a, b) => a === b),
  "!=": test("alike", (a, b) => a !== b),
  and: test("boolean", (a, b) => a === 1 && b === 1),
  or: test("boolean", (a, b) => a === 1 || b === 1),
  not: test("boolean", (a) => a === 0),
  min: arithmetic(Math.min, 2, Infinity),
  max: arithmetic(Math.max, 2, Infinity),
  mean: arithmetic((...all) => all.reduce((sum, each) => sum + each) / all.length, 2, Infinity),
  abs: arithmetic(Math.abs),
  sqrt: arithmetic(Math.sqrt),
  exp: arithmetic(Math.exp),
  ln: arithmetic(Math.log),
  log10: arithmetic(Math.log10),
  round: arithmetic(round, 1, 2),
} satisfies Record<string, Operation>;
export type OperationName = keyof typeof OPERATIONS;

/** They work on live values over a time, which is their second argument. */
export const FILTERS = ["lowpass", "average", "median", "rate"] as const;
export type FilterName = (typeof FILTERS)[number];
export const LONGEST_FILTER_SECONDS = 86_400;
/** After five time constants, less than 1 % of a step is left. */
const SETTLING_TIME_CONSTANTS = 5;

export function settlingSeconds(name: FilterName, seconds: number): number {
  return name === "lowpass" ? SETTLING_TIME_CONSTANTS * seconds : seconds;
}

/** They work on every sample of analog inputs, over a window. */
export const MEASURES = [
  ...(["rms", "acRms", "peak", "peakToPeak", "crest", "frequency", "thd"] as const),
  ...(["band", "velocity", "power"] as const),
];
export type MeasureName = (typeof MEASURES)[number];
/** These rely on evenly spaced samples, which only the pacer is sure to give. */
export const SPECTRAL: readonly MeasureName[] = ["frequency", "thd", "band", "velocity"];
/** How many samples of one input a window may hold. */
export const WINDOW_SAMPLES = { least: 2, most: 500_000 };
/** The band of ISO 20816, for machines that turn at 600 r/min or more. */
export const VELOCITY_BAND_HZ = [10, 1000] as const;
/** The units of acceleration that `velocity` takes, in mm/s². */
export const ACCELERATIONS: ReadonlyMap<string, number> = new Map([
  ["m/s²", 1000],
  ["gn", 9806.65],
]);

export const FUNCTION_NAMES: readonly string[] = [
  ...Object.keys(OPERATIONS).filter((name) => /^(?!and|or|not)\w/.test(name)),
  ...["if", "total", ...FILTERS, ...MEASURES],
];
