// Elements are built from nodes and text, never from markup, so a user's name stays text.
export type Child = Node | string | false | undefined;
type Tags = HTMLElementTagNameMap;

export function el<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Tags[Tag]> | string = {},
  ...children: Child[]
): Tags[Tag] {
  const element = document.createElement(tag);
  Object.assign(element, typeof properties === "string" ? { className: properties } : properties);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

/** Leaves equal text alone, so that it can be selected while values keep coming. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** Selected text stays selected, or what is typed to replace it would be added to it. */
export function setFieldText(control: HTMLInputElement | HTMLSelectElement, text: string): void {
  if (control.value === text) return;
  const isSelected =
    control instanceof HTMLInputElement &&
    control === document.activeElement &&
    (control.selectionStart !== control.selectionEnd || control.value === "");
  control.value = text;
  if (isSelected) control.select();
}

export function button(
  text: string,
  onclick: () => unknown,
  ariaLabel?: string,
): HTMLButtonElement {
  return el("button", { type: "button", onclick, ariaLabel: ariaLabel ?? null }, text);
}

/**
 * A button that acts on the plant, once for a double-click or a key that is held down. The second
 * click would undo the first, or hit a button that has just taken another's place.
 */
export function commandButton(
  text: string,
  act: () => unknown,
  ariaLabel?: string,
): HTMLButtonElement {
  const element = button(text, act, ariaLabel);
  element.onclick = ({ detail }) => {
    if (detail <= 1) act();
  };
  element.onkeydown = (event) => {
    if (event.repeat && event.key === "Enter") event.preventDefault();
  };
  return element;
}

export function panel(title: string, ...children: Child[]): HTMLElement {
  return el("section", { className: "panel", ariaLabel: title }, el("h2", {}, title), ...children);
}

export function field(label: string, control: Child, unit?: string): HTMLElement {
  // A click on a label would press its button, so a switch gets no label element.
  const isEntry = control instanceof HTMLInputElement || control instanceof HTMLSelectElement;
  const parts = [el("span", {}, label), control, el("span", "unit", unit)];
  return el(isEntry ? "label" : "div", "field", ...parts);
}

export function select(
  options: readonly (readonly [value: string | number, text: string])[],
  onChoice: (value: string) => unknown,
): HTMLSelectElement {
  const list = el("select", {}, ...options.map(([value, text]) => new Option(text, String(value))));
  list.onchange = () => onChoice(list.value);
  return list;
}

export function checkbox(
  text: string,
  checked: boolean,
  onToggle: (isChecked: boolean) => unknown,
): HTMLLabelElement {
  const box = el("input", { type: "checkbox", checked, onchange: () => onToggle(box.checked) });
  return el("label", "check", box, text);
}

export function row(...cells: Child[]): HTMLTableRowElement {
  const asCell = (cell: Child) =>
    cell instanceof HTMLTableCellElement ? cell : el("td", {}, cell);
  return el("tr", {}, ...cells.map(asCell));
}

export function table(headings: string[], body: HTMLElement, className = ""): HTMLElement {
  const head = el("tr", {}, ...headings.map((text) => el("th", { scope: "col" }, text)));
  return el("div", "scroll", el("table", className, el("thead", {}, head), body));
}

/** Gives the focus back to the element with the same id, once `rebuild` has replaced it. */
export function keepingFocus(rebuild: () => void): void {
  const id = document.activeElement?.id;
  rebuild();
  if (id) document.getElementById(id)?.focus({ preventScroll: true });
}

/** Touches only the rows that are out of place, so that selected text stays selected. */
export function putInOrder(body: HTMLElement, wanted: readonly HTMLElement[]): void {
  const kept = new Set<Element>(wanted);
  for (const child of [...body.children]) if (!kept.has(child)) child.remove();
  let next = body.firstElementChild;
  for (const each of wanted) {
    if (each === next) next = each.nextElementSibling;
    else body.insertBefore(each, next);
  }
}
