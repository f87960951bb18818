import type { CardInfo } from "../../protocol.js";
import { el, panel } from "../dom.js";
import { addressWith } from "../place.js";

/** A bookmark may name a renamed card. Showing another card's switches instead would be unsafe. */
export function noSuchCardView(wanted: string, cards: readonly CardInfo[]): HTMLElement {
  const links = cards.map(({ name }) =>
    el("a", { href: addressWith({ card: name, capture: undefined }) }, name),
  );
  return el(
    "div",
    "login",
    panel(
      "No such card",
      el("p", "name", `The address names the card ${wanted}, which this server does not have.`),
      el("p", "toolbar", "It has:", ...links),
    ),
  );
}
