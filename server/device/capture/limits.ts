// Checks a client's change of the capture. A refusal names the limit that the current scan allows.
import { Refusal } from "../../common/errors.js";
import {
  captureLimits,
  captureProblems,
  MAX_CAPTURE_SAMPLES,
  MAX_CONVERSIONS_AFTER_PIN,
  scannedInputs,
  type Inputs,
} from "../../config/schema/acquisition-rules.js";
import { captureSchema, type CaptureSettings } from "../../config/schema/acquisition.js";
import type { Setup } from "../card.js";
import { checkLimits, limitsOf, type Limits } from "../checks.js";

const { shape } = captureSchema;
const SCANS_BEFORE = limitsOf("The scans before the trigger", shape.scansBefore);
const SCANS_AFTER = limitsOf("The scans after the trigger", shape.scansAfter);
const LEVEL = limitsOf("The trigger level", shape.level, "V");
const HYSTERESIS = limitsOf("The hysteresis", shape.hysteresis, "V");
const HOLD_OFF = limitsOf("The hold-off", shape.holdOffMs, "ms");
const FULL = `A capture holds at most ${MAX_CAPTURE_SAMPLES} samples, counted over all its inputs.`;
const COUNTED = `In pre-trigger mode, counter 0 can count at most ${MAX_CONVERSIONS_AFTER_PIN} conversions after the trigger.`;

/** `capture` is as `changes` would leave it. While it is armed, it must also fit the scan. */
export function checkCaptureNumbers(
  capture: CaptureSettings,
  changes: Partial<CaptureSettings>,
  setup: Setup,
  inputs: Inputs,
): void {
  checkLimits(scansBeforeLimits(capture, setup), changes.scansBefore);
  checkLimits(scansAfterLimits(capture, setup), changes.scansAfter);
  checkLimits(inputLimits(capture, setup, inputs), changes.input);
  checkLevel(capture, setup, changes.level);
  checkLimits(HYSTERESIS, changes.hysteresis);
  checkLimits(HOLD_OFF, changes.holdOffMs);
}

/** Why that capture and that scan do not go together, if they do not. */
export function captureObstacle(
  capture: CaptureSettings,
  setup: Setup,
  inputs: Inputs,
): string | undefined {
  const [problem] = captureProblems(capture, setup, inputs);
  switch (problem?.key) {
    case undefined:
      return undefined;
    case "input":
      return `The level trigger watches input ${capture.input}, which must be in the scan.`;
    case "level":
      return `The trigger level of ${capture.level} V must be ${levelRange(setup)}.`;
    case "mode":
      return "The trigger on pin 12 does not work with the software clock. Use the level trigger, or another clock.";
    default:
      return tooLong(capture, setup);
  }
}

function watchesLevel({ armed, mode }: CaptureSettings): boolean {
  return armed && mode === "level";
}

function scansBeforeLimits({ armed, mode, scansAfter }: CaptureSettings, setup: Setup): Limits {
  if (!armed || mode === "postTrigger") return SCANS_BEFORE;
  return { ...SCANS_BEFORE, most: captureLimits(setup).mostScans - scansAfter, why: FULL };
}

function scansAfterLimits({ armed, mode, scansBefore }: CaptureSettings, setup: Setup): Limits {
  if (!armed) return SCANS_AFTER;
  const { mostScans, mostAfterPin } = captureLimits(setup);
  const room = mostScans - (mode === "postTrigger" ? 0 : scansBefore);
  return mode === "preTrigger" && mostAfterPin < room
    ? { ...SCANS_AFTER, most: mostAfterPin, why: COUNTED }
    : { ...SCANS_AFTER, most: room, why: FULL };
}

function inputLimits(capture: CaptureSettings, setup: Setup, { count }: Inputs): Limits {
  const limits = { what: "The trigger's input", least: 0, most: count - 1, isWhole: true };
  if (!watchesLevel(capture)) return limits;
  const [least = 0] = scannedInputs(setup);
  const why = "While the capture is armed, this input must be in the scan.";
  return { ...limits, least, most: setup.lastInput, why };
}

/** The ends of the gain's range are left out, since no signal can cross them. */
function checkLevel(capture: CaptureSettings, setup: Setup, level: number | undefined): void {
  if (!watchesLevel(capture)) checkLimits(LEVEL, level);
  else if (level !== undefined && !(Math.abs(level) < LEVEL.most / setup.gain))
    throw new Refusal("outOfRange", `${LEVEL.what} must be ${levelRange(setup)}; got ${level}.`);
}

function levelRange({ gain }: Setup): string {
  return `within ±${LEVEL.most / gain} V, the range at gain ${gain}`;
}

function tooLong(capture: CaptureSettings, setup: Setup): string {
  const { mode, scansBefore, scansAfter } = capture;
  const { mostScans, mostAfterPin } = captureLimits(setup);
  const scan = `With inputs ${scannedInputs(setup)[0]} to ${setup.lastInput}`;
  if (mode === "preTrigger" && scansAfter > mostAfterPin)
    return `${scan}, at most ${mostAfterPin} scans can follow the trigger, and the capture asks for ${scansAfter}. ${COUNTED}`;
  const scans = scansAfter + (mode === "postTrigger" ? 0 : scansBefore);
  return `${scan}, a capture holds at most ${mostScans} scans, and this one asks for ${scans}.`;
}
