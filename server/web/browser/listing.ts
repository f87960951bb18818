// A table that follows a list. No row moves under the pointer, so a press hits the row that was seen.
import { el, keepingFocus, putInOrder, row, table } from "./dom.js";

/** A finger leaves the table between the two taps of a double tap. */
const AFTER_TOUCH_MS = 1500;
/** A mouse that was left over the table must not freeze it for ever. */
const AT_REST_MS = 60_000;

export interface Listing<Item> {
  readonly element: HTMLElement;
  readonly draw: (items: readonly Item[]) => void;
}

interface DrawnRow {
  readonly json: string;
  readonly element: HTMLElement;
}

/** A row is rebuilt only when its item differs. Rows stay in place only if there is a `keyOf`. */
export function listing<Item>(
  headings: string[],
  whenEmpty: string,
  rowOf: (item: Item) => HTMLElement,
  keyOf?: (item: Item) => string | number,
  className = "",
): Listing<Item> {
  const body = el("tbody");
  const element = table(headings, body, className);
  const none = row(el("td", { colSpan: headings.length, className: "quiet" }, whenEmpty));
  const rows = new Map<string | number, DrawnRow>();
  let latest: readonly Item[] | undefined;
  const isHeld = keyOf ? holdUnderPointer(element, () => latest && draw(latest)) : () => false;

  function drawRow(key: string | number, item: Item): HTMLElement {
    const [json, old] = [JSON.stringify(item), rows.get(key)];
    if (old?.json === json) return old.element;
    const drawn = labelled(rowOf(item), headings);
    if (old && isHeld()) drawn.style.height = `${old.element.getBoundingClientRect().height}px`;
    old?.element.replaceWith(drawn);
    rows.set(key, { json, element: drawn });
    return drawn;
  }

  function arrange(items: readonly Item[]): void {
    const wanted = new Set(items.map((item, index) => drawRow(keyOf?.(item) ?? index, item)));
    for (const [key, { element: drawn }] of rows) {
      drawn.classList.toggle("gone", (drawn.inert = !wanted.has(drawn)));
      if (isHeld()) continue;
      drawn.style.height = "";
      if (!wanted.has(drawn)) rows.delete(key);
    }
    if (!isHeld() || rows.size === 0) {
      putInOrder(body, rows.size > 0 ? [...wanted] : [none]);
      return;
    }
    none.remove();
    body.append(...[...wanted].filter(({ parentNode }) => parentNode === null));
  }

  function draw(items: readonly Item[]): void {
    latest = items;
    keepingFocus(() => arrange(items));
  }
  return { element, draw };
}

/** At a phone's width the headings are hidden, and a cell can show its own. */
function labelled(drawn: HTMLElement, headings: readonly string[]): HTMLElement {
  [...drawn.children].forEach((cell, column) =>
    cell.setAttribute("data-label", headings[column] ?? ""),
  );
  return drawn;
}

/** Returns a function that says whether the pointer is freezing the table and its column widths. */
function holdUnderPointer(element: HTMLElement, onRelease: () => void): () => boolean {
  let isHeld = false;
  let timer: number | undefined;
  function setHeld(isNowHeld: boolean): void {
    if (isNowHeld === isHeld) return;
    isHeld = isNowHeld;
    const headings = [...element.querySelectorAll("th")];
    const widths = headings.map((heading) => heading.getBoundingClientRect().width);
    headings.forEach(({ style }, column) => (style.width = isHeld ? `${widths[column]}px` : ""));
    element.querySelector("table")?.classList.toggle("held", isHeld);
    if (!isHeld) onRelease();
  }
  function holdFor(milliseconds: number): void {
    clearTimeout(timer);
    // An empty table has no row to keep in place, and its columns have not found their widths.
    setHeld(milliseconds > 0 && element.querySelector("td[data-label]") !== null);
    timer = setTimeout(() => setHeld(false), milliseconds);
  }
  element.onpointerenter =
    element.onpointermove =
    element.onpointerdown =
      () => holdFor(AT_REST_MS);
  element.onpointerleave = ({ pointerType }) =>
    holdFor(pointerType === "mouse" ? 0 : AFTER_TOUCH_MS);
  return () => isHeld;
}
