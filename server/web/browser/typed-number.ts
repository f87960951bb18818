import { numberReader } from "../../common/numbers.js";

export type TypedNumber = number | { readonly problem: string };

/**
 * Reads a number with either decimal mark. The page itself shows decimal points, so `1,000` is
 * always ambiguous. `1.000` is ambiguous for a user whose language has a decimal comma.
 */
export function typedNumber(typed: string, language: string): TypedNumber {
  const text = typed.trim();
  const read = numberReader(() => [], writesDecimalPoint(language) ? "." : undefined)(text);
  if (typeof read !== "number") return { problem: read.ambiguity };
  if (Number.isFinite(read)) return read;
  return { problem: `got "${text}"; expected a number such as 2.5 or 2,5, without its unit` };
}

function writesDecimalPoint(language: string): boolean {
  try {
    return (0.5).toLocaleString(language).includes(".");
  } catch {
    // Some browsers report a language tag that they cannot use themselves, such as en-US@posix.
    return false;
  }
}
