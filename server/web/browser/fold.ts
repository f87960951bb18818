import { el, setText } from "./dom.js";
import type { Page } from "./page.js";

/** Kept across views, so that an expanded section stays expanded. */
const unfolded = new Set<string>();

/**
 * A collapsible section. Its content is built, and its values requested, only once it is opened.
 */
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
