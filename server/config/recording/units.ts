// The units that instruments write in a heading, or in a row below it.
const PREFIXES: Readonly<Record<string, number>> = {
  ...{ "": 1, k: 1e3, kilo: 1e3, m: 1e-3, milli: 1e-3 },
  ...{ u: 1e-6, µ: 1e-6, μ: 1e-6, micro: 1e-6, n: 1e-9, nano: 1e-9, p: 1e-12 },
};

function sizeOf(unit: string, form: RegExp): number | undefined {
  const prefix = form.exec(unit.toLowerCase())?.[1];
  return prefix !== undefined && Object.hasOwn(PREFIXES, prefix) ? PREFIXES[prefix] : undefined;
}

/** How many volts one of this unit is. Undefined if it is not a unit of voltage. */
export function voltsIn(unit: string): number | undefined {
  return sizeOf(unit, /^(.*?)(?:v ?(?:dc)?|volts?)$/);
}

/** How many seconds one of this unit is. Undefined if it is not a unit of time. */
export function secondsIn(unit: string): number | undefined {
  if (/^min(ute)?s?$/i.test(unit)) return 60;
  if (/^(h|hrs?|hours?)$/i.test(unit)) return 3600;
  return sizeOf(unit, /^(.*?)(?:s|secs?|seconds?)$/);
}

export function withoutBrackets(cell: string): string {
  return cell.replace(/^[([]\s*(.*?)\s*[)\]]$/, "$1");
}

/** `CH1 (mV)`, `U/mV`, `time_ms`, `CH1V` and `Seconds` all name one. Empty if there is none. */
export function unitInHeading(heading: string): string {
  const isKnown = (word: string) => (voltsIn(word) ?? secondsIn(word)) !== undefined;
  const bracketed = [...heading.matchAll(/[([]\s*([^()[\]]*?)\s*[)\]]/g)].map(
    ([, unit = ""]) => unit,
  );
  // Without brackets, MV and PV are a controller's values, and US or H may be any name.
  const words = heading.split(/[^\p{L}]+/u).filter((word) => !/^([MPNU][VS]|H|pv)$/.test(word));
  return bracketed.find(isKnown) ?? words.findLast(isKnown) ?? bracketed.at(-1) ?? "";
}
