// The overview of one card, or of all. Each panel follows the description by itself.
import { lockBox, readout } from "../../controls.js";
import { el, panel, row, setText, table, type Child } from "../../dom.js";
import { NO_VALUE, timeText } from "../../format.js";
import type { Page } from "../../page.js";
import { addressWith } from "../../place.js";
import { Sparklines } from "../../charts/sparkline.js";
import {
  achievedRate,
  acquisitionPanel,
  analogOutputPanel,
  lossCount,
  serverPanel,
  setupPanel,
} from "./card-panels.js";
import { inputLinesPanel, inputsPanel, outputLinesPanel } from "./card-signals.js";
import { interlocksPanel, isInterlock } from "./interlocks.js";
import { rowKey, signalsTable, type Signal } from "./signals.js";
import { watchdogLine, watchdogState } from "./watchdog.js";

export function overviewView(page: Page): HTMLElement {
  const view = el("div", "stack");
  const sparklines = new Sparklines(page, view);
  view.append(
    ...(page.cards.length > 1 ? allCards(page, sparklines) : [oneCard(page, sparklines)]),
  );
  return view;
}

function columns(main: Child[], side: Child[]): HTMLElement {
  return el("div", "overview", el("div", "stack", ...main), el("div", "stack side", ...side));
}

function oneCard(page: Page, sparklines: Sparklines): HTMLElement {
  return columns(
    [
      strip("Operation", batchLine(page), watchdogLine(page)),
      interlocks(page),
      inputsPanel(page, sparklines),
      calculated(page, sparklines),
      inputLinesPanel(page),
      outputLinesPanel(page),
    ],
    [analogOutputPanel(page), acquisitionPanel(page), serverPanel(page), setupPanel(page)],
  );
}

function allCards(page: Page, sparklines: Sparklines): HTMLElement[] {
  const cards = page.cards.map((card) => page.ofCard(card));
  const common = columns(
    [
      strip("Operation", batchLine(page)),
      healthPanel(cards),
      interlocks(page),
      calculated(page, sparklines),
    ],
    [serverPanel(page)],
  );
  return [common, ...cards.map((card) => cardSection(card, sparklines))];
}

function strip(ariaLabel: string, ...lines: HTMLElement[]): HTMLElement {
  return el("section", { className: "panel", ariaLabel }, el("ul", "strip", ...lines));
}

function batchLine(page: Page): HTMLElement {
  const words = el("span", "name");
  const link = el("a", { href: addressWith({ view: "batches", batch: undefined }) }, "Batches");
  page.watch(() => {
    const [name, start] = ["Name", "StartTime"].map((key) => page.value(`/Server.Batch.${key}`));
    const since = typeof start === "number" ? ` · since ${timeText(start)}` : "";
    setText(words, (words.title = name ? `${String(name)}${since}` : ""));
  });
  const state = readout(page, "/Server.Batch.Name", {
    text: (name) => (name ? "Running" : "None"),
    tone: (name) => (name ? "" : "quiet"),
  });
  return el("li", {}, el("h2", {}, "Batch"), state, words, link);
}

/** The tag of an input or an output is shown with that signal, so these are the rest. */
function tagsOfNoCard(page: Page): string[] {
  return [...page.signals()].flatMap(([name, { card, live }]) =>
    card === undefined && !page.info(live).isMirror ? name : [],
  );
}

function interlocks(page: Page): HTMLElement {
  const names = () => tagsOfNoCard(page).filter((name) => isInterlock(page, name));
  return page.part(
    () => names().map((name) => [name, page.naming(name)]),
    (part) => Object.assign(interlocksPanel(part, names()), { hidden: names().length === 0 }),
  );
}

function calculated(page: Page, sparklines: Sparklines): HTMLElement {
  const signals = () =>
    tagsOfNoCard(page).flatMap((name): Signal[] => (isInterlock(page, name) ? [] : [[name, name]]));
  function build(part: Page): HTMLElement {
    const element = panel("Calculated signals", signalsTable(part, "Tag", signals(), sparklines));
    element.classList.add("calculated");
    element.hidden = signals().length === 0;
    return element;
  }
  return page.part(() => signals().map((signal) => rowKey(page, signal)), build);
}

function detailsLink({ card: { name } }: Page, text: string): HTMLElement {
  const href = addressWith({ view: "overview", card: name });
  return el("a", { href, ariaLabel: `Details of ${name}` }, text);
}

function healthPanel(cards: readonly Page[]): HTMLElement {
  const headings = ["Card", "State", "Scans a second", "Samples lost", "Watchdog"];
  const rows = cards.map((page) => {
    const figures = [achievedRate(page), lossCount(page, "SamplesLost"), watchdogState(page)];
    const cells = figures.map((figure, at) => {
      const cell = el("td", "labelled", figure);
      cell.dataset.label = headings[at + 2];
      return cell;
    });
    return row(detailsLink(page, page.card.name), cardState(page), ...cells);
  });
  return panel("Cards", table(headings, el("tbody", {}, ...rows), "cards health"));
}

function cardState(page: Page): HTMLElement {
  const element = el("span");
  page.watch(() => {
    const { failure } = page;
    const isRunning = page.value("Acquisition.Running");
    const state = isRunning === null ? NO_VALUE : isRunning ? "Acquiring" : "Stopped";
    setText(element, failure === undefined ? state : "Failed");
    element.className = failure === undefined ? "value" : "value bad";
    element.title = failure ?? "";
  });
  return element;
}

function cardSection(page: Page, sparklines: Sparklines): HTMLElement {
  const { name, model, isSimulated } = page.card;
  const head = el(
    "div",
    "card-head",
    el("h1", {}, name),
    el("span", "quiet", model),
    isSimulated && el("span", "badge", "Simulated"),
    detailsLink(page, "Details"),
    lockBox(page, `Lock controls of ${name}`),
  );
  const body = columns(
    [
      strip("Watchdog", watchdogLine(page)),
      inputsPanel(page, sparklines),
      inputLinesPanel(page),
      outputLinesPanel(page),
    ],
    [analogOutputPanel(page)],
  );
  return el("section", { className: "stack", ariaLabel: name }, head, body);
}
