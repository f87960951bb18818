// The signals chosen for a view, each in a lane of its own since their units differ.
import { button, el, setText } from "../dom.js";
import type { Page } from "../page.js";
import { parameter, visit } from "../place.js";
import type { Span } from "./plot.js";

const MOST_LANES = 4;

export interface Lane {
  readonly summary: HTMLElement;
  readonly element: HTMLElement;
  destroy(): void;
}

/** Signals under a heading in the list to choose from. */
export interface Offer {
  readonly heading: string;
  readonly names: readonly string[];
}

export class Lanes<Kind extends Lane> {
  readonly element = el("div", "stack");
  readonly picker = el("select", { id: "lane-signal", ariaLabel: "Signal" });
  readonly byName = new Map<string, Kind>();
  /** Signals that the URL names, but that do not exist. */
  unknown: string[] = [];
  private titles = new Map<string, string>();
  private described: Page["description"] | undefined;
  private listed: string | undefined;

  /** `key` is the URL parameter that lists the chosen signals. */
  constructor(
    private readonly page: Page,
    private readonly key: string,
    private readonly offered: () => Offer[],
    private readonly create: (name: string, title: string) => Kind,
    private readonly onChange: () => void,
  ) {
    this.followDescription();
    this.followAddress();
    this.picker.value = [...this.byName.keys()].at(-1) ?? "";
    page.watch(() => {
      if (this.followDescription() && this.followAddress()) onChange();
    });
    page.onAddress(() => {
      if (this.followAddress()) onChange();
    });
    page.signal.addEventListener("abort", () => this.byName.forEach((lane) => lane.destroy()));
  }

  /** The list of signals, and the buttons that show its choice. */
  controls(): HTMLElement {
    const choose = (isAlone: boolean) => () => {
      const kept = isAlone ? [] : this.byName.keys();
      this.choose([...new Set([...kept, this.picker.value])].slice(-MOST_LANES));
    };
    const buttons = [button("Show", choose(true)), button("Add", choose(false))];
    return el("div", "group", this.picker, ...buttons);
  }

  /** Tells whether the signals or their names have changed. */
  private followDescription(): boolean {
    const { page, picker, offered } = this;
    if (this.described === page.description) return false;
    this.described = page.description;
    const offers = offered();
    const titled = offers.flatMap(({ names }) =>
      names.map((name) => [name, signalTitle(page, name)] as const),
    );
    const listed = JSON.stringify([offers, titled]);
    if (listed === this.listed) return false;
    [this.listed, this.titles] = [listed, new Map(titled)];
    const { value } = picker;
    picker.replaceChildren(...optionsOf(offers, (name) => new Option(this.titles.get(name), name)));
    if (this.titles.has(value)) picker.value = value;
    for (const [name, { element }] of this.byName) {
      const heading = element.parentElement?.querySelector("h2");
      if (heading) setText(heading, this.titles.get(name) ?? "");
    }
    return true;
  }

  /** Tells whether anything has changed. */
  private followAddress(): boolean {
    const before = JSON.stringify([[...this.byName.keys()], this.unknown]);
    const named = [...new Set(parameter(this.key)?.split(",").filter(Boolean))];
    const known = named.filter((name) => this.titles.has(name)).slice(-MOST_LANES);
    this.unknown = named.filter((name) => !this.titles.has(name));
    const isChosen = known.length > 0 || parameter(this.key) === "";
    const wanted = isChosen ? known : [...this.titles.keys()].slice(0, 1);
    for (const name of this.byName.keys()) if (!wanted.includes(name)) this.remove(name);
    for (const name of wanted) if (!this.byName.has(name)) this.add(name);
    return before !== JSON.stringify([[...this.byName.keys()], this.unknown]);
  }

  private choose(names: string[]): void {
    visit({ [this.key]: names.join(",") });
    this.followAddress();
    this.onChange();
  }

  private add(name: string): void {
    const title = this.titles.get(name) ?? name;
    const lane = this.create(name, title);
    const close = () => {
      this.choose([...this.byName.keys()].filter((other) => other !== name));
      this.picker.focus();
    };
    const closer = button("Remove", close, `Remove ${this.page.title(name)}`);
    const head = el("div", "head", el("h2", {}, title), lane.summary, closer);
    this.element.append(
      el("section", { className: "panel", ariaLabel: this.page.title(name) }, head, lane.element),
    );
    this.byName.set(name, lane);
  }

  private remove(name: string): void {
    const lane = this.byName.get(name);
    lane?.destroy();
    lane?.element.parentElement?.remove();
    this.byName.delete(name);
  }
}

export function optionsOf(
  offers: readonly Offer[],
  optionOf: (name: string) => HTMLOptionElement,
): HTMLElement[] {
  return offers.flatMap(({ heading, names }): HTMLElement[] => {
    const options = names.map(optionOf);
    return heading === "" ? options : [el("optgroup", { label: heading }, ...options)];
  });
}

export function signalTitle(page: Page, name: string): string {
  const { tag, name: given, description } = page.naming(name);
  // A description may be a formula, which must not run into the tag before it.
  const words = given ?? (description && `(${description})`);
  return [page.title(name), tag, words].filter(Boolean).join(" ");
}

/** Zooming and panning for the keyboard and for fingers. */
export function spanButtons(current: () => Span, move: (span: Span) => void): HTMLElement {
  const step = (text: string, label: string, fromShare: number, toShare: number) =>
    button(
      text,
      () => {
        const [from, to] = current();
        move([from + (to - from) * fromShare, to + (to - from) * toShare]);
      },
      label,
    );
  return el(
    "div",
    "group",
    step("‹", "Earlier", -0.5, -0.5),
    step("−", "Zoom out", -1.5, 1.5),
    step("+", "Zoom in", 0.375, -0.375),
    step("›", "Later", 0.5, 0.5),
  );
}
