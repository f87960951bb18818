// A batch as it is printed: what it was, the figures and trends of its signals, and its alarms.
import type {
  AlarmReport,
  BatchRow,
  ReportedAlarm,
  SignalReport,
} from "../../../messages/batches.js";
import type { Description } from "../../../protocol.js";
import { get } from "../../api.js";
import { el, row, table } from "../../dom.js";
import { signalTitle } from "../../charts/lanes.js";
import type { Page } from "../../page.js";
import type { Span } from "../../charts/plot.js";
import { momentText, zoneText } from "../../charts/time-axis.js";
import { trendPicture } from "../../charts/trend-picture.js";
import { trendSignalOf } from "../../charts/trend-signals.js";
import { coarsenessText, doubtsText, troublesText } from "../../charts/trend-text.js";
import { FIGURE_HEADINGS, figureRows, footnotesOf, type Footnote } from "./figures.js";
import { lengthText } from "./text.js";

const ALARM_HEADINGS = ["Raised", "Alarm", "Cleared", "Acknowledged"];

interface Drawn {
  readonly rows: HTMLElement[];
  readonly footnotes: Footnote[];
  readonly trend: HTMLElement;
}

export class Report {
  readonly element: HTMLElement;
  /** A running batch is reported up to the moment at which it was opened. */
  readonly span: Span;
  private readonly figures = el("tbody");
  private readonly footnotes = el("div", "footnotes quiet");
  private readonly trends = el("div", "trends");
  private readonly alarms = el("div", {}, "Reading…");
  private readonly drawn = new Map<string, Drawn>();
  private names: readonly string[] = [];
  private hasAlarms = false;

  constructor(
    private readonly page: Page,
    readonly batch: BatchRow,
  ) {
    this.span = [batch.from, batch.to ?? Math.max(page.snapshot.time, batch.from + 1)];
    const part = (title: string, ...content: HTMLElement[]) =>
      el("section", { ariaLabel: title }, el("h2", {}, title), ...content);
    const heading = `Batch ${batch.number}: ${batch.name}`;
    const hasSimulator = page.description.cards.some(({ isSimulated }) => isSimulated);
    const foot = heading + (hasSimulator ? " · Reported by a server with a simulated card" : "");
    // For the foot of each printed page, which can take its text only from the style sheet.
    document.documentElement.style.setProperty("--report-title", `"${CSS.escape(foot)}"`);
    this.element = el(
      "article",
      "report",
      el("h1", {}, heading),
      originOf(page.description),
      this.facts(),
      part("Figures", table(FIGURE_HEADINGS, this.figures, "cards figures"), this.footnotes),
      part("Alarms", this.alarms),
      part("Trends", this.trends),
    );
  }

  get isComplete(): boolean {
    return this.hasAlarms && this.names.every((name) => this.drawn.has(name));
  }

  show(names: readonly string[]): void {
    this.names = names;
    const drawn = names.flatMap((name) => this.drawn.get(name) ?? []);
    const waiting = (name: string) =>
      row(el("td", { colSpan: FIGURE_HEADINGS.length }, `${this.page.title(name)}: reading…`));
    this.figures.replaceChildren(
      ...names.flatMap((name) => this.drawn.get(name)?.rows ?? waiting(name)),
    );
    this.footnotes.replaceChildren(...footnotesOf(drawn.flatMap((each) => each.footnotes)));
    this.trends.replaceChildren(...drawn.map(({ trend }) => trend));
  }

  /** False if nothing was left to read. */
  async loadNext(): Promise<boolean> {
    const [from, to] = this.span;
    if (!this.hasAlarms) {
      this.alarms.replaceChildren(...alarmsOf(await get("report-alarms", { from, to })));
      return (this.hasAlarms = true);
    }
    const name = this.names.find((each) => !this.drawn.has(each));
    if (name === undefined) return false;
    const tags = trendSignalOf(this.page, name)?.detailed ?? "";
    const [report = { trend: [], figures: [] }] = await get("report-signals", { tags, from, to });
    this.drawn.set(name, this.draw(name, report));
    return true;
  }

  private draw(name: string, { trend, figures }: SignalReport): Drawn {
    const { page, span } = this;
    const [title, states] = [signalTitle(page, name), trendSignalOf(page, name)?.states];
    const units = figures.map(({ unit }) => unit).join(", then ");
    const caption = el(
      "figcaption",
      {},
      el("strong", {}, title),
      el("span", "quiet", units),
      el("span", "bad", troublesText(trend)),
      el("span", "warn", doubtsText(trend)),
    );
    const picture = trendPicture(`History of ${title}`, trend, span, states);
    const note = el("p", "trend-note quiet", coarsenessText(trend, span[0]));
    const hasMeans = trend.some(({ basis }) => basis === "minuteValues");
    return {
      ...figureRows({ title, states, start: span[0], hasMeans }, figures),
      trend: el("figure", {}, caption, picture, note),
    };
  }

  private facts(): HTMLElement {
    const { batch, page } = this;
    const [from, to] = this.span;
    const isRunning = batch.to === undefined;
    const offsets = [...new Set([zoneText(from), zoneText(to)])].join(", then ");
    const facts = {
      Start: momentText(from),
      End: isRunning ? `Still running at ${momentText(to)}` : momentText(to),
      Duration: lengthText(to - from) + (isRunning ? " so far" : ""),
      "Time zone": `${Intl.DateTimeFormat().resolvedOptions().timeZone} (${offsets})`,
      "Started by": batch.user,
      Reported: `${momentText(page.snapshot.time)} by ${page.description.who.name}`,
      ...(batch.note && { Note: batch.note }),
    };
    const entries = Object.entries(facts).map(([term, text]) =>
      el("div", term === "Note" ? "written" : "", el("dt", "quiet", term), el("dd", {}, text)),
    );
    return el("dl", {}, ...entries);
  }
}

/** History does not record which back end made a value, so only the present cards are known. */
function originOf({ hostName, cards }: Description): HTMLElement {
  const items = cards.map(({ name, model, isSimulated }) =>
    el("span", {}, `${name} (${model}) `, isSimulated && el("span", "badge", "Simulated")),
  );
  const subject = cards.length > 1 ? "Cards" : "Card";
  return el(
    "p",
    "group origin",
    `${subject} of the server ${hostName} at the time of this report:`,
    ...items,
  );
}

function alarmsOf({ alarms, count, isComplete }: AlarmReport): HTMLElement[] {
  const remarks = [
    !isComplete &&
      "History no longer has the events of the batch's start, so alarms may be missing.",
    count === 0 && isComplete && "No alarm was active during this batch.",
    count > alarms.length &&
      `These are the first ${alarms.length} of ${count} alarms. Export the events for all of them.`,
  ].flatMap((text) => (text ? el("p", {}, text) : []));
  if (count === 0) return remarks;
  return [table(ALARM_HEADINGS, el("tbody", {}, ...alarms.map(alarmRow)), "cards"), ...remarks];
}

function alarmRow({ time, source, message, cleared, acknowledged }: ReportedAlarm): HTMLElement {
  const cell = (label: string, ...lines: (string | undefined)[]) => {
    const element = el("td", "labelled", ...lines.map((line) => line && el("div", {}, line)));
    element.dataset.label = label;
    return element;
  };
  const { time: seenAt, user, comment } = acknowledged ?? {};
  const by = [user, comment].filter(Boolean).join(": ");
  return row(
    cell("Raised", momentText(time)),
    el("td", "name", message.includes(source) ? message : `${source}: ${message}`),
    cell("Cleared", cleared === undefined ? "No" : momentText(cleared)),
    cell("Acknowledged", seenAt === undefined ? "No" : momentText(seenAt), by),
  );
}
