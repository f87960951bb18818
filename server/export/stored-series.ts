// What a store holds, for an export that has no running server to ask.
import type { Archive } from "../history/files/archive.js";
import type { SampledInput } from "./selection.js";

/** Of one card, with every multiplexer board that it can drive. */
const MOST_INPUTS = 256;

/** The series that are named by their points' paths. The store's own start with `#`, and formulas' with `=`. */
export function storedSeries({ catalog }: Archive): string[] {
  return catalog
    .series()
    .map(({ name }) => name)
    .filter((name) => !/^[#=]/.test(name));
}

/** Every tag that a signal has, or that stored entries have. */
export function storedTags({ catalog }: Archive): string[] {
  return [...catalog.tagStarts(), ...catalog.series()].flatMap(({ tenure }) => tenure?.tag ?? []);
}

/** The series in which a card's input stores its samples. */
function sampleSeries({ card, input }: SampledInput): string {
  return `${card}.AI.${String(input).padStart(2, "0")}.Sample`;
}

/** The inputs that have stored samples, by series. The settings may no longer have their cards. */
export function storedInputs(series: readonly string[]): Map<string, SampledInput> {
  const stored = new Set(series);
  const inputs = new Map<string, SampledInput>();
  for (const card of new Set(series.map((name) => name.split(".", 1).join()))) {
    for (let input = 0; input < MOST_INPUTS; input++) {
      const name = sampleSeries({ card, input });
      if (stored.has(name)) inputs.set(name, { card, input });
    }
  }
  return inputs;
}
