import { get } from "../../api.js";
import { el, setText } from "../../dom.js";
import { durationText, timeText } from "../../format.js";
import { Lanes } from "../../charts/lanes.js";
import type { Page } from "../../page.js";
import type { Span } from "../../charts/plot.js";
import type { Poller } from "../../poller.js";
import { momentText } from "../../charts/time-axis.js";
import { TrendExports } from "../../export/of-trends.js";
import { TrendLane } from "../../charts/trend-lane.js";
import { trendOffers, trendSignalOf } from "../../charts/trend-signals.js";
import { batchFileName, batchTitle } from "../batches/text.js";
import { HistoryRange } from "./range.js";

const PAUSE_MS = 1000;
/** A trend that follows the present is read again once it has moved by this share of its width. */
const STEP_SHARE = 1 / 1000;

export function historyView(page: Page): HTMLElement {
  return new Trends(page).element();
}

class Trends {
  private readonly lanes: Lanes<TrendLane>;
  private readonly range: HistoryRange;
  private readonly poller: Poller;
  private readonly caption = el("p", "caption quiet");
  private readonly unknown = el("p", "trend-note warn");
  private drawn: { span: Span; readAt: number } | undefined;
  private changes = 0;

  constructor(private readonly page: Page) {
    const create = (name: string, title: string) =>
      new TrendLane(
        title,
        () => trendSignalOf(page, name)?.states,
        (span) => this.range.zoom(span),
      );
    const reload = () => this.reload();
    this.range = new HistoryRange(page, reload);
    this.lanes = new Lanes(page, "signals", () => trendOffers(page), create, reload);
    this.poller = page.poll(this.lanes.element, PAUSE_MS, () => this.load());
    reload();
  }

  element(): HTMLElement {
    const { page, lanes, range } = this;
    // A file holds the span that is drawn, not one that has moved on since.
    const selectionOf = () => ({
      names: [...lanes.byName.keys()],
      span: this.drawn?.span ?? range.span,
    });
    const exports = new TrendExports(page, selectionOf, () => this.fileName());
    return el(
      "div",
      "stack history",
      el("div", "toolbar", lanes.controls(), ...range.controls()),
      el("div", {}, this.caption, this.unknown),
      lanes.element,
      el("div", "toolbar", exports.button("trend"), exports.button("samples"), exports.table()),
    );
  }

  private fileName(): string {
    const { batch, span } = this.range;
    if (batch) return batchFileName(batch);
    const start = timeText((this.drawn?.span ?? span)[0]).replaceAll(":", "");
    return `${this.page.card.name}-${start.replace(" ", "-")}`;
  }

  private reload(): void {
    const { page, lanes } = this;
    this.changes++;
    this.drawn = undefined;
    lanes.element.ariaBusy = "true";
    const unknown = lanes.unknown.map((name) => page.title(name)).join(", ");
    setText(this.unknown, unknown && `The settings have no signal ${unknown}.`);
    this.poller.hurry();
  }

  private isUpToDate(): boolean {
    if (!this.drawn) return false;
    const { span, readAt } = this.drawn;
    // Samples that were still on their way at the first reading have arrived by the next.
    if (!this.range.isFollowing) return readAt > span[1] + PAUSE_MS;
    return Math.abs(this.page.snapshot.time - readAt) < this.range.length * STEP_SHARE;
  }

  private async load(): Promise<void> {
    const { page, range } = this;
    const asked = this.changes;
    await range.resolve();
    const lanes = [...this.lanes.byName];
    if (asked !== this.changes || lanes.length === 0 || this.isUpToDate()) return;
    const [span, readAt] = [range.span, page.snapshot.time];
    const tags = lanes.map(([name]) => trendSignalOf(page, name)?.detailed).join(",");
    const trends = await get("trend-parts", { tags, from: span[0], to: span[1] });
    if (asked !== this.changes || page.signal.aborted) return;
    this.drawn = { span, readAt };
    trends.forEach((trend, index) => lanes[index]?.[1].draw(trend, span));
    this.lanes.element.ariaBusy = "false";
    setText(this.caption, this.captionText(span[0]));
  }

  private captionText(from: number): string {
    const { batch, length, isFollowing } = this.range;
    const start = momentText(from, length < 10_000 ? 3 : 0);
    const title = batch ? `Batch ${batchTitle(batch)}: ` : "";
    const motion = isFollowing ? ", updating live" : "";
    return `${title}${durationText(length)} from ${start}${motion}. Drag across a trend to zoom in.`;
  }
}
