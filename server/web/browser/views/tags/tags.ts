// Every variable of every card. A plant has tens of thousands, so only the first that match are drawn.
import type { Description } from "../../../protocol.js";
import { copyButton, namingCell } from "../../controls.js";
import { button, el, keepingFocus, panel, putInOrder, row, setText, table } from "../../dom.js";
import { qualityText, qualityTone, timeText, valueText } from "../../format.js";
import type { Page } from "../../page.js";
import { parameter, remember } from "../../place.js";
import { findTags, tagEntries, type TagEntry } from "./search.js";

const ROWS_AT_A_TIME = 200;
const HEADINGS = ["Tag", "Name", "Value", "Unit", "Quality"];

interface TagRow {
  readonly element: HTMLElement;
  draw(): void;
}

export function tagsView(page: Page): HTMLElement {
  return new TagsView(page).element;
}

class TagsView {
  readonly element: HTMLElement;
  private readonly filter = el("input", { id: "filter", type: "search", className: "wide" });
  private readonly count = el("span", "quiet");
  private readonly body = el("tbody");
  private readonly more = button("Show more", () => this.list(this.limit + ROWS_AT_A_TIME));
  private limit = ROWS_AT_A_TIME;
  private described: Description | undefined;
  private entries: TagEntry[] = [];
  /** By what each is built from, so that a new description leaves the others in place. */
  private rows = new Map<string, TagRow>();

  constructor(private readonly page: Page) {
    const { filter } = this;
    Object.assign(filter, { placeholder: "Words, a tag or a NodeId", spellcheck: false });
    filter.value = parameter("tag") ?? "";
    filter.oninput = () => this.list(ROWS_AT_A_TIME);
    filter.onchange = () => remember({ tag: filter.value || undefined });
    page.onAddress(() => {
      filter.value = parameter("tag") ?? "";
      this.list(ROWS_AT_A_TIME);
    });
    this.element = panel(
      "Tags",
      el("div", "toolbar", el("label", "check find", "Find", filter), this.count),
      table(HEADINGS, this.body, "readings tags"),
      el("div", "toolbar", this.more),
    );
    page.watch(() => this.draw());
  }

  private draw(): void {
    const { description, card } = this.page;
    if (description === this.described) {
      this.rows.forEach((each) => each.draw());
    } else {
      [this.described, this.entries] = [description, tagEntries(description, card.name)];
      this.list(this.limit);
    }
  }

  private list(limit: number): void {
    const found = findTags(this.entries, this.filter.value);
    const rows = found.slice(0, limit).map((entry) => {
      const key = JSON.stringify([entry.path, entry.words, entry.name, entry.description]);
      return [key, this.rows.get(key) ?? tagRow(this.page, entry)] as const;
    });
    [this.limit, this.rows] = [limit, new Map(rows)];
    const elements = rows.map(([, { element }]) => element);
    keepingFocus(() => putInOrder(this.body, elements));
    this.rows.forEach((each) => each.draw());
    this.more.hidden = found.length <= limit;
    setText(this.count, countText(rows.length, found.length, this.filter.value.trim()));
  }
}

function countText(shown: number, found: number, typed: string): string {
  if (found === 0) return `Nothing matches "${typed}" on any card.`;
  const count = shown < found ? `The first ${shown} of ${found}` : `${found} found`;
  return `${count}. Press a tag to copy its NodeId.`;
}

function tagRow(page: Page, { path, info, name, description }: TagEntry): TagRow {
  const at = `/${path}`;
  const [value, unit, quality] = [el("span", "value"), el("td", "quiet units"), el("td")];
  const element = row(
    copyButton(page, at),
    namingCell({ tag: info.isOfTag ? undefined : info.tag, name, description }),
    el("td", "number", value),
    unit,
    quality,
  );
  function draw(): void {
    setText(unit, page.info(at).unit ?? "");
    // The scope shows waveforms.
    if (info.isArray) return;
    const [current, code] = page.reading(at);
    const isTime = info.isTime && typeof current === "number";
    setText(value, isTime ? timeText(current, 3) : valueText(current, page.info(at)));
    setText(quality, page.isStale ? "Stale" : qualityText(code));
    quality.className = qualityTone(code);
  }
  return { element, draw };
}
