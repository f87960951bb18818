// Settings that are valid, but will not do what their author likely hopes.
import { conversionRate, DRIVER_BLOCK } from "../../config/rates.js";
import { GAINS, scannedInputs } from "../../config/schema/acquisition-rules.js";
import { LIMIT_NAMES } from "../../config/schema/alarms.js";
import type { CardSettings } from "../../config/schema/card.js";
import { junctionInputOf, type InputSettings } from "../../config/schema/inputs.js";
import { backendOf } from "../../device/backends/backends.js";
import {
  CAPABILITIES,
  CAPABILITY_TEXTS,
  fullBackendFor,
  type Capability,
} from "../../device/backends/capabilities.js";
import { conversionFor, converterFor, type Converter } from "../../signals/conversion.js";
import { temperatureUnit, unitOf } from "../../signals/units.js";
import { figure, spanText } from "./words.js";

/** A sensor whose span takes fewer codes than this cannot be read to 0.1 %. */
const FEW_CODES = 1000;
const ROOM_CELSIUS = 25;
/** Terminals in a cabinet get this warm. */
const WARM_JUNCTION_CELSIUS = 45;

export function converterOf(
  card: CardSettings,
  input: InputSettings | undefined,
  gain: number = card.gain,
): Converter {
  return converterFor(conversionFor(input, card.model === "HR" ? 16 : 12, gain), ROOM_CELSIUS);
}

/** How many codes the span of a sensor takes, if it has one. */
function codesInSpan({ nominalVolts, voltsPerCode }: Converter): number | undefined {
  return nominalVolts && Math.round((nominalVolts[1] - nominalVolts[0]) / voltsPerCode);
}

function fits({ nominalVolts, reachVolts }: Converter): boolean {
  return !nominalVolts || (nominalVolts[0] >= reachVolts[0] && nominalVolts[1] <= reachVolts[1]);
}

function isJunctionSensor(card: CardSettings, { input }: InputSettings): boolean {
  return card.inputs.some((other) => junctionInputOf(other) === input);
}

/** A cold junction's sensor need only reach the temperatures of a cabinet. */
function reachesWarmJunction({ instrumentRange, conversion }: Converter): boolean {
  const { perCelsius = 1, atZeroCelsius = 0 } = temperatureUnit(conversion.unit) ?? {};
  return instrumentRange[1] >= WARM_JUNCTION_CELSIUS * perCelsius + atZeroCelsius;
}

/** All inputs share the gain, so advice for one must not clip another. */
function highestGain(card: CardSettings): number {
  const suits = (input: InputSettings, gain: number) =>
    (isJunctionSensor(card, input) ? reachesWarmJunction : fits)(converterOf(card, input, gain));
  return GAINS.findLast((gain) => card.inputs.every((input) => suits(input, gain))) ?? 0;
}

function* resolutionWarnings(card: CardSettings, input: InputSettings): Generator<string> {
  const converter = converterOf(card, input);
  const { nominalVolts, reachVolts } = converter;
  const codes = codesInSpan(converter);
  if (!nominalVolts || codes === undefined) return;
  if (!fits(converter)) {
    const bestGain = GAINS.findLast((gain) => fits(converterOf(card, input, gain))) ?? 0;
    const remedy = bestGain > 0 ? `Use gain ${bestGain}.` : "Use a voltage divider.";
    yield `spans ${spanText(nominalVolts)} V, but gain ${card.gain} clips it outside ${spanText(reachVolts)} V. ${remedy}`;
  } else if (codes < FEW_CODES) {
    const bestGain = highestGain(card);
    const [low, high] = converter.euRange;
    const step = `${figure((high - low) / Math.max(codes, 1), 2)} ${converter.conversion.unit}`;
    const remedy =
      bestGain > card.gain ? `Use gain ${bestGain}, or an amplifier.` : "Use an amplifier.";
    yield `has only ${codes} codes over its span at gain ${card.gain}: about ${step} each. ${remedy}`;
  }
}

function* junctionWarnings(card: CardSettings, input: InputSettings): Generator<string> {
  const scanned = scannedInputs(card.acquisition);
  const sensor = junctionInputOf(input);
  if (sensor !== undefined && !scanned.includes(sensor)) {
    yield `will read Bad_SensorFailure: its cold junction, input ${sensor}, is outside the scan.`;
  }
}

function* meaningWarnings(card: CardSettings, input: InputSettings): Generator<string> {
  const { conversion, instrumentRange } = converterOf(card, input);
  const { unit, scale } = conversion;
  if (!scannedInputs(card.acquisition).includes(input.input)) {
    yield "is outside the scan, and will read Bad_OutOfService. Change acquisition.lastInput.";
  }
  if (!scale && unit !== "V") yield `has no scale, so 1 V reads as 1 ${unit}.`;
  if (scale && scale.kind !== "thermocouple" && input.unit === undefined)
    yield "has a scale but no unit, so its values are labelled V.";
  for (const name of LIMIT_NAMES) {
    const limit = input.alarms?.[name] ?? NaN;
    if (name.startsWith("high") ? limit >= instrumentRange[1] : limit <= instrumentRange[0]) {
      yield `can never cross its ${name} limit of ${limit}: its measuring range is ${spanText(instrumentRange)} ${unit}.`;
    }
  }
}

/** The settings that ask for each thing that a back end may lack. */
function askedCapabilities(card: CardSettings): Record<Capability, string | false> {
  const { extendedInputs, extendedOutputs, capture, acquisition } = card;
  const usesEdo = extendedOutputs.lines.length > 0 || extendedOutputs.mode === "output";
  return {
    extendedIo: extendedInputs.lines.length > 0 ? "extendedInputs" : usesEdo && "extendedOutputs",
    counters: false,
    pinTrigger: capture.armed && capture.mode !== "level" && "capture.mode",
    interrupts: card.interrupts.externalEdgeEvents && "interrupts.externalEdgeEvents",
    transferChoice:
      !["auto", "halfFullInterrupt"].includes(acquisition.transfer) && "acquisition.transfer",
    externalMultiplexer: card.multiplexers.boards > 0 && "multiplexers",
  };
}

function* backendWarnings(card: CardSettings): Generator<string> {
  const asked = askedCapabilities(card);
  const { capabilities } = backendOf(card);
  for (const name of CAPABILITIES.filter((each) => !capabilities[each])) {
    const [key, text] = [asked[name], CAPABILITY_TEXTS[name]];
    if (key)
      yield `${key} will not work: ${card.backend} has no ${text}. Use ${fullBackendFor(card.backend)}.`;
  }
}

/** Only the pacer can be sped up to fill the driver's blocks sooner. */
function* slowClockWarnings({ backend, acquisition }: CardSettings): Generator<string> {
  if (backend !== "dask" || acquisition.clock !== "external") return;
  const seconds = DRIVER_BLOCK / conversionRate(acquisition);
  if (seconds <= 1) return;
  const isTimedOut = 1000 * seconds >= (acquisition.externalTimeoutMs || Infinity);
  const remedy = isTimedOut
    ? "The inputs will turn Bad in between: raise acquisition.externalTimeoutMs, or use the pacer."
    : "Values and alarms are delayed by up to that time, and formulas turn Bad in between, which can trip an interlock. Prefer the pacer.";
  yield `gets samples only every ${figure(seconds, 3)} s, since dask delivers ${DRIVER_BLOCK} at a time on the external clock. ${remedy}`;
}

function* outputWarnings({ analogOutput: { scale, unit } }: CardSettings): Generator<string> {
  const { symbol } = unitOf(unit ?? "V");
  if (!scale && symbol !== "V") yield `analogOutput has no scale, so 1 ${symbol} gives 1 V.`;
  if (scale && unit === undefined) {
    yield "analogOutput has a scale but no unit, so its values are labelled V.";
  }
}

function* nameWarnings({ inputs }: CardSettings): Generator<string> {
  for (const { input, name } of inputs) {
    const first = inputs.find((other) => other.name?.toLowerCase() === name?.toLowerCase());
    if (name === undefined || !first || first.input === input) continue;
    yield `inputs ${first.input} and ${input} are both named ${name}, so that name is ambiguous. Rename one.`;
  }
}

export function cardWarnings(card: CardSettings): string[] {
  const general = [
    ...backendWarnings(card),
    ...slowClockWarnings(card),
    ...outputWarnings(card),
    ...nameWarnings(card),
  ];
  return [...general.map((warning) => `${card.name} ${warning}`), ...inputWarnings(card)];
}

function inputWarnings(card: CardSettings): string[] {
  return card.inputs
    .toSorted((a, b) => a.input - b.input)
    .flatMap((input) => {
      const name = `${card.name} input ${input.input}${input.name ? ` (${input.name})` : ""}`;
      const isJunction = isJunctionSensor(card, input);
      const range = isJunction ? sensorWarnings(card, input) : resolutionWarnings(card, input);
      const warnings = [
        ...range,
        ...junctionWarnings(card, input),
        ...meaningWarnings(card, input),
      ];
      return warnings.map((warning) => `${name} ${warning}`);
    });
}

function* sensorWarnings(card: CardSettings, input: InputSettings): Generator<string> {
  const converter = converterOf(card, input);
  if (reachesWarmJunction(converter)) return;
  const { instrumentRange, conversion } = converter;
  const top = `${figure(instrumentRange[1], 3)} ${conversion.unit}`;
  yield `clips above ${top} at gain ${card.gain}, and its thermocouples then read Bad_SensorFailure. Lower the gain, or divide the sensor's voltage and give it a scale.`;
}
