import type { Card } from "../device/card.js";
import type { History } from "../history/history.js";
import { addAcquisitionPoints } from "./points/acquisition.js";
import { AnalogInputs } from "./points/analog-inputs.js";
import { addCapturePoints } from "./points/capture.js";
import { addConverterPoints } from "./points/converter.js";
import { addCounterPoints } from "./points/counters.js";
import { addDigitalInputPoints } from "./points/digital-inputs.js";
import { addIdentityPoints } from "./points/identity.js";
import { addInterruptPoints } from "./points/interrupts.js";
import { addOutputPoints } from "./points/outputs.js";
import { addSimulatorPoints } from "./points/simulator.js";
import type { Scope } from "./registry.js";

/** Every point and command of one card. */
export function addCardPoints(scope: Scope, card: Card, history: History): void {
  addIdentityPoints(scope, card);
  const inputs = new AnalogInputs(scope.scope("AI"), card);
  addConverterPoints(scope.scope("AI"), card, inputs);
  addAcquisitionPoints(scope, card);
  addDigitalInputPoints(scope, card);
  addOutputPoints(scope, card);
  addCounterPoints(scope, card);
  addInterruptPoints(scope, card);
  addCapturePoints(scope, card, inputs, history);
  if (card.simulator) addSimulatorPoints(scope, card, card.simulator);
}
