import type { Card } from "../../device/card.js";
import type { History } from "../../history/history.js";
import { addAcquisitionPoints } from "./acquisition.js";
import { AnalogInputs } from "./analog-inputs.js";
import { addCapturePoints } from "./capture.js";
import { addConverterPoints } from "./converter.js";
import { addCounterPoints } from "./counters.js";
import { addDigitalInputPoints } from "./digital-inputs.js";
import { addIdentityPoints } from "./identity.js";
import { addInterruptPoints } from "./interrupts.js";
import { addOutputPoints } from "./outputs.js";
import { addSimulatorPoints } from "./simulator.js";
import type { Scope } from "../registry.js";

/** Every point and command of one card. */
export function addCardPoints(scope: Scope, card: Card, history: History): void {
  scope.from({ card: card.name });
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
