// The exports of some signals over a span, which History and a batch both offer.
import { el, select } from "../dom.js";
import { exportButton } from "./button.js";
import type { Page } from "../page.js";
import type { Span } from "../charts/plot.js";
import { trendSignalOf } from "../charts/trend-signals.js";

const INTERVALS = ["1 s", "10 s", "1 min", "10 min", "1 h", "1 d"];

export interface Selection {
  readonly names: readonly string[];
  readonly span: Span;
}

export class TrendExports {
  /** `nameOf` gives the start of a file's name. */
  constructor(
    private readonly page: Page,
    private readonly selectionOf: () => Selection | undefined,
    private readonly nameOf: () => string,
  ) {}

  button(kind: "trend" | "samples"): HTMLElement {
    const requestOf = () => {
      const range = this.rangeOf("detailed");
      return range && { kind, ...range };
    };
    return exportButton(this.page, `Export ${kind}`, requestOf, () => `${this.nameOf()}-${kind}`);
  }

  table(): HTMLElement {
    const choices = INTERVALS.map((text) => [text.replace(" ", ""), `every ${text}`] as const);
    const every = select(choices, () => undefined);
    Object.assign(every, { value: "1min", ariaLabel: "Interval of the table" });
    const requestOf = () => {
      const range = this.rangeOf("live");
      return range && { kind: "table" as const, every: every.value, ...range };
    };
    const nameOf = () => `${this.nameOf()}-table`;
    return el("div", "group", exportButton(this.page, "Export table", requestOf, nameOf), every);
  }

  private rangeOf(path: "detailed" | "live") {
    const selection = this.selectionOf();
    const tags = selection?.names.flatMap((name) => trendSignalOf(this.page, name)?.[path] ?? []);
    if (!selection || !tags?.length) return undefined;
    return { tags, from: selection.span[0], to: selection.span[1] };
  }
}
