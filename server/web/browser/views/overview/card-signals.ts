// A card's inputs and lines in the overview. Those that the settings do not use are folded away.
import { copyButton, readout, toggle } from "../../controls.js";
import { el, panel, type Child } from "../../dom.js";
import { fold } from "../../fold.js";
import { counted, namesOf } from "../../format.js";
import type { Page } from "../../page.js";
import type { Sparklines } from "../../charts/sparkline.js";
import { heldMark } from "./interlocks.js";
import { alarmTone, rowKey, signalsTable, type Signal } from "./signals.js";

const INPUT_LINES = [...namesOf("DI", 16), ...namesOf("EDI", 4)];
const OUTPUT_LINES = [...namesOf("DO", 16), ...namesOf("EDO", 4)];

function inputsOf(page: Page): string[] {
  return namesOf("AI", page.card.inputCount);
}

/** It has a name, an alarm or a unit of its own. */
function isInUse(page: Page, name: string): boolean {
  const alarms = [`${name}.Alarm`, `${name}.SensorAlarm`, name.replace(".", ".Alarms.")];
  const { unit = "V" } = page.info(`${name}.Value`);
  return page.label(name) !== "" || unit !== "V" || alarms.some((at) => page.has(`${at}.Active`));
}

/** If nothing on a card is named, there is no way to tell which signals are unused. */
function isNameless(page: Page): boolean {
  const all = [...inputsOf(page), ...INPUT_LINES, ...OUTPUT_LINES];
  return all.every((name) => page.label(name) === "");
}

function split(page: Page, names: string[]): [used: string[], unused: string[]] {
  if (isNameless(page)) return [names, []];
  return [
    names.filter((name) => isInUse(page, name)),
    names.filter((name) => !isInUse(page, name)),
  ];
}

export function inputsPanel(page: Page, sparklines: Sparklines): HTMLElement {
  const asSignal = (name: string): Signal => [name, `${name}.Value`];
  const keyOf = () =>
    split(page, inputsOf(page)).map((names) => names.map((name) => rowKey(page, asSignal(name))));
  return page.part(keyOf, (part) => {
    const [used, unused] = split(part, inputsOf(part));
    const tableOf = (names: string[]) =>
      signalsTable(part, "Input", names.map(asSignal), sparklines);
    return panel(
      "Analog inputs",
      used.length > 0 && tableOf(used),
      unused.length > 0 &&
        fold(
          part,
          "AI",
          () => counted(unused.length, "unused input"),
          () => tableOf(unused),
        ),
    );
  });
}

export function inputLinesPanel(page: Page): HTMLElement {
  return linesPanel(page, "Digital inputs", INPUT_LINES, (part, name) => {
    const element = el("span", "lamp", readout(part, name, { tone: () => alarmTone(part, name) }));
    part.watch(() => element.classList.toggle("on", part.value(name) === true));
    return element;
  });
}

export function outputLinesPanel(page: Page): HTMLElement {
  return linesPanel(page, "Digital outputs", OUTPUT_LINES, (part, name) =>
    toggle(part, name, `${name} ${part.label(name)}`.trim()),
  );
}

function linesPanel(
  page: Page,
  title: string,
  names: string[],
  stateOf: (part: Page, name: string) => Child,
): HTMLElement {
  const keyOf = () => [
    split(page, names),
    names.map((name) => page.naming(name)),
    longestState(page, names),
  ];
  return page.part(keyOf, (part) => {
    const [used, unused] = split(part, names);
    const listOf = (lines: string[]) => {
      const items = lines.map((name) => lineItem(part, name, stateOf(part, name)));
      const hasNames = lines.some((name) => part.label(name) !== "");
      const list = el("ul", hasNames ? "lines named" : "lines", ...items);
      list.style.setProperty("--longest-state", String(longestState(part, lines)));
      return list;
    };
    // A relay that is on must not go unseen because it has no name.
    function summary(): string {
      const { length: on } = unused.filter((name) => part.value(name) === true);
      return counted(unused.length, "unused line") + (on > 0 ? `, ${on} on` : "");
    }
    return panel(
      title,
      used.length > 0 && listOf(used),
      unused.length > 0 && fold(part, title, summary, () => listOf(unused)),
    );
  });
}

/** In characters, within what a phone has room for. */
function longestState(page: Page, lines: string[]): number {
  const states = lines.flatMap((name) => page.info(name).states ?? []);
  return Math.min(Math.max(4, ...states.map(({ length }) => length)), 16);
}

function lineItem(page: Page, name: string, state: Child): HTMLElement {
  const title = Object.values(page.naming(name)).filter(Boolean).join("\n");
  const mark = OUTPUT_LINES.includes(name) && heldMark(page, name);
  const text = el("span", { className: "name", title }, page.label(name), mark);
  return el("li", {}, copyButton(page, name), state, text);
}
