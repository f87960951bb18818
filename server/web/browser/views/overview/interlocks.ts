// The overview's list of interlocks, and its mark on the outputs that they hold.
import { copyButton, pushButton } from "../../controls.js";
import { el, panel, setText } from "../../dom.js";
import { valueText } from "../../format.js";
import type { Page } from "../../page.js";

export function isInterlock(page: Page, name: string): boolean {
  return page.has(`${name}.Cause`);
}

export function interlocksPanel(page: Page, names: string[]): HTMLElement {
  const items = names.map((name) => interlockItem(page, name));
  return panel("Interlocks", el("ul", "interlocks", ...items));
}

/** Never for old values, or for a user whose reset would be refused. */
function isReadyToReset(page: Page, name: string): boolean {
  const mayReset = page.info(`${name}.Reset`).mayWrite === true && !page.isStale;
  return mayReset && page.snapshot.readyToReset.includes(page.path(name));
}

function interlockItem(page: Page, name: string): HTMLElement {
  const [state, ready, text] = [el("span"), el("b"), el("span")];
  const words = el("span", "name", ready, text);
  const isTripped = () => page.value(name) === true;
  const { name: label, description } = page.naming(name);
  page.watch(() => {
    const value = page.value(name);
    // An interlock has no value until its first evaluation, and forces its outputs until then.
    setText(state, value === null ? "Starting" : valueText(value, page.info(name)));
    state.className = `value ${isTripped() ? "bad" : "quiet"}`;
    const detail = isTripped() ? `Cause: ${String(page.value(`${name}.Cause`))}` : description;
    words.title = [label, detail].filter(Boolean).join(" · ");
    setText(text, words.title);
    setText(ready, isReadyToReset(page, name) ? "Ready to reset · " : "");
  });
  const reset = pushButton(page, `${name}.Reset`, "Reset", {
    label: `Reset ${page.title(name)}`,
    isOffered: isTripped,
  });
  return el("li", {}, copyButton(page, name), state, words, reset);
}

/** Empty while no interlock holds the output. */
export function heldMark(page: Page, output: string): HTMLElement {
  const mark = el("span", "held-by bad");
  page.watch(() => {
    const tags = page.snapshot.heldBy[page.path(output)];
    setText(mark, (mark.title = tags ? `Held by ${tags.join(", ")}` : ""));
  });
  return mark;
}
