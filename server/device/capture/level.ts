// The trigger level is given in volts or in the input's unit. The one that was given last applies.
import { EDGES, type CaptureSettings } from "../../config/schema/acquisition.js";
import { converterIn, type Scales } from "../../config/schema/capture-rules.js";
import type { CardSettings } from "../../config/schema/card.js";
import { crossingsOf, valueAt } from "../../signals/inverse.js";
import type { TriggerLevel } from "../card.js";
import { changesBetween } from "../changes.js";

type Edge = CaptureSettings["edge"];

function turned(edge: Edge, isFalling = false): Edge {
  return isFalling ? (EDGES.find((other) => other !== edge) ?? edge) : edge;
}

/** The level in volts and scaled. If it is out of range at this gain, gain 1's range is used. */
export function triggerLevelOf(
  { input, level, scaledLevel, edge }: CaptureSettings,
  scales: Scales,
  gain: number,
  junction?: number,
): TriggerLevel {
  const widest = converterIn(scales, input, 1, junction);
  const common = { input, unit: widest.conversion.unit, isScaled: scaledLevel !== undefined };
  if (scaledLevel === undefined) {
    const found = valueAt(widest, level);
    const scaled = found && { value: found.value, edge: turned(edge, found.isFalling) };
    return { ...common, atPin: { value: level, edge }, scaled };
  }
  const near = crossingsOf(converterIn(scales, input, gain, junction), scaledLevel);
  const [found, another] = near.length > 0 ? near : crossingsOf(widest, scaledLevel);
  const isOne = found && !another;
  const atPin = isOne ? { value: found.volts, edge: turned(edge, found.isFalling) } : undefined;
  return { ...common, atPin, scaled: { value: scaledLevel, edge } };
}

/** Applies a client's changes. If the new input has another unit, the level keeps its volts. */
export function withChanges(
  before: CaptureSettings,
  changes: Partial<CaptureSettings>,
  present: TriggerLevel,
  scales: Scales,
): CaptureSettings {
  const capture = { ...before, ...changes };
  if (changes.scaledLevel !== undefined || before.scaledLevel === undefined) return capture;
  if (changes.level !== undefined) return inVolts(capture, changes.level);
  if (unitIn(scales, capture.input) === present.unit) return capture;
  return inVolts(capture, present.atPin?.value ?? before.level);
}

/** What a client has written stays, unless its own key changes. The two levels count as one key. */
export function mergedCapture(
  present: CaptureSettings,
  before: CardSettings,
  next: CardSettings,
): CaptureSettings {
  const { level, scaledLevel, input } = next.capture;
  const capture = { ...present, ...changesBetween(before.capture, next.capture) };
  if (level !== before.capture.level || scaledLevel !== before.capture.scaledLevel)
    return scaledLevel === undefined ? inVolts(capture, level) : { ...capture, level, scaledLevel };
  const isFiled = capture.scaledLevel === scaledLevel && capture.input === input;
  const isSameUnit = unitIn(next, capture.input) === unitIn(before, present.input);
  if (capture.scaledLevel === undefined || isFiled || isSameUnit) return capture;
  // A written 5 bar must not become 5 psi, so the trigger stays where it is at the pin.
  const { atPin } = triggerLevelOf(present, before, before.gain);
  const edge = turned(capture.edge, atPin && atPin.edge !== present.edge);
  return inVolts({ ...capture, edge }, atPin?.value ?? level);
}

function inVolts(capture: CaptureSettings, level: number): CaptureSettings {
  const result = { ...capture, level };
  delete result.scaledLevel;
  return result;
}

function unitIn(scales: Scales, input: number): string {
  return converterIn(scales, input, 1).conversion.unit;
}
