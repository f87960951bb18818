// The limits of every signal that has them, on all cards. An engineer can write them here.
import type { AlarmInfo, LevelInfo, LimitInfo, LimitName } from "../../../messages/alarms.js";
import { get } from "../../api.js";
import { el, panel, row, setFieldText, setText, table } from "../../dom.js";
import { qualityText, qualityTone, significantText, valueText } from "../../format.js";
import { complain } from "../../notice.js";
import type { Page } from "../../page.js";
import { Replaceable } from "../../replaceable.js";
import { wrappable } from "../source-cell.js";
import { typedNumber } from "../../typed-number.js";

const PAUSE_MS = 1000;
const LIMITS: readonly (readonly [LimitName, string])[] = [
  ["lowLow", "Low-low"],
  ["low", "Low"],
  ["high", "High"],
  ["highHigh", "High-high"],
];
const ADVICE =
  "An engineer can change any limit that the settings define. The new value is kept across reloads and restarts, until that limit is changed in the settings.";

interface SignalRow {
  readonly element: HTMLElement;
  /** All that a search looks in, in lower case. */
  readonly words: string;
  readonly draw: (level: LevelInfo) => void;
}

export function limitsPanel(page: Page): { element: HTMLElement; hurry: () => void } {
  const find = el("input", { id: "find-limit", type: "search", className: "wide", oninput: draw });
  const holder = new Replaceable();
  const none = el("p", "quiet");
  const toolbar = el("label", "toolbar", "Find", find);
  const element = panel("Limits", el("p", "quiet", ADVICE), toolbar, holder.element, none);
  const poller = page.poll(element, PAUSE_MS, load);
  let alarms: AlarmInfo[] | undefined;
  let rows: SignalRow[] = [];
  let builtFor: string | undefined;

  async function load(): Promise<void> {
    if (element.hidden) return;
    alarms = (await get("alarms")).filter(({ level }) => level);
    const form = JSON.stringify(alarms.map((alarm) => formOf(page, alarm)));
    if (form !== builtFor) build(alarms);
    builtFor = form;
    draw();
  }

  function build(all: readonly AlarmInfo[]): void {
    rows = all.map((alarm) => signalRow(page, alarm, () => poller.hurry()));
    const headings = ["Signal", "Value", "Unit", ...LIMITS.map(([, title]) => title)];
    const body = el("tbody", {}, ...rows.map((each) => each.element));
    holder.show(table(headings, body, "cards limits"));
  }

  function draw(): void {
    if (!alarms || element.hidden) return;
    const wanted = find.value.toLowerCase().split(/\s+/);
    for (const [index, each] of rows.entries()) {
      const level = alarms[index]?.level;
      if (level) each.draw(level);
      each.element.hidden = !wanted.every((word) => each.words.includes(word));
    }
    const why = rows.length === 0 ? "The settings define no alarm limits." : "No signal matches.";
    setText(none, rows.every((each) => each.element.hidden) ? why : "");
  }

  page.watch(draw);
  return { element, hurry: () => poller.hurry() };
}

/** What a row is built from. The rest is drawn in place. */
function formOf(page: Page, alarm: AlarmInfo): unknown {
  const { limits = {}, unit } = alarm.level ?? {};
  return [alarm.path, namesOf(page, alarm), Object.keys(limits), unit];
}

/** The first is the tag, or else the path. */
function namesOf(page: Page, { source, tag }: AlarmInfo): string[] {
  const { name = "", description = "" } = page.naming(`/${source}`);
  return [...new Set([tag ?? source, name, description, source])].filter(Boolean);
}

function signalRow(page: Page, alarm: AlarmInfo, onWritten: () => void): SignalRow {
  const [title = "", ...others] = namesOf(page, alarm);
  const [value, quality, unit] = [el("div", "value"), el("div", "note"), el("td", "units")];
  const editors = new Map<LimitName, LimitEditor>();
  const cells = LIMITS.map(([name, heading]) => {
    const limit = alarm.level?.limits[name];
    if (!limit) return el("td");
    // Typed text carries over by this id: it follows a tag that moves, and is lost with a new unit.
    const id = `limit-${name}-${title}-${alarm.level.unit}`;
    const editor = new LimitEditor(page, limit, id, `${heading} limit of ${title}`, onWritten);
    editors.set(name, editor);
    const cell = el("td", "limit labelled", editor.element);
    cell.dataset.label = heading;
    return cell;
  });
  const names = el(
    "td",
    "name",
    el("b", {}, ...wrappable(title)),
    el("div", "note", others.join(" · ")),
  );

  function draw(level: LevelInfo): void {
    const info = page.info(`/${level.live}`);
    const isRangeless = level.value !== null && !info.range;
    setText(value, isRangeless ? significantText(level.value) : valueText(level.value, info));
    setText(quality, level.quality === 0 ? "" : qualityText(level.quality));
    quality.className = `note ${qualityTone(level.quality)}`;
    setText(unit, level.unit);
    for (const [name, editor] of editors) editor.draw(level.limits[name]);
  }
  const element = row(names, el("td", "number", value, quality), unit, ...cells);
  return { element, words: [title, ...others].join(" ").toLowerCase(), draw };
}

/** Writes only on Enter or Set. While it holds unsent text, it shows the limit in effect. */
class LimitEditor {
  readonly element: HTMLElement;
  private readonly input = el("input", { className: "numeric", autocomplete: "off" });
  private readonly set = el("button", {}, "Set");
  private readonly note = el("div", "note");
  private isEdited = false;

  constructor(
    private readonly page: Page,
    private limit: LimitInfo,
    id: string,
    private readonly label: string,
    private readonly onWritten: () => void,
  ) {
    const { input, set } = this;
    Object.assign(input, { id, ariaLabel: label, spellcheck: false });
    input.oninput = () => this.setEdited(true);
    const form = (this.element = el("form", {}, input, set, this.note));
    form.onkeydown = ({ key }) => {
      if (key === "Escape") this.setEdited(false);
    };
    form.onsubmit = (event) => {
      event.preventDefault();
      if (this.isEdited) void this.write();
    };
  }

  draw(limit = this.limit): void {
    const { input, isEdited } = this;
    const { path, value, configured } = (this.limit = limit);
    input.disabled = this.set.disabled = !this.page.mayWrite(`/${path}`);
    if (!isEdited) setFieldText(input, String(value));
    this.element.classList.toggle("edited", isEdited);
    const origin = value === configured ? "" : `Settings: ${configured}`;
    setText(this.note, isEdited ? `In effect: ${value}` : origin);
  }

  private setEdited(isEdited: boolean): void {
    if (document.activeElement === this.set) this.input.focus();
    this.isEdited = isEdited;
    this.draw();
  }

  private async write(): Promise<void> {
    const typed = this.input.value;
    const value = typedNumber(typed, navigator.language);
    if (typeof value !== "number") {
      complain(`${this.label} was not changed: ${value.problem}.`);
      return;
    }
    if (!(await this.page.write(`/${this.limit.path}`, value))) return;
    // A limit is kept exactly as it was written.
    this.limit = { ...this.limit, value };
    if (this.input.value === typed) this.setEdited(false);
    this.onWritten();
  }
}
