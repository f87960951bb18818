// The overview's tables of analog inputs and of calculated signals.
import type { AlarmRow, Snapshot } from "../../../protocol.js";
import { copyButton, namingCell, pushButton } from "../../controls.js";
import { el, row, setText, table } from "../../dom.js";
import {
  durationText,
  qualityText,
  qualityTone,
  severityTone,
  significantText,
  valueText,
  type Tone,
} from "../../format.js";
import type { Page } from "../../page.js";
import { addressWith, parameter } from "../../place.js";
import type { Sparklines } from "../../charts/sparkline.js";

const LEVELS: Record<string, string> = { "-2": "Low low", "-1": "Low", 1: "High", 2: "High high" };

/** A signal's name, and that of the point with its live value. */
export type Signal = readonly [name: string, live: string];

/** What a row is built from. The rest of it follows the description. */
export function rowKey(page: Page, [name]: Signal): unknown {
  return [name, page.naming(name), page.has(`${name}.Reset`)];
}

export function signalsTable(
  page: Page,
  heading: string,
  signals: readonly Signal[],
  sparklines: Sparklines,
): HTMLElement {
  const rows = signals.map((signal) => signalRow(page, signal, sparklines));
  const headings = [heading, "Name", "Value", "Unit", "Quality", "Last minute"];
  return table(headings, el("tbody", {}, ...rows), "readings signals");
}

function signalRow(page: Page, [name, live]: Signal, sparklines: Sparklines): HTMLElement {
  const card = page.info(live).card ?? parameter("card");
  const href = addressWith({
    view: "history",
    card,
    signals: name,
    to: undefined,
    span: undefined,
    batch: undefined,
  });
  const ariaLabel = `History of ${page.title(name)}`;
  return row(
    copyButton(page, live, page.title(name)),
    namingCell(page.naming(name)),
    ...valueCells(page, name, live),
    signalState(page, name, live),
    el("a", { href, ariaLabel }, sparklines.add(page, name, live)),
  );
}

/** The value and its unit. An AC input shows its RMS, since its mean is meaningless. */
function valueCells(page: Page, name: string, live: string): HTMLElement[] {
  const [value, unit] = [el("span"), el("td", "quiet units")];
  page.watch(() => {
    const info = page.info(live);
    const isAc = indexOf(page.snapshot).alternating.has(page.path(name));
    const shown = page.value(isAc ? `${name}.Rms` : live);
    const hasNoRange = typeof shown === "number" && !info.range;
    setText(value, hasNoRange ? significantText(shown) : valueText(shown, info));
    setClass(value, `value ${shown === null ? "quiet" : alarmTone(page, name)}`);
    setText(unit, [info.unit, isAc && "RMS"].filter(Boolean).join(" "));
  });
  return [el("td", "number", value), unit];
}

function setClass(element: HTMLElement, className: string): void {
  if (element.className !== className) element.className = className;
}

interface SnapshotIndex {
  readonly alternating: ReadonlySet<string>;
  /** The first active alarm of each source. */
  readonly alarms: ReadonlyMap<string, AlarmRow>;
}

const indexes = new WeakMap<Snapshot, SnapshotIndex>();

/** Spares each of a thousand rows a search of the snapshot. */
function indexOf(snapshot: Snapshot): SnapshotIndex {
  const known = indexes.get(snapshot);
  if (known) return known;
  const active = snapshot.alarms.filter(({ isActive, isShelved }) => isActive && !isShelved);
  const alarms = new Map(active.reverse().map((alarm) => [alarm.source, alarm]));
  const index = { alternating: new Set(snapshot.alternating), alarms };
  indexes.set(snapshot, index);
  return index;
}

function activeAlarm(page: Page, name: string): AlarmRow | undefined {
  return indexOf(page.snapshot).alarms.get(page.path(name));
}

export function alarmTone(page: Page, name: string): Tone {
  const alarm = activeAlarm(page, name);
  return alarm ? severityTone(alarm.severity) : "";
}

function signalState(page: Page, name: string, live: string): HTMLElement {
  const [quality, alarm] = [el("span"), el("span")];
  page.watch(() => {
    const [, code] = page.reading(live);
    setText(quality, page.isStale ? "Stale" : (missedText(page, name) ?? qualityText(code)));
    setClass(quality, qualityTone(code));
    const level = activeAlarm(page, name) && LEVELS[String(page.value(`${name}.Alarm.Level`))];
    setText(alarm, level ?? "");
    setClass(alarm, `count ${alarmTone(page, name)}`);
  });
  return el("td", "state", quality, alarm, page.has(`${name}.Reset`) && totalReset(page, name));
}

/** Why a total is Uncertain. */
function missedText(page: Page, name: string): string | undefined {
  if (qualityTone(page.reading(name)[1]) !== "warn") return undefined;
  const seconds = Number(page.value(`${name}.MissedSeconds`));
  return seconds > 0 ? `Missed ${durationText(1000 * seconds)}` : undefined;
}

function totalReset(page: Page, name: string): HTMLElement {
  const tag = page.title(name);
  return pushButton(page, `${name}.Reset`, "Reset", {
    label: `Reset ${tag}`,
    question: `Set the total ${tag} to 0? This cannot be undone.`,
  });
}
