import path from "node:path";
import { z } from "zod";
import { expectation } from "../shape.js";

const MILLISECONDS_PER: Readonly<Record<string, number>> = {
  ms: 1,
  s: 1e3,
  min: 60e3,
  h: 3600e3,
  d: 86400e3,
  w: 7 * 86400e3,
  y: 365 * 86400e3,
};
const BYTES_PER: Readonly<Record<string, number>> = {
  b: 1,
  kb: 1e3,
  mb: 1e6,
  gb: 1e9,
  tb: 1e12,
  kib: 2 ** 10,
  mib: 2 ** 20,
  gib: 2 ** 30,
  tib: 2 ** 40,
};

/** For `.meta()`: a reload refuses a change of this key, or of any key below it. */
export const NEEDS_RESTART = { needsRestart: true };

/** A number with a unit. A bare number other than 0 is refused: `keepSamples: 7` is ambiguous. */
function quantity(factors: Readonly<Record<string, number>>, kind: "duration" | "size") {
  const message = `expected ${expectation({ kind })}`;
  return z
    .union([z.string(), z.literal(0)])
    .transform((given, context) => {
      if (given === 0 || given === "0") return 0;
      const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) *([a-zA-Z]+)$/.exec(given.trim()) ?? [];
      const result = Math.round(Number(amount) * Number(factors[unit.toLowerCase()]));
      if (Number.isSafeInteger(result)) return result;
      context.addIssue({ code: "custom", message });
      return z.NEVER;
    })
    .meta({ kind });
}

/** `7d` as milliseconds. Give its default as text, with `.prefault("7d")`. */
export const duration = quantity(MILLISECONDS_PER, "duration");

/** `200GB` as bytes. Give its default as text, with `.prefault("2GB")`. */
export const size = quantity(BYTES_PER, "size");

// zod has no parse context, and parsing is synchronous, so the folder is set around each parse.
let baseFolder = ".";

export function withBaseFolder<T>(folder: string, parse: () => T): T {
  const outer = baseFolder;
  baseFolder = folder;
  try {
    return parse();
  } finally {
    baseFolder = outer;
  }
}

/** A path relative to the settings file, made absolute. Give its default with `.prefault()`. */
export const filePath = z
  .string()
  .min(1)
  .refine((given) => !given.includes("\0"), "expected a path without a NUL character")
  .transform((given) => path.resolve(baseFolder, given))
  .meta({ kind: "path" });

function lineOfText(longest: number) {
  return z
    .union([z.string(), z.number()], { error: "expected text" })
    .transform((given) => String(given).trim())
    .pipe(
      z
        .string()
        .min(1)
        .max(longest)
        .regex(/^\P{Cc}*$/u, "expected one line of text"),
    )
    .meta({ kind: "text" });
}

/** A short line of the user's own text, such as a signal's name. `name: 101` is text too. */
export const label = lineOfText(128);

/** A longer line of the user's own text, such as a description. */
export const sentence = lineOfText(500);

/** Two different numbers, in either order. */
export const span = z
  .tuple([z.number(), z.number()], { error: "expected two numbers, such as [0, 10]" })
  .refine(([from, to]) => from !== to, "expected two different numbers");

/** Two numbers, the lower first. */
export const risingSpan = span.refine(
  ([low, high]) => low <= high,
  "expected the lower number first",
);

/** Reports a problem from `.superRefine`, at a path below the value being checked. */
export function complain(context: z.RefinementCtx, at: PropertyKey[], message: string): void {
  context.addIssue({ code: "custom", path: at, message });
}

/** Reports each entry of a list whose `key` repeats an earlier entry's. */
export function refuseRepeats<Key extends string>(
  entries: readonly Partial<Record<Key, unknown>>[],
  key: Key,
  context: z.RefinementCtx,
): void {
  const firstWith = new Map<unknown, number>();
  entries.forEach((entry, index) => {
    const repeats = firstWith.get(entry[key]);
    if (repeats !== undefined) {
      const message = `expected each ${key} once; this one is already used`;
      context.addIssue({ code: "custom", path: [index, key], message, params: { repeats } });
    } else if (entry[key] !== undefined) {
      firstWith.set(entry[key], index);
    }
  });
}
