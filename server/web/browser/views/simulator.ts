import { numberField, pushButton, readout, toggle } from "../controls.js";
import { el, field, panel } from "../dom.js";
import { namesOf, valueText } from "../format.js";
import type { Page } from "../page.js";

export function simulatorView(page: Page): HTMLElement {
  return el(
    "div",
    "overview",
    el(
      "div",
      "stack",
      page.part(() => labelsOf(page), analogPins),
      page.part(() => labelsOf(page), digitalPins),
    ),
    el("div", "stack side", faults(page), signals(page), meter(page)),
  );
}

function labelsOf(page: Page): string[] {
  const ports = { AI: page.card.inputCount, DI: 16, EDI: 4, EDO: 4 };
  const pins = Object.entries(ports).flatMap(([port, count]) => namesOf(port, count));
  return pins.map((pin) => page.label(pin));
}

function analogPins(page: Page): HTMLElement {
  const fields = namesOf("AI", page.card.inputCount).map((name) => {
    const label = `${name} ${page.label(name)}`.trim();
    return numberField(page, `Simulator.${name}`, label, { unit: "V", whenEmpty: "Not held" });
  });
  return panel(
    "Analog input pins",
    el("p", "quiet", "Enter a voltage to hold a pin there. Clear the field to release the pin."),
    el("div", "pins", ...fields),
  );
}

function digitalPins(page: Page): HTMLElement {
  function port(name: string, count: number, tag = name): HTMLElement {
    const items = namesOf(name, count).map((pin, bit) => {
      const control = toggle(page, `Simulator.${tag}`, pin, { bit, states: ["Low", "High"] });
      return el("li", {}, el("code", "quiet", pin), control, el("span", "name", page.label(pin)));
    });
    return el("ul", "lines", ...items);
  }
  return panel("Digital input pins", port("DI", 16), port("EDI", 4), port("EDO", 4, "EDOInput"));
}

function faults(page: Page): HTMLElement {
  return panel(
    "Faults",
    field("Unplugged", toggle(page, "Simulator.Unplugged", "Unplugged", { states: ["No", "Yes"] })),
    el("div", "toolbar", pushButton(page, "Simulator.Overrun", "Overflow the FIFO")),
  );
}

function signals(page: Page): HTMLElement {
  return panel(
    "Trigger and clock",
    numberField(page, "Simulator.ExternalClockHz", "External clock", { unit: "Hz" }),
    el(
      "div",
      "toolbar",
      pushButton(page, "Simulator.Trigger", "Pulse trigger"),
      pushButton(page, "Simulator.ExternalEdge", "Pulse clock", { isRepeatable: true }),
    ),
  );
}

function meter(page: Page): HTMLElement {
  const bits = (name: string, count: number) =>
    readout(page, `Simulator.${name}`, {
      text: (word) =>
        Number(word)
          .toString(2)
          .padStart(count, "0")
          .replace(/.{4}\B/g, "$& "),
    });
  const volts = readout(page, "Simulator.AO", { text: (v) => valueText(v, { range: [-10, 10] }) });
  return panel(
    "Output pins",
    field("AO", volts, "V"),
    field("DO 15 to 0", bits("DO", 16)),
    field("EDO 3 to 0", bits("EDO", 4)),
  );
}
