// The grid and the labels of a logarithmic frequency axis.
import { numbersBelow, rounded } from "../format.js";

/**
 * 1 to 9 times each power of ten. uPlot's own ticks count on from the start of the axis, so from
 * 9.9997 Hz they are 11, 22 and 33 Hz.
 */
export function frequencyTicks(from: number, to: number): number[] {
  const first = Math.floor(Math.log10(from));
  const decades = numbersBelow(Math.floor(Math.log10(to)) - first + 1);
  return decades
    .flatMap((decade) => numbersBelow(9).map((at) => Number(`${at + 1}e${first + decade}`)))
    .filter((hertz) => hertz >= from && hertz <= to);
}

/** Labels each power of ten. An axis with fewer than two of them also gets its 2s and 5s. */
export function frequencyLabels(ticks: readonly number[]): string[] {
  const digitOf = (hertz: number) => hertz.toExponential().charAt(0);
  const labelled = ticks.filter((hertz) => digitOf(hertz) === "1").length < 2 ? "125" : "1";
  return ticks.map((hertz) => {
    if (!labelled.includes(digitOf(hertz))) return "";
    return hertz < 1000 ? `${rounded(hertz)} Hz` : `${rounded(hertz / 1000)} kHz`;
  });
}
