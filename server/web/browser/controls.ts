// Elements bound to one tag. A control shows what the server reads back, never what was asked.
import type { Value } from "../protocol.js";
import { CHOICES } from "./choices.js";
import {
  button,
  checkbox,
  commandButton,
  el,
  field,
  select,
  setFieldText,
  setText,
} from "./dom.js";
import { NO_VALUE, qualityText, rounded, valueText, type Tone } from "./format.js";
import { complain, tell } from "./notice.js";
import type { Naming, Page } from "./page.js";
import { typedNumber, type TypedNumber } from "./typed-number.js";

export function copyButton(page: Page, name: string, text = page.title(name)): HTMLElement {
  const nodeId = `ns=2;s=${page.path(name)}`;
  const copy = () =>
    navigator.clipboard.writeText(nodeId).then(
      () => tell(`Copied ${nodeId}`),
      () => complain(`The browser would not copy ${nodeId}`),
    );
  const element = button(text, copy, `Copy the NodeId of ${page.title(name)}`);
  return Object.assign(element, { className: "tag", title: `Copy ${nodeId}` });
}

/** The lock of the page's card. On the all-cards page, it locks controls that belong to no card. */
export function lockBox(page: Page, ariaLabel?: string): HTMLElement | undefined {
  if (page.description.who.role === "observer") return undefined;
  const text = page.cards.length > 1 ? "Lock resets" : "Lock controls";
  const label = checkbox(text, page.isLocked, (isChecked) => page.setLocked(isChecked));
  const box = label.control as HTMLInputElement;
  box.ariaLabel = ariaLabel ?? null;
  page.watch(() => (box.checked = page.isLocked));
  return label;
}

/** A signal's tag, name and description, as far as it has them. */
export function namingCell({ tag, name, description }: Naming): HTMLElement {
  const parts = [
    tag && el("b", {}, tag),
    name,
    description && el("span", { className: name ? "quiet" : "", title: description }, description),
  ];
  return el("td", "name", ...parts.flatMap((part) => (part ? [part, " "] : [])));
}

interface ReadoutOptions {
  readonly text?: (value: Value) => string;
  readonly tone?: (value: Value) => Tone;
}

export function readout(page: Page, name: string, options: ReadoutOptions = {}): HTMLElement {
  const { text = (value: Value) => valueText(value, page.info(name)), tone = () => "" } = options;
  const element = el("span", "value");
  element.dataset.tag = name;
  page.watch(() => {
    const [value, quality] = page.reading(name);
    setText(element, value === null ? NO_VALUE : text(value));
    element.className = `value ${value === null ? "quiet" : tone(value)}`;
    element.title = quality === 0 ? "" : qualityText(quality);
  });
  return element;
}

function bind<Control extends HTMLElement & { disabled: boolean }>(
  page: Page,
  name: string,
  control: Control,
  draw: (value: Value | null) => void,
): Control {
  control.id ||= `control-${page.path(name)}`;
  page.watch(() => {
    const [value, quality] = page.reading(name);
    control.disabled = !page.mayWrite(name);
    control.title = quality === 0 ? "" : qualityText(quality);
    draw(value);
  });
  return control;
}

interface SwitchOptions {
  readonly states?: readonly [string, string];
  /** Makes it a switch for one bit of a word. */
  readonly bit?: number;
}

export function toggle(
  page: Page,
  name: string,
  label: string,
  { states, bit }: SwitchOptions = {},
): HTMLElement {
  const word = () => Number(page.value(name));
  const isOn = () => ((word() >> (bit ?? 0)) & 1) === 1;
  const flip = () => page.write(name, bit === undefined ? !isOn() : word() ^ (1 << bit));
  const element = commandButton("", flip, label);
  Object.assign(element, { role: "switch", id: `control-${page.path(name)}-${bit ?? ""}` });
  return bind(page, name, element, (value) => {
    element.ariaChecked = String(isOn());
    setText(
      element,
      valueText(value === null ? null : isOn(), states ? { states } : page.info(name)),
    );
    // A bit cannot be flipped in a word that is unknown.
    element.disabled ||= bit !== undefined && value === null;
  });
}

interface ButtonOptions {
  /** Tells it from other buttons with the same text. */
  readonly label?: string;
  /** To be confirmed before anything is written. */
  readonly question?: string;
  readonly isOffered?: () => boolean;
  /** Every click of a quick series counts. */
  readonly isRepeatable?: boolean;
}

export function pushButton(
  page: Page,
  name: string,
  text: string,
  { label, question, isOffered = () => true, isRepeatable }: ButtonOptions = {},
): HTMLElement {
  const press = () => (question === undefined || confirm(question)) && page.write(name, true);
  const element = (isRepeatable ? button : commandButton)(text, press, label);
  return bind(page, name, element, () => (element.disabled ||= !isOffered()));
}

/** A choice is written only on Set, since arrow keys step through the other options. */
export function choiceField(
  page: Page,
  name: keyof typeof CHOICES | `Counter.${number}.Mode`,
  label: string,
  textOf = (_value: string, text: string) => text,
): HTMLElement {
  const choices = Object.entries(CHOICES[name.replace(/\.\d\./, ".n.") as keyof typeof CHOICES]);
  const list = select(
    choices.map(([value, text]) => [value, textOf(value, text)]),
    () => undefined,
  );
  return listField(page, name, label, list);
}

/** The same for a list that the caller fills. The value of each option is a number. */
export function listField(
  page: Page,
  name: string,
  label: string,
  list: HTMLSelectElement,
): HTMLElement {
  return editor(page, name, list, field(label, list), (text) => Number(text));
}

/** With `whenEmpty`, an empty field writes NaN, and that text stands for it. */
export function numberField(
  page: Page,
  name: string,
  label: string,
  { unit, whenEmpty }: { unit?: string; whenEmpty?: string } = {},
): HTMLElement {
  // Not a field of type number, which drops the keys that it does not know: 0,5 would become 05.
  const input = el("input", { className: "numeric", autocomplete: "off", spellcheck: false });
  input.placeholder = whenEmpty ?? NO_VALUE;
  const parse = (text: string) =>
    whenEmpty !== undefined && text.trim() === "" ? null : typedNumber(text, navigator.language);
  const labelled = field(label, input);
  page.watch(() => setText(labelled.lastChild as HTMLElement, unit ?? page.info(name).unit ?? ""));
  return editor(page, name, input, labelled, parse);
}

/** Writes on Enter or Set alone. Escape, or leaving the field, brings back what the card has. */
function editor(
  page: Page,
  name: string,
  control: HTMLInputElement | HTMLSelectElement,
  labelled: HTMLElement,
  parse: (text: string) => TypedNumber | null,
): HTMLElement {
  const set = el("button", { hidden: true }, "Set");
  const form = el("form", { className: "editor", ariaLabel: name }, labelled, set);
  /** What the field stood for when the typing began. */
  let typedFor = "";
  function draw(): void {
    if (control.disabled) set.hidden = true;
    const value = page.value(name);
    const text = typeof value === "number" ? rounded(value, 7) : "";
    if (set.hidden) setFieldText(control, text);
  }
  function endEditing(): void {
    if (document.activeElement === set) control.focus();
    drop();
  }
  function drop(): void {
    set.hidden = true;
    draw();
  }
  function refuse(problem: string): void {
    complain(`Nothing was written to ${page.title(name)}: ${problem}.`);
  }
  /** A refused number stays in the field, to be corrected. So does anything typed since. */
  async function send(value: number | null): Promise<void> {
    const sent = control.value;
    const isWritten = await page.write(name, value);
    const isKept = !isWritten && control instanceof HTMLInputElement;
    if (!isKept && control.value === sent) endEditing();
  }
  control.oninput = () => {
    if (set.hidden) typedFor = meaningOf(page, name);
    set.hidden = false;
  };
  form.onkeydown = ({ key }) => {
    if (key === "Escape") endEditing();
  };
  form.addEventListener("focusout", ({ relatedTarget }) => {
    // Switching to another window does not count as leaving the field.
    if (document.hasFocus() && !form.contains(relatedTarget as Node | null)) drop();
  });
  // Safari does not focus a button, so pressing Set would count as leaving the field.
  set.onmousedown = (event) => event.preventDefault();
  form.onsubmit = (event) => {
    event.preventDefault();
    if (set.hidden) return;
    const [value, meaning] = [parse(control.value), meaningOf(page, name)];
    if (meaning !== typedFor) {
      refuse(`it changed from ${typedFor} to ${meaning} while you typed. Enter the number again`);
      endEditing();
    } else if (value === null || typeof value === "number") void send(value);
    else refuse(value.problem);
  };
  bind(page, name, control, draw);
  return form;
}

/** A reload can give a point another tag or unit, and 5 % must not go out as 5 V. */
function meaningOf(page: Page, name: string): string {
  const { tag, unit } = page.info(name);
  return [tag, unit].filter(Boolean).join(" in ") || "no unit";
}
