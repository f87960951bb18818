// Every event, newest first. New ones are added at the top, but never while the list is being read.
import type { JournalRow } from "../../../messages/journal.js";
import type { Query } from "../../api.js";
import { button, el, panel, putInOrder, row, setText, table } from "../../dom.js";
import { exportButton } from "../../export/button.js";
import { counted, timeText } from "../../format.js";
import { JournalReader } from "./reader.js";
import type { Page } from "../../page.js";
import { sourceCell } from "../source-cell.js";
import { filterControls, filterInAddress, KIND_TITLES } from "./filter.js";

const NEWS_PAUSE_MS = 1000;
const HEADINGS = ["Time", "Kind", "Source", "Message", "User"];

export function journalView(page: Page): HTMLElement {
  return new JournalView(page).element;
}

class JournalView {
  readonly element: HTMLElement;
  private readonly body = el("tbody");
  private readonly list = table(HEADINGS, this.body, "cards journal");
  private readonly status = el("span", { role: "status" });
  private readonly older = el("button", { onclick: ({ detail }) => this.searchOnOrStop(detail) });
  private readonly news = button("", () => this.jumpToNews());
  private drawn = new Map<JournalRow, HTMLElement>();
  private reader: JournalReader | undefined;
  private searched = "";
  private isPointedAt = false;

  constructor(page: Page) {
    const { list, news } = this;
    const request = () =>
      this.emptyByChoice() ? undefined : { kind: "events" as const, ...filterInAddress() };
    const toolbar = el(
      "div",
      "toolbar journal-filter",
      ...filterControls(page, () => this.followFilter()),
      exportButton(page, "Export", request, () => "events"),
    );
    const ending = el("div", "toolbar journal-end", this.status, this.older);
    this.element = panel("Journal", toolbar, list, ending, news);
    news.className = "journal-news";
    for (const part of [list, ending]) {
      part.onpointerenter = () => (this.isPointedAt = true);
      part.onpointerleave = () => (this.isPointedAt = false);
    }
    page.poll(this.element, NEWS_PAUSE_MS, () => this.followPresent());
    page.signal.addEventListener("abort", () => this.reader?.stop());
    this.search();
  }

  private get isBeingRead(): boolean {
    const selection = getSelection();
    const hasSelection =
      selection?.isCollapsed === false && selection.containsNode(this.body, true);
    return this.isPointedAt || scrollY > 0 || hasSelection;
  }

  /** Why the filter can match nothing, if that is so. */
  private emptyByChoice(): string | undefined {
    const { kinds, from = -Infinity, to = Infinity } = filterInAddress();
    if (kinds?.length === 0) return "Choose at least one kind of event.";
    return from < to ? undefined : "The end must be later than the start.";
  }

  private followFilter(): void {
    if (JSON.stringify(queryInAddress()) !== this.searched) this.search();
  }

  private search(): void {
    const query = queryInAddress();
    this.searched = JSON.stringify(query);
    this.reader?.stop();
    this.reader = this.emptyByChoice() ? undefined : new JournalReader(query, () => this.draw());
    void this.reader?.searchOn();
    this.draw();
  }

  private searchOnOrStop(clicks: number): void {
    if (clicks > 1) return;
    if (this.reader?.isSearching) this.reader.stop();
    else void this.reader?.searchOn();
  }

  private async followPresent(): Promise<void> {
    await this.reader?.fetchNews();
    // A flood of events must not restart a long search every second.
    const wouldCutShort = this.reader?.isBehind && this.reader.isSearching;
    if (!this.isBeingRead && !wouldCutShort) this.showNews();
    this.draw();
  }

  private showNews(): void {
    if (this.reader?.isBehind) this.search();
    else this.reader?.takeNews();
  }

  private jumpToNews(): void {
    this.showNews();
    this.draw();
    scrollTo(0, 0);
  }

  private draw(): void {
    const { reader, older, news } = this;
    // The last search's rows stay until the next has an answer, so that the page does not flicker.
    const isAwaited = reader?.isSearching === true && !reader.hasAnswer;
    this.list.ariaBusy = String(isAwaited);
    if (!isAwaited) this.drawRows(reader?.rows ?? []);
    setText(this.status, reader ? statusText(reader) : (this.emptyByChoice() ?? ""));
    this.status.className = reader?.problem === undefined ? "quiet" : "bad";
    older.hidden = !reader || isAwaited || (reader.hasAnswer && !reader.next);
    setText(older, reader?.isSearching ? "Stop" : reader?.problem ? "Try again" : "Show older");
    const count = reader?.newsCount ?? 0;
    news.hidden = count === 0 && !reader?.isBehind;
    setText(news, `Show ${reader?.isBehind ? "the newest events" : counted(count, "new event")}`);
  }

  /** Rows that are drawn already are left alone, so that selected text stays selected. */
  private drawRows(rows: readonly JournalRow[]): void {
    this.drawn = new Map(rows.map((event) => [event, this.drawn.get(event) ?? eventRow(event)]));
    putInOrder(this.body, [...this.drawn.values()]);
  }
}

function queryInAddress(): Query {
  const given = Object.entries(filterInAddress()).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, String(value)]));
}

function statusText({ rows, next, isSearching, problem }: JournalReader): string {
  const found = rows.length === 0 ? "No events" : counted(rows.length, "event");
  const reach = next?.reached === undefined ? "" : ` back to ${timeText(next.reached)}`;
  if (problem !== undefined) return `The search is not complete. ${problem}`;
  if (isSearching) return reach === "" ? "Searching…" : `${found}${reach}. Searching…`;
  if (next) return `${found}${reach}.`;
  return rows.length === 0 ? "No event matches." : `${found}. No older event matches.`;
}

function eventRow({ time, kind, source, tag, message, user, comment }: JournalRow): HTMLElement {
  // The message truncates a long comment, so show the comment in full too.
  const remark = comment !== undefined && !message.includes(comment);
  return row(
    el("td", "time", timeText(time, 3)),
    el("td", "quiet", KIND_TITLES[kind]),
    sourceCell({ source, tag }),
    el("td", "message", message, remark && el("div", "quiet", comment)),
    el("td", "user", user),
  );
}
