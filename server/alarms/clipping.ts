import { isBad, isGood, Quality } from "../common/quality.js";
import type { Converter } from "../signals/conversion.js";

/** The converter is at an end of its range, so the signal may be anywhere beyond `end`. */
export interface Clipping {
  readonly side: "low" | "high";
  readonly end: number;
}

/** Whether the signal may be on either side of that limit. */
export function hides(clipping: Clipping | undefined, limit: number): boolean {
  if (!clipping) return false;
  return clipping.side === "high" ? limit >= clipping.end : limit <= clipping.end;
}

/** A formula's Uncertain result may be too high or too low. It can raise an alarm, not clear it. */
export function isDoubtful(quality: Quality): boolean {
  return !isGood(quality) && !isBad(quality) && quality !== Quality.lastUsable;
}

export function clippingOf(converter: Converter, quality: Quality): Clipping | undefined {
  if (quality !== Quality.clippedLow && quality !== Quality.clippedHigh) return undefined;
  const topCode = 2 ** (converter.conversion.bits - 1) - 1;
  // On a falling scale, the top code is the low end.
  const code = converter.quality(topCode) === quality ? topCode : -topCode - 1;
  return { side: quality === Quality.clippedLow ? "low" : "high", end: converter.value(code) };
}
