import { LIMIT_NAMES, type LimitName, type Limits } from "../config/schema/alarms.js";

const WORDS: Record<LimitName, string> = {
  lowLow: "low low",
  low: "low",
  high: "high",
  highHigh: "high high",
};

/** The message that refuses a written limit beyond its neighbour. It gives the allowed range. */
export function limitOutOfOrder(
  limits: Limits,
  name: LimitName,
  deadband: number,
  unit = "",
): string {
  const given = LIMIT_NAMES.filter((each) => limits[each] !== undefined);
  const at = given.indexOf(name);
  function bound(other: LimitName | undefined, side: "above" | "below"): string | undefined {
    if (!other) return undefined;
    // The deadband lies between the low limits and the high ones.
    const gap = other.startsWith("low") === name.startsWith("low") ? 0 : deadband;
    const value = Number(limits[other]) + (side === "above" ? gap : -gap);
    const amount = `${Number(value.toPrecision(12))} ${unit}`.trim();
    const margin = gap > 0 ? ` ${side === "above" ? "plus" : "minus"} the deadband` : "";
    return `${side} ${amount} (the ${WORDS[other]} limit${margin})`;
  }
  const bounds = [bound(given[at - 1], "above"), bound(given[at + 1], "below")];
  const range = bounds.filter(Boolean).join(" and ");
  return `The ${WORDS[name]} limit must be ${range}; got ${String(limits[name])}.`;
}
