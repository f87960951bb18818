import { el, setText } from "./dom.js";
import type { Page } from "./page.js";

/** Outlasts a view, so that what was unfolded stays so. */
const unfolded = new Set<string>();

/** Something that is one press away. It is built, and its values are asked for, only once opened. */
export function fold(
  page: Page,
  name: string,
  textOf: () => string,
  build: () => HTMLElement,
): HTMLElement {
  const id = `fold-${page.path(name)}`;
  const summary = el("summary", { id });
  const details = el("details", { className: "fold", open: unfolded.has(id) }, summary);
  function follow(): void {
    unfolded[details.open ? "add" : "delete"](id);
    if (details.open && details.childElementCount === 1) details.append(build());
  }
  details.ontoggle = follow;
  follow();
  page.watch(() => setText(summary, textOf()));
  return details;
}
