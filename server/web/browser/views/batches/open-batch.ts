// One batch: its report, the choice of signals for it, and its exports.
import type { BatchRow } from "../../../messages/batches.js";
import { Refused } from "../../api.js";
import { button, checkbox, el, setText } from "../../dom.js";
import { exportButton } from "../../export/button.js";
import { signalTitle } from "../../charts/lanes.js";
import type { Page } from "../../page.js";
import { addressWith, parameter, remember } from "../../place.js";
import type { Poller } from "../../poller.js";
import { TrendExports } from "../../export/of-trends.js";
import { NAMED, trendOffers } from "../../charts/trend-signals.js";
import { isBad } from "../../charts/trend-text.js";
import { Report } from "./report.js";
import { batchFileName, batchNamed } from "./text.js";

const PAUSE_MS = 1000;
/** The records of a batch's start and end lie right on its edges, and belong to its events. */
const EDGE_MS = 0.001;

export class BatchPage {
  readonly element: HTMLElement;
  private readonly status = el("p", { role: "status" });
  private readonly sheet = el("div");
  private readonly back = el("a", {}, "All batches");
  private readonly inHistory = el("a", {}, "Open in History");
  private readonly print = button("Print", () => print());
  private readonly refresh = button("Bring up to date", () => this.open(this.given));
  private readonly choiceTitle = el("summary");
  private readonly boxes = new Map<string, HTMLInputElement>();
  private readonly poller: Poller;
  private given: string | undefined;
  private chosen: string[] = [];
  private report: Report | undefined;
  private isRefused = false;

  constructor(private readonly page: Page) {
    const choice = page.part(
      () => trendOffers(page).map(({ names }) => names.map((name) => signalTitle(page, name))),
      () => this.choice(),
    );
    const links = el("div", "group links", this.back, this.inHistory);
    this.element = el(
      "div",
      "stack batch",
      el("div", "toolbar", links, el("div", "group", this.print, this.refresh), ...this.exports()),
      el("details", "panel", this.choiceTitle, choice),
      this.status,
      this.sheet,
    );
    this.poller = page.poll(this.sheet, PAUSE_MS, () => this.load());
  }

  open(given: string | undefined): void {
    [this.given, this.report, this.isRefused] = [given, undefined, false];
    this.element.hidden = given === undefined;
    this.back.href = addressWith({ batch: undefined });
    this.inHistory.href = addressWith({ view: "history" });
    this.sheet.replaceChildren();
    this.readChoice();
    this.poller.hurry();
  }

  private exports(): HTMLElement[] {
    const { page } = this;
    const nameOf = () => (this.report ? batchFileName(this.report.batch) : "");
    const selectionOf = () => this.report && { names: this.chosen, span: this.report.span };
    const exports = new TrendExports(page, selectionOf, nameOf);
    const eventsOf = () => {
      if (!this.report) return undefined;
      const [from, to] = this.report.span;
      return { kind: "events" as const, from: from - EDGE_MS, to: to + EDGE_MS };
    };
    const events = exportButton(page, "Export events", eventsOf, () => `${nameOf()}-events`);
    return [exports.table(), exports.button("samples"), events];
  }

  private choice(): HTMLElement {
    const { page, boxes } = this;
    boxes.clear();
    const groups = trendOffers(page).map(({ heading, names }, index) => {
      const labels = names.map((name) => {
        const label = checkbox(signalTitle(page, name), false, () => this.choose());
        boxes.set(name, label.control as HTMLInputElement);
        return label;
      });
      const title = el("summary", "quiet", heading);
      return el("details", { open: index === 0 }, title, el("div", "boxes", ...labels));
    });
    this.readChoice();
    const none = button("None", () => this.choose([]));
    const usual = button("All named", () => this.choose(this.usualChoice()));
    return el("div", "stack choice", el("div", "group", usual, none), ...groups);
  }

  /** A plant that has named nothing gets the inputs that it measures. */
  private usualChoice(): string[] {
    const { page } = this;
    const named = trendOffers(page).find(({ heading }) => heading === NAMED)?.names;
    const isMeasured = (name: string) =>
      name.startsWith("AI.") && !isBad(page.reading(`${name}.Value`)[1]);
    return [...(named ?? [...this.boxes.keys()].filter(isMeasured))];
  }

  private choose(names = [...this.boxes].flatMap(([name, box]) => (box.checked ? name : []))) {
    remember({ report: names.join(",") });
    this.readChoice();
    this.poller.hurry();
  }

  private readChoice(): void {
    const wanted = parameter("report")?.split(",") ?? this.usualChoice();
    this.chosen = [...this.boxes.keys()].filter((name) => wanted.includes(name));
    for (const [name, box] of this.boxes) box.checked = wanted.includes(name);
    setText(this.choiceTitle, `Signals in the report and the exports: ${this.chosen.length}`);
    this.draw();
  }

  private draw(): void {
    const { report } = this;
    report?.show(this.chosen);
    this.print.disabled = !report?.isComplete;
    this.refresh.hidden = !report || report.batch.to !== undefined;
    this.status.className = this.isRefused ? "bad" : "quiet";
    if (!this.isRefused) setText(this.status, report ? "" : "Reading the batch…");
  }

  private async load(): Promise<void> {
    const { given, page } = this;
    if (given === undefined || this.isRefused) return;
    if (!this.report) {
      const batch = await this.find(given);
      if (given !== this.given || !batch) return;
      this.report = new Report(page, batch);
      this.sheet.replaceChildren(this.report.element);
    }
    const { report } = this;
    // One piece at a time, so that other consoles get their turns at history.
    do {
      this.draw();
    } while (report === this.report && !page.signal.aborted && (await report.loadNext()));
  }

  private async find(given: string): Promise<BatchRow | undefined> {
    let problem = `The clock was set back during this batch, so it ends before it began. Choose its time range in History.`;
    try {
      const batch = await batchNamed(given);
      if (batch.to === undefined || batch.to > batch.from) return batch;
    } catch (error) {
      if (!(error instanceof Refused) || ![400, 404].includes(error.status)) throw error;
      problem = error.message;
    }
    if (given !== this.given) return undefined;
    this.isRefused = true;
    setText(this.status, problem);
    this.draw();
    return undefined;
  }
}
