// The rules for a trigger level in the input's unit, whether from the settings or from a client.
import { conversionFor, converterFor, type Converter } from "../../signals/conversion.js";
import { crossingsOf } from "../../signals/inverse.js";
import type { Problem } from "./acquisition-rules.js";
import type { CaptureSettings } from "./acquisition.js";
import type { InputSettings } from "./inputs.js";

/** Used in place of a measured cold junction, so that a check always gives the same result. */
const USUAL_JUNCTION_CELSIUS = 25;

export interface Scales {
  readonly model: "DG" | "HR";
  readonly inputs: readonly InputSettings[];
}

export function converterIn(
  { model, inputs }: Scales,
  input: number,
  gain: number,
  junction = USUAL_JUNCTION_CELSIUS,
): Converter {
  const settings = inputs.find((each) => each.input === input);
  return converterFor(conversionFor(settings, model === "HR" ? 16 : 12, gain), junction);
}

/**
 * A new level (`isNew`) must be on the input's scale. An existing level is checked only while a
 * level capture is armed, and must then also be within reach at the present gain.
 */
export function* scaledLevelProblems(
  { scaledLevel, input, armed, mode }: CaptureSettings,
  gain: number,
  scales: Scales,
  isNew = false,
): Generator<Problem> {
  const isInUse = armed && mode === "level";
  if (scaledLevel === undefined || !(isInUse || isNew)) return;
  const gains = isInUse ? [gain] : [gain, 1];
  const converters = gains.map((each) => converterIn(scales, input, each));
  const counts = converters.map((converter) => crossingsOf(converter, scaledLevel).length);
  const widest = converters.at(-1);
  if (counts.includes(1) || !widest) return;
  const reason = counts.some((count) => count > 1)
    ? `the scale of input ${input} has that value at several voltages, so give the level in volts`
    : `it must lie ${reachOf(widest)}, which is what input ${input} can read at gain ${widest.conversion.gain}`;
  yield { key: "scaledLevel", message: `got ${scaledLevel}; ${reason}` };
}

function reachOf(converter: Converter): string {
  const [first, last] = converter.goodCodes;
  let [least, greatest] = [Infinity, -Infinity];
  for (let code = first; code <= last; code++) {
    const value = converter.value(code);
    [least, greatest] = [Math.min(least, value), Math.max(greatest, value)];
  }
  if (least > greatest) return "within the sensor's range";
  const text = (value: number) => Number(value.toPrecision(5));
  return `between ${text(least)} and ${text(greatest)} ${converter.conversion.unit}`;
}
