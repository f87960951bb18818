// What clients ask of the converter itself: its gain, and single readings.
import { isBad, Quality } from "../../common/quality.js";
import type { Card } from "../../device/card.js";
import type { Scope } from "../registry.js";
import type { AnalogInputs } from "./analog-inputs.js";
import { StatePoints } from "./state-bindings.js";

export function addConverterPoints(scope: Scope, card: Card, inputs: AnalogInputs): void {
  const { acquisition } = card;
  const change = acquisition.change.bind(acquisition);
  new StatePoints(scope, card, acquisition.state, { change }).addSetting("Gain", "Int32", "gain");

  async function readOnce(input: number): Promise<[value: number, code: number, quality: number]> {
    const { code, gain, time } = await acquisition.readOnce(input);
    const converter = inputs.converterOf(input, gain);
    const [value, quality] = [converter.value(code), converter.quality(code)];
    lastInput.set(input, time);
    lastValue.publish({ value, quality, time });
    lastCode.publish({ value: code, quality: isBad(quality) ? Quality.good : quality, time });
    return [value, code, quality | 0];
  }

  const single = scope.scope("SingleReading");
  const lastInput = single.point("Input", "Int32", {
    initial: 0,
    write: {
      role: "operator",
      async apply(input) {
        await readOnce(input);
      },
    },
  });
  const lastValue = single.point("Value", "Double");
  const lastCode = single.point("Code", "Int32");
  scope.command("ReadInput", { role: "operator", inputs: ["Int32"], run: readOnce });
}
