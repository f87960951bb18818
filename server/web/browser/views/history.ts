import type { SignalInfo, TagInfo } from "../../protocol.js";
import { download, get, type Query } from "../api.js";
import { button, el, setText } from "../dom.js";
import { durationText, timeText } from "../format.js";
import { Lanes, spanButtons } from "../lanes.js";
import { attempt } from "../notice.js";
import type { Page } from "../page.js";
import { parameter, remember } from "../place.js";
import type { Span } from "../plot.js";
import type { Poller } from "../poller.js";
import { TrendLane } from "../trend-lane.js";

const PAUSE_MS = 1000;
const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const PRESETS_MS = [MINUTE, 10 * MINUTE, HOUR, DAY, 7 * DAY];
const [SHORTEST_MS, LONGEST_MS] = [0.1, 3650 * DAY];
/** A trend that follows the present is read again once it has moved by this share of its width. */
const STEP_SHARE = 1 / 1000;

export function historyView(page: Page): HTMLElement {
  const trends = new Trends(page);
  return el("div", "stack", trends.toolbar(), trends.caption, trends.lanes.element);
}

class Trends {
  readonly lanes: Lanes<TrendLane>;
  readonly caption = el("p", "caption quiet");
  private readonly signals: ReadonlyMap<string, SignalInfo>;
  private readonly poller: Poller;
  private readonly presets = new Map<number, HTMLElement>();
  private lengthMs = MINUTE;
  /** Undefined while the trend follows the present. */
  private end: number | undefined;
  private drawn: { span: Span; readAt: number } | undefined;
  private changes = 0;

  constructor(private readonly page: Page) {
    this.signals = page.signals();
    const create = (signal: string, title: string) =>
      new TrendLane(title, this.infoOf(signal), (span) => this.zoom(span));
    this.lanes = new Lanes(page, "signals", [...this.signals.keys()], create, () => this.reload());
    this.poller = page.poll(this.lanes.element, PAUSE_MS, () => this.load());
    for (const ms of PRESETS_MS) {
      const preset = button(durationText(ms), () => this.move(ms, undefined));
      this.presets.set(ms, preset);
    }
    this.move(Number(parameter("span")) || MINUTE, Number(parameter("to")) || undefined);
  }

  toolbar(): HTMLElement {
    const time = el("input", { type: "datetime-local", step: "1", ariaLabel: "Go to a time" });
    time.onchange = () => {
      const middle = new Date(time.value).getTime();
      if (middle > 0) this.move(this.lengthMs, middle + this.lengthMs / 2);
    };
    const exporter = (text: string, file: string) =>
      button(text, () => {
        const query = this.query(this.drawn?.span ?? this.span());
        return attempt(() => download(file, query, `${this.page.card.name}-${file}`));
      });
    const zoom = spanButtons(
      () => this.span(),
      (span) => this.zoom(span),
    );
    return el(
      "div",
      "toolbar",
      this.lanes.controls(),
      el("div", "group", ...this.presets.values()),
      zoom,
      time,
      el(
        "div",
        "group",
        exporter("Export trend", "trend.csv"),
        exporter("Export samples", "samples.csv"),
      ),
    );
  }

  private recorded(signal: string): string {
    return this.signals.get(signal)?.recorded ?? signal;
  }

  private infoOf(signal: string): TagInfo {
    const info = this.page.info(this.recorded(signal));
    return this.signals.get(signal)?.isBoolean ? { states: ["Off", "On"], ...info } : info;
  }

  private span(): Span {
    const end = this.end ?? this.page.snapshot.time;
    return [Math.max(end - this.lengthMs, 0), end];
  }

  private zoom([from, to]: Span): void {
    this.move(to - from, to);
  }

  private move(lengthMs: number, end: number | undefined): void {
    this.lengthMs = Math.min(Math.max(lengthMs, SHORTEST_MS), LONGEST_MS);
    this.end = end !== undefined && end < this.page.snapshot.time ? end : undefined;
    remember({ span: this.lengthMs, to: this.end });
    for (const [ms, preset] of this.presets) {
      preset.ariaPressed = String(ms === this.lengthMs && this.end === undefined);
    }
    this.reload();
  }

  private reload(): void {
    this.changes++;
    this.drawn = undefined;
    this.lanes.element.ariaBusy = "true";
    this.poller.hurry();
  }

  private query([from, to]: Span): Query {
    const paths = [...this.lanes.byName.keys()].map((signal) =>
      this.page.path(this.recorded(signal)),
    );
    return { tags: paths.join(","), from, to };
  }

  private isUpToDate(): boolean {
    if (!this.drawn) return false;
    const { span, readAt } = this.drawn;
    // Samples that were still on their way at the first reading have arrived by the next.
    if (this.end !== undefined) return readAt > span[1] + PAUSE_MS;
    return Math.abs(this.page.snapshot.time - readAt) < this.lengthMs * STEP_SHARE;
  }

  private async load(): Promise<void> {
    const lanes = [...this.lanes.byName.values()];
    if (lanes.length === 0 || this.isUpToDate()) return;
    const [span, readAt, changes] = [this.span(), this.page.snapshot.time, this.changes];
    const trends = await get("trend", this.query(span));
    if (changes !== this.changes || this.page.signal.aborted) return;
    this.drawn = { span, readAt };
    trends.forEach((trend, index) => lanes[index]?.draw(trend, span));
    this.lanes.element.ariaBusy = "false";
    const start = timeText(span[0], this.lengthMs < 10_000 ? 3 : 0);
    const motion = this.end === undefined ? ", following the present" : "";
    const hint = "Drag across a trend to zoom in.";
    setText(this.caption, `${durationText(this.lengthMs)} from ${start}${motion}. ${hint}`);
  }
}
