// The overview's panels for a card's settings and the server's state.
import { choiceField, copyButton, numberField, readout, toggle } from "../../controls.js";
import { el, field, panel, setText } from "../../dom.js";
import { fold } from "../../fold.js";
import {
  bytesText,
  NO_VALUE,
  OUT_OF_SERVICE,
  qualityText,
  timeText,
  twoDigits,
  valueText,
} from "../../format.js";
import type { Page } from "../../page.js";
import { heldMark } from "./interlocks.js";

/** The server also gives the rate that a stopped card would have, which it does not achieve. */
export function achievedRate(page: Page): HTMLElement {
  const name = "Acquisition.ActualScanRateHz";
  function isConverting(): boolean {
    const input = `AI.${twoDigits(Number(page.value("Acquisition.LastInput")))}.Value`;
    const isAsked = page.value("Acquisition.Running") === true;
    return isAsked && page.reading(input)[1] !== OUT_OF_SERVICE;
  }
  return readout(page, name, { text: (rate) => (isConverting() ? valueText(rate) : NO_VALUE) });
}

export function acquisitionPanel(page: Page): HTMLElement {
  const switchField = (name: string, label: string, states: [string, string]) =>
    field(label, toggle(page, `Acquisition.${name}`, label, { states }));
  return panel(
    "Acquisition",
    switchField("Running", "Run", ["Stopped", "Running"]),
    switchField("AutoScan", "Auto scan", ["One input", "Scan"]),
    numberField(page, "Acquisition.LastInput", "Last input"),
    numberField(page, "Acquisition.ScanRateHz", "Scan rate", { unit: "Hz" }),
    field("Achieved", achievedRate(page), "Hz"),
    choiceField(page, "AI.Gain", "Gain", (gain, range) => `${gain} (${range})`),
    choiceField(page, "Acquisition.Clock", "Clock"),
    choiceField(page, "Acquisition.Transfer", "Transfer"),
    field("Samples", readout(page, "Acquisition.SamplesAcquired")),
    field("Overruns", lossCount(page, "Overruns")),
    field("Samples lost", lossCount(page, "SamplesLost")),
  );
}

export function lossCount(page: Page, name: "Overruns" | "SamplesLost"): HTMLElement {
  return readout(page, `Acquisition.${name}`, { tone: (count) => (count === 0 ? "" : "warn") });
}

export function analogOutputPanel(page: Page): HTMLElement {
  const label = el("span");
  page.watch(() => setText(label, (label.title = page.label("AO"))));
  const ramp = readout(page, "AO.Ramping", {
    text(isRamping) {
      if (isRamping) return "Ramping";
      return page.value("AO.RampRate") === 0 ? "Steps at once" : "Steady";
    },
  });
  return panel(
    "Analog output",
    el(
      "p",
      "field",
      el("span", {}, copyButton(page, "AO.Value", "AO"), " ", label),
      heldMark(page, "AO.Value"),
    ),
    numberField(page, "AO.Value", "Output"),
    numberField(page, "AO.Target", "Ramp to"),
    numberField(page, "AO.RampRate", "Ramp rate"),
    field("Ramp", ramp),
    field("Code", readout(page, "AO.Code")),
  );
}

/** What is set once, or seldom looked at. */
export function setupPanel(page: Page): HTMLElement {
  const counters = () => el("div", "stack", ...([0, 1, 2] as const).map((n) => counter(page, n)));
  return panel(
    "Setup",
    numberField(page, "Watchdog.TimeoutMs", "Watchdog timeout", { unit: "ms" }),
    choiceField(page, "EDO.Mode", "EDO pins"),
    fold(page, "Counter", () => "8254 counters", counters),
  );
}

function counter(page: Page, index: 0 | 1 | 2): HTMLElement {
  const at = `Counter.${index}` as const;
  const use = el("span", "quiet");
  // The chip shows a stale count until a pulse of its clock has loaded the new one.
  const count = readout(page, `${at}.Count`, {
    text: (value) => (page.value(`${at}.Loaded`) === true ? valueText(value) : "Not loaded"),
  });
  const element = el(
    "fieldset",
    { className: "counter", ariaLabel: `Counter ${index}` },
    el("p", {}, el("b", {}, `Counter ${index}`), " ", use),
    choiceField(page, `${at}.Mode`, "Mode"),
    numberField(page, `${at}.Reload`, "Reload"),
    field("Counts in", toggle(page, `${at}.Bcd`, "BCD", { states: ["Binary", "BCD"] })),
    field("Run", toggle(page, `${at}.Running`, "Counting", { states: ["Stopped", "Running"] })),
    field("Count", count),
    field("Its output", readout(page, `${at}.Output`, { text: (is) => (is ? "High" : "Low") })),
  );
  page.watch(() => {
    const [isHeld, quality] = page.reading(`${at}.Held`);
    element.disabled = isHeld !== false;
    const holder = index === 0 ? "Held by the capture" : "Held by the pacer";
    setText(use, isHeld === null ? qualityText(quality) : isHeld ? holder : "");
  });
  return element;
}

export function serverPanel(page: Page): HTMLElement {
  const state = (name: string, [whenNormal, otherwise]: [string, string]) =>
    readout(page, name, {
      text: (isNormal) => (isNormal ? whenNormal : otherwise),
      tone: (isNormal) => (isNormal ? "" : "bad"),
    });
  const disk = readout(page, "/Server.History.DiskBytes", {
    text: (bytes) =>
      `${bytesText(Number(bytes))} of ${bytesText(page.description.historyMaxBytes)}`,
  });
  const oldest = readout(page, "/Server.History.OldestTime", {
    text: (ms) => timeText(Number(ms)),
  });
  const hasKafka = page.has("/Server.Kafka.Connected");
  return panel(
    "Status",
    field("History", state("/Server.History.Recording", ["Recording", "Not recording"])),
    field("Disk", disk),
    field("Oldest sample", oldest),
    hasKafka && field("Kafka", state("/Server.Kafka.Connected", ["Connected", "Cut off"])),
    hasKafka && field("Kafka lag", readout(page, "/Server.Kafka.LagSeconds"), "s"),
  );
}
