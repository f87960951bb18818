// What `pci9111 check` prints. It depends on the settings alone, not on the time or the disk.
import { orphanWarnings } from "../../app/orphans.js";
import type { Formula } from "../../config/formulas/formula.js";
import { compileFormulas } from "../../config/formulas/program.js";
import { ioListWarnings } from "../../config/io-list/reading.js";
import { achievedScanRate } from "../../config/rates.js";
import { scannedInputs } from "../../config/schema/acquisition-rules.js";
import { daskIndexOf, OUTPUT_VOLTS, type CardSettings } from "../../config/schema/card.js";
import { junctionInputOf, type InputSettings } from "../../config/schema/inputs.js";
import type { InputLineSettings, OutputLineSettings } from "../../config/schema/lines.js";
import type { Settings } from "../../config/schema/settings.js";
import { backendOf } from "../../device/backends/backends.js";
import { twoDigits } from "../../config/schema/signals.js";
import { outputScale } from "../../signals/output.js";
import type { Scale } from "../../signals/scale.js";
import { featureLines } from "./features.js";
import { formulaWarnings } from "./formula-warnings.js";
import { formulaSections, heldOutputLines } from "./formulas.js";
import { historyLines, historyWarnings } from "./history.js";
import { ioListLines } from "./io-list.js";
import { outputVoltsText, openingWarnings, restingWarnings, watchdogWarnings } from "./outputs.js";
import { limitsText, listed, namingCells, offNormalText } from "./signal-words.js";
import { cardWarnings, converterOf } from "./warnings.js";
import { figure, indented, spanText, table } from "./words.js";

function scaleText(scale: Scale, junctionInput: number | undefined): string {
  switch (scale.kind) {
    case "linear":
    case "squareRoot":
      return `${spanText(scale.volts)} V as ${spanText(scale.to)}${scale.kind === "squareRoot" ? ", square root" : ""}`;
    case "currentLoop":
      return `${spanText(scale.milliamps)} mA over ${scale.shuntOhms} Ω as ${spanText(scale.to)}${scale.squareRoot ? ", square root" : ""}`;
    case "polynomial":
      return `polynomial ${scale.coefficients.join(" ")}`;
    case "table":
      return `table of ${scale.points.length} points`;
    case "thermocouple":
      return listed([
        `type ${scale.type}`,
        junctionInput === undefined
          ? `junction at ${scale.coldJunction} °C`
          : `junction on input ${junctionInput}`,
        scale.amplifierGain !== 1 && `amplified ${scale.amplifierGain} times`,
      ]);
  }
}

function inputRow(card: CardSettings, number: number, input: InputSettings | undefined): string[] {
  const { conversion, euRange } = converterOf(card, input);
  const { unit, scale, trim } = conversion;
  const scaling = listed([
    scale && scaleText(scale, junctionInputOf(input)),
    trim && `trim ${trim.offsetVolts} V × ${trim.gain}`,
  ]);
  return [
    `AI.${twoDigits(number)}`,
    ...namingCells(input ?? {}),
    unit,
    spanText(input?.range ?? euRange),
    scaling,
    limitsText(input?.alarms),
    input?.description ?? "",
  ];
}

function analogTable(card: CardSettings): string[] {
  const numbers = new Set([
    ...scannedInputs(card.acquisition),
    ...card.inputs.map(({ input }) => input),
  ]);
  const inputs = [...numbers]
    .sort((a, b) => a - b)
    .map((number) =>
      inputRow(
        card,
        number,
        card.inputs.find(({ input }) => input === number),
      ),
    );
  const { description = "", scale, range: jumper } = card.analogOutput;
  const { unit, range } = outputScale(card.analogOutput, OUTPUT_VOLTS[jumper]);
  const output = [
    "AO",
    ...namingCells(card.analogOutput),
    unit,
    spanText(range),
    scale ? scaleText({ kind: "linear", ...scale }, undefined) : "",
    "",
    description,
  ];
  return table(
    ["Signal", "Tag", "Name", "Unit", "Range", "Scale", "Alarms", "Description"],
    [...inputs, output],
  );
}

function lineRow(
  port: string,
  settings: OutputLineSettings & Partial<InputLineSettings>,
): string[] {
  const { line, description = "", states, invert, debounceMs = 0, alarm } = settings;
  return [
    `${port}.${twoDigits(line)}`,
    ...namingCells(settings),
    states?.join(" / ") ?? "",
    listed([invert && "inverted", debounceMs > 0 && `debounce ${debounceMs} ms`]),
    offNormalText(alarm, states ?? ["off", "on"]),
    description,
  ];
}

function digitalTable(card: CardSettings): string[] {
  const ports = {
    DI: card.digitalInputs,
    EDI: card.extendedInputs,
    DO: card.digitalOutputs,
    EDO: card.extendedOutputs,
  };
  const rows = Object.entries(ports).flatMap(([port, { lines }]) =>
    lines.toSorted((a, b) => a.line - b.line).map((line) => lineRow(port, line)),
  );
  return table(["Line", "Tag", "Name", "False / true", "Pin", "Alarm", "Description"], rows);
}

function rateText(card: CardSettings): string {
  const { clock, scanRateHz, autoStart, liveIntervalMs } = card.acquisition;
  const count = scannedInputs(card.acquisition).length;
  const rate = achievedScanRate(card);
  const asked = figure(rate, 9) === figure(scanRateHz, 9) ? "" : ` (${scanRateHz} Hz asked)`;
  const pace =
    clock === "external"
      ? "on the external clock"
      : `at ${figure(rate, 9)} Hz${asked}, ${figure(rate * count, 9)} samples a second, on the ${clock === "pacer" ? "card's own" : clock} clock`;
  const start = autoStart ? "" : " Waits for a client to start it.";
  return `${count} ${count === 1 ? "input" : "inputs"} ${pace}. Live values every ${figure(Math.max(liveIntervalMs, 1000 / rate))} ms.${start}`;
}

function cardLines(card: CardSettings, formulas: readonly Formula[]): string[] {
  const { name, model, gain, analogOutput, digitalOutputs } = card;
  const index = card.backend === "dask" ? `index ${daskIndexOf(card)}` : undefined;
  const where = listed([backendOf(card).description, card.address, card.device, index]);
  const resting = (key: "initial" | "safe") =>
    `AO ${typeof analogOutput[key] === "number" ? outputVoltsText(card, analogOutput[key]) : analogOutput[key]} and DO ${digitalOutputs[key]}`;
  const digital = digitalTable(card);
  return [
    `${name}: PCI-9111${model}, ${where}, gain ${gain} (±${10 / gain} V)`,
    ...indented([
      rateText(card),
      `Outputs: at start ${resting("initial")}; safe at ${resting("safe")}.`,
      ...heldOutputLines(name, formulas),
      ...featureLines(card),
      ...ioListLines(card),
      "",
      ...analogTable(card),
      ...(digital.length > 0 ? ["", ...digital] : []),
    ]),
  ];
}

function serverLines({ server, security }: Settings): string[] {
  const anonymous =
    security.anonymous === "none"
      ? "an account is needed"
      : `anonymous clients are ${security.anonymous}s`;
  const encryption = security.allowUnencrypted
    ? "encryption is optional"
    : "encryption is required";
  return [`Server: ${server.host} port ${server.port}; ${anonymous}; ${encryption}`];
}

/** `diskWarnings` come from checking the data folder and the libraries. */
export function describeSettings(settings: Settings, diskWarnings: string[] = []): string {
  const { cards } = settings;
  const { formulas } = compileFormulas(settings);
  const warnings = [
    ...ioListWarnings(settings),
    ...cards.flatMap(cardWarnings),
    ...cards.flatMap(openingWarnings),
    ...cards.flatMap(restingWarnings),
    ...cards.flatMap(watchdogWarnings),
    ...formulaWarnings(formulas, cards),
    ...historyWarnings(settings, formulas),
    ...orphanWarnings(settings),
    ...diskWarnings,
  ];
  const count = warnings.length === 1 ? "1 warning" : `${warnings.length} warnings`;
  const sections = [
    serverLines(settings),
    ...cards.map((card) => cardLines(card, formulas)),
    ...formulaSections(formulas),
    historyLines(settings, formulas),
    [
      ...warnings.map((warning) => `Warning: ${warning}`),
      warnings.length > 0 ? `The settings are valid, with ${count}.` : "The settings are valid.",
    ],
  ];
  return sections.map((lines) => lines.join("\n")).join("\n\n");
}
