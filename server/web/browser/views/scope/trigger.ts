// The panel that sets up, arms and triggers a capture.
import { choiceField, listField, numberField, pushButton, toggle } from "../../controls.js";
import { button, el, field, panel, setText } from "../../dom.js";
import { optionsOf, signalTitle } from "../../charts/lanes.js";
import type { Page } from "../../page.js";
import { inputName, inputNumber, inputOffers } from "./inputs.js";

/** The value of `Capture.Mode` for a trigger on an input's level. */
const LEVEL_MODE = 2;

function isByLevel(page: Page): boolean {
  return page.value("Capture.Mode") === LEVEL_MODE;
}

/** Where an armed level trigger lies on an input, in that input's unit. */
export function armedLevel(page: Page, input: number): number | undefined {
  const level = page.value("Capture.ScaledLevel");
  const isArmed = isByLevel(page) && page.value("Capture.Armed") === true;
  return isArmed && page.value("Capture.Input") === input && typeof level === "number"
    ? level
    : undefined;
}

export function triggerPanel(page: Page, open: (capture: number) => void): HTMLElement {
  const fields = el(
    "div",
    "pins",
    field("Arm", toggle(page, "Capture.Armed", "Arm", { states: ["Disarmed", "Armed"] })),
    field("Re-arm", toggle(page, "Capture.Rearm", "Re-arm")),
    choiceField(page, "Capture.Mode", "Trigger"),
    numberField(page, "Capture.ScansBefore", "Scans before"),
    numberField(page, "Capture.ScansAfter", "Scans after"),
  );
  const element = panel("Capture", statusLine(page, open), fields, levelFields(page));
  element.classList.add("trigger");
  return element;
}

function statusLine(page: Page, open: (capture: number) => void): HTMLElement {
  const isOffered = () => isByLevel(page) && page.value("Capture.Ready") === true;
  const trigger = pushButton(page, "Capture.TriggerNow", "Trigger now", { isOffered });
  const lastNumber = () => Number(page.value("Capture.Number"));
  const last = button("Show the last", () => open(lastNumber()));
  const status = el("span", { className: "quiet", role: "status" });
  page.watch(() => {
    last.disabled = !(lastNumber() > 0);
    const lastText = last.disabled ? "" : ` The last capture is number ${lastNumber()}.`;
    setText(status, stateText(page) + lastText);
  });
  return el("div", "toolbar", trigger, last, status);
}

function stateText(page: Page): string {
  const isArmed = page.value("Capture.Armed");
  if (isArmed === null) return "The card is offline.";
  if (!isArmed) return "Not armed.";
  if (page.value("Capture.Ready"))
    return `Waiting for ${isByLevel(page) ? "the level" : "pin 12"}.`;
  const isStopped = isByLevel(page) && !page.value("Acquisition.Running");
  return isStopped ? "Armed, but acquisition is stopped." : "Collecting scans.";
}

function levelFields(page: Page): HTMLElement {
  const atPin = numberField(page, "Capture.Level", "Level at the pin", { unit: "V" });
  const edge = choiceField(page, "Capture.Edge", "Edge");
  const element = el(
    "div",
    "pins level",
    page.part(() => inputTitles(page), inputField),
    numberField(page, "Capture.ScaledLevel", "Level"),
    edge,
    numberField(page, "Capture.Hysteresis", "Hysteresis", { unit: "V" }),
    numberField(page, "Capture.HoldOffMs", "Hold-off", { unit: "ms" }),
    atPin,
  );
  const edgeLabel = edge.querySelector<HTMLElement>(".field > :first-child");
  page.watch(() => {
    element.hidden = !isByLevel(page);
    const isPlain =
      page.info("Capture.ScaledLevel").unit === "V" &&
      page.value("Capture.Level") === page.value("Capture.ScaledLevel");
    atPin.hidden = isPlain;
    const isOfPin = !isPlain && page.value("Capture.LevelIsScaled") === false;
    if (edgeLabel) setText(edgeLabel, isOfPin ? "Edge at the pin" : "Edge");
  });
  return element;
}

function inputTitles(page: Page): string[] {
  return Array.from({ length: page.card.inputCount }, (_, input) => page.label(inputName(input)));
}

function inputField(page: Page): HTMLElement {
  const groups = optionsOf(
    inputOffers(page),
    (name) => new Option(signalTitle(page, name), String(inputNumber(name))),
  );
  return listField(page, "Capture.Input", "Input", el("select", {}, ...groups));
}
