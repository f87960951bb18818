// The rows of a report's table of figures, and the footnotes that qualify them.
import type { Figures } from "../../../protocol.js";
import { el, row } from "../../dom.js";
import { counted, NO_VALUE, rounded } from "../../format.js";
import { momentText } from "../../charts/time-axis.js";
import type { States } from "../../charts/trend-text.js";
import { lengthText } from "./text.js";

export const FIGURE_HEADINGS = [
  "Signal",
  "Minimum",
  "Maximum",
  "Time average",
  "Unit",
  "Good data",
];

const OF_EXTREMES = "An input's minimum and maximum are single samples, so they include noise.";
const FOOTNOTES = {
  incomplete: [
    "*",
    "Incomplete. Time without a value is left out, and Uncertain values are included.",
  ],
  thinned: ["†", "Stored by the minute. The first and last minutes are included in full."],
  means: ["‡", "Stored as the mean of each minute, so the true extremes may lie beyond these."],
  resets: [
    "§",
    "The audit trail no longer shows whether this total was reset. If it was, this figure is too low.",
  ],
} as const;

export type Footnote = keyof typeof FOOTNOTES;

interface Subject {
  readonly title: string;
  readonly states: States;
  /** Of the batch. */
  readonly start: number;
  readonly hasMeans: boolean;
}

/** A signal has a row for each unit that it had. */
export function figureRows(
  subject: Subject,
  all: readonly Figures[],
): { rows: HTMLElement[]; footnotes: Footnote[] } {
  const footnotes = all.map((figures) => footnotesFor(subject, figures));
  const rows = all.map((figures, at) => {
    const since = all.length > 1 ? `From ${momentText(subject.start + figures.offset)}` : "";
    const marks = (footnotes[at] ?? []).map((name) => FOOTNOTES[name][0]).join("");
    const lines = [since, totalText(figures)].map((text) => text && el("div", "quiet", text));
    return row(
      el("td", "name", `${subject.title} ${marks}`.trim(), ...lines),
      ...(figures.line ? [lineCell(figures, subject.states)] : valueCells(figures)),
      figureCell("Good data", shareText(figures.goodShare)),
    );
  });
  return { rows, footnotes: footnotes.flat() };
}

export function footnotesOf(used: readonly Footnote[]): HTMLElement[] {
  const notes = Object.entries(FOOTNOTES)
    .filter(([name]) => used.includes(name as Footnote))
    .map(([, parts]) => parts.join(" "));
  return [OF_EXTREMES, ...notes].map((text) => el("p", {}, text));
}

function footnotesFor({ hasMeans }: Subject, { goodShare, isThinned, total }: Figures): Footnote[] {
  const applies: Record<Footnote, boolean> = {
    incomplete: goodShare < 1,
    thinned: isThinned,
    means: isThinned && hasMeans,
    resets: total?.resets === null,
  };
  return (Object.keys(applies) as Footnote[]).filter((name) => applies[name]);
}

function valueCells({ least, greatest, average, unit }: Figures): HTMLElement[] {
  const text = (value: number | null) => (value === null ? NO_VALUE : rounded(value));
  return [
    figureCell("Minimum", text(least)),
    figureCell("Maximum", text(greatest)),
    figureCell("Time average", text(average)),
    el("td", "units", unit),
  ];
}

function lineCell({ line, least, greatest }: Figures, states: States): HTMLElement {
  const { onMs = 0, changes = 0 } = line ?? {};
  const [off = "Off", on = "On"] = states ?? [];
  // "Closed for 0 s" would be misleading for a contactor that stayed open.
  const state = greatest === 0 ? off : `${on} for ${lengthText(onMs)}`;
  const text = `${state}, ${counted(changes, "change")}`;
  return el("td", { colSpan: 4, className: "line" }, least === null ? NO_VALUE : text);
}

function totalText({ total, unit, isThinned }: Figures): string {
  if (!total || total.gained === null) return "";
  const amount = `${isThinned ? "about " : ""}${rounded(total.gained)} ${unit}`.trim();
  return `Gained ${amount}${total.resets ? `, across ${counted(total.resets, "reset")}` : ""}`;
}

/** Rounded down, so that only the whole reads 100 %. */
function shareText(share: number): string {
  return `${Math.floor(share * 1000 + (share < 0.999 ? 1e-9 : 0)) / 10} %`;
}

function figureCell(label: string, text: string): HTMLElement {
  const cell = el("td", "figure labelled", text);
  cell.dataset.label = label;
  return cell;
}
