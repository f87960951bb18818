import { OUTPUT_VOLTS, type CardSettings } from "../../config/schema/card.js";
import type { Card } from "../../device/card.js";
import { outputCode, outputValue } from "../../device/outputs/analog.js";
import type { ReadonlyState } from "../../device/state.js";
import { outputScale } from "../../signals/output.js";
import type { Scope } from "../registry.js";
import { bindReading } from "./state-bindings.js";

const role = "operator";
const history = "values";
/** How far an HMI may round a value that it has read and writes back, in D/A codes. */
const READ_BACK_STEPS = 0.1;
/** The ramp's steps per second. RampRate's EURange ends at the whole range in one step. */
const STEPS_PER_SECOND = 50;

export function addAnalogOutput(
  scope: Scope,
  { outputs }: Card,
  settings: ReadonlyState<CardSettings>,
): void {
  const { range: jumper } = settings.value.analogOutput;
  const scale = () => outputScale(settings.value.analogOutput, OUTPUT_VOLTS[jumper]);
  const valueOf = (code: number) => outputValue(code, settings.value.analogOutput);

  /**
   * The end codes and the current code may read just outside the scale. Accept such a value back.
   */
  function codeOf(asked: number): number {
    const endCodes = scale().range.map((end) => outputCode(scale().toVolts(end), jumper));
    const tolerance = Math.abs(valueOf(1) - valueOf(0)) * READ_BACK_STEPS;
    const isRead = (code: number | null) =>
      code !== null && Math.abs(valueOf(code) - asked) <= tolerance;
    const code = [...endCodes, outputs.analog.value.value].find(isRead);
    return code ?? outputCode(scale().toVolts(asked), jumper);
  }

  const value = scope.point("Value", "Double", {
    history,
    write: { role, apply: (asked) => outputs.writeCode(codeOf(asked)) },
  });
  const code = scope.point("Code", "Int32", {
    history,
    write: { role, apply: (asked) => outputs.writeCode(asked) },
  });
  const target = scope.point("Target", "Double", {
    history,
    write: { role, apply: (asked) => outputs.rampToCode(codeOf(asked)) },
  });
  const rate = scope.point("RampRate", "Double", {
    write: { role, apply: (asked) => outputs.ramp.setRate(asked) },
  });
  const ramping = scope.point("Ramping", "Boolean", {
    semantics: { states: ["Steady", "Ramping"] },
  });

  const showValueAnew = bindReading(value, outputs.analog, valueOf);
  bindReading(code, outputs.analog, (written) => written);
  const showTargetAnew = bindReading(target, outputs.ramp.target, valueOf);
  bindReading(ramping, outputs.ramp.isRunning, (isRunning) => isRunning);
  outputs.ramp.rate.watch((perSecond) => rate.set(perSecond));
  settings.watch(({ analogOutput: { name, description } }) => {
    const { unit, range, instrumentRange } = scale();
    scope.rename(name, description);
    value.describe({ description, unit, range, instrumentRange });
    target.describe({ unit, range, instrumentRange });
    rate.describe({ unit: `${unit}/s`, range: [0, (range[1] - range[0]) * STEPS_PER_SECOND] });
    showValueAnew();
    showTargetAnew();
  });
}
