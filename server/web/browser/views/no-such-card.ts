import type { CardInfo } from "../../protocol.js";
import { el, panel } from "../dom.js";
import { addressWith } from "../place.js";

/** A bookmark may name a card that has been renamed. Another card's switches must not stand in. */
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
