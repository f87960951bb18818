import { OUTPUT_VOLTS, type CardSettings, type OutputRange } from "../../config/schema/card.js";
import { outputScale } from "../../signals/output.js";

export const MAX_OUTPUT_CODE = 4095;
const STEPS = MAX_OUTPUT_CODE + 1;

export function outputVolts(code: number, range: OutputRange): number {
  const [low, high] = OUTPUT_VOLTS[range];
  return low + ((high - low) * code) / STEPS;
}

/** A code in the output's own unit. */
export function outputValue(code: number, settings: CardSettings["analogOutput"]): number {
  const { range } = settings;
  return outputScale(settings, OUTPUT_VOLTS[range]).fromVolts(outputVolts(code, range));
}

/** The nearest code. The top of the nominal range is one code too high, so it gives 4095. */
export function outputCode(volts: number, range: OutputRange): number {
  const [low, high] = OUTPUT_VOLTS[range];
  return Math.min(MAX_OUTPUT_CODE, Math.round(((volts - low) * STEPS) / (high - low)));
}
