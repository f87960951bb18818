// The bar above every view: the card, the menu and the account.
import type { Snapshot } from "../protocol.js";
import { el, select, setText } from "./dom.js";
import { severityTone } from "./format.js";
import type { Page } from "./page.js";
import { addressWith } from "./place.js";
import type { View } from "./views/index.js";

/** The menu always opens the list of alarms or batches, whatever those views showed last. */
const FRESH_START: Record<string, Record<string, undefined>> = {
  alarms: { tab: undefined },
  batches: { batch: undefined },
};

export function identity({ description: { cards }, card, cards: shown }: Page): HTMLElement {
  const isOfAll = shown.length > 1;
  const placeOf = (name: string) => (name ? { card: name } : { card: undefined, view: "overview" });
  const list = select(
    [["", "All cards"], ...cards.map(({ name }) => [name, name] as const)],
    (name) => (location.hash = addressWith({ ...placeOf(name), capture: undefined })),
  );
  Object.assign(list, { value: isOfAll ? "" : card.name, ariaLabel: "Card" });
  return el(
    "div",
    "identity",
    cards.length > 1 ? list : el("h1", {}, card.name),
    !isOfAll && el("span", "quiet", card.model),
    !isOfAll && card.isSimulated && el("span", "badge", "Simulated"),
  );
}

export function navigation(page: Page, offered: readonly View[], current: View): HTMLElement {
  const links = offered.map((view) => {
    const name = view.title.toLowerCase();
    const anchor = el("a", { id: `view-${name}`, href: `#view=${name}` }, view.title);
    if (view === current) anchor.ariaCurrent = "page";
    // The rest of the address changes as the view is used.
    const address = () => addressWith({ view: name, ...FRESH_START[name] });
    page.watch(() => (anchor.href = address()));
    anchor.onclick = () => void (anchor.href = address());
    if (name === "alarms") {
      const count = anchor.appendChild(el("span"));
      page.watch(() => drawAlarmCount(count, page.snapshot));
    }
    return anchor;
  });
  return el("nav", {}, ...links);
}

function drawAlarmCount(count: HTMLElement, snapshot: Snapshot): void {
  const alarms = snapshot.alarms.filter(({ isShelved }) => !isShelved);
  const isNew = alarms.some(({ isAcknowledged }) => !isAcknowledged);
  setText(count, alarms.length > 0 ? String(alarms.length) : "");
  count.className = `count ${severityTone(alarms[0]?.severity ?? 0)} ${isNew ? "filled" : ""}`;
}
