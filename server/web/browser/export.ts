// The button that saves a file.
import type { ExportRequest } from "../messages/export.js";
import { download } from "./api.js";
import { button, el } from "./dom.js";
import { attempt } from "./notice.js";
import type { Page } from "./page.js";

/** `requestOf` gives undefined while there is nothing to export. `nameOf` gives no extension. */
export function exportButton(
  page: Page,
  text: string,
  requestOf: () => ExportRequest | undefined,
  nameOf: () => string,
): HTMLElement {
  const start = button(text, () => {
    const request = requestOf();
    if (!request) return;
    const given = Object.entries(request).filter(([, value]) => value !== undefined);
    const query = Object.fromEntries(given.map(([key, value]) => [key, String(value)]));
    void attempt(() => download(`${request.kind}.csv`, query, `${nameOf()}.csv`));
  });
  // The view that `requestOf` asks is still being built.
  queueMicrotask(() => page.watch(() => (start.disabled = requestOf() === undefined)));
  return el("div", "export", start);
}
