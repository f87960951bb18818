// The analog inputs as the scope offers and names them.
import { namesOf, twoDigits } from "../../format.js";
import type { Offer } from "../../charts/lanes.js";
import type { Page } from "../../page.js";

export function inputName(input: number): string {
  return `AI.${twoDigits(input)}`;
}

export function inputNumber(name: string): number {
  return Number(name.slice("AI.".length));
}

/** Those with a tag or a name come first, and those that are not even converted last. */
export function inputOffers(page: Page): Offer[] {
  const last = Number(page.value("Acquisition.LastInput") ?? Infinity);
  const first = page.value("Acquisition.AutoScan") === false ? last : 0;
  const names = namesOf("AI", page.card.inputCount);
  const named = names.filter((name) => page.label(name) !== "");
  const others = names.filter((name) => !named.includes(name));
  const isScanned = (name: string) => inputNumber(name) >= first && inputNumber(name) <= last;
  return [
    { heading: "", names: named },
    { heading: named.length > 0 ? "Without a name" : "", names: others.filter(isScanned) },
    { heading: "Unused", names: others.filter((name) => !isScanned(name)) },
  ].filter((offer) => offer.names.length > 0);
}
