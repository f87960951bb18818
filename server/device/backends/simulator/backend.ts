import { inputCount } from "../../../config/schema/card.js";
import type { Backend, CardAccess } from "../backend.js";
import { REGISTER_CAPABILITIES } from "../capabilities.js";
import { Simulator } from "./simulator.js";

export const simulatorBackend: Backend = {
  capabilities: REGISTER_CAPABILITIES,
  description: "simulated",
  openingMovesOutputs: false,
  find: () => "simulated",
  access(card) {
    const simulated = {
      model: card.model,
      outputRange: card.analogOutput.range,
      inputs: inputCount(card),
    };
    return simulatorAccess(new Simulator(simulated, card.simulator));
  },
};

export function simulatorAccess(simulator: Simulator): CardAccess {
  return {
    simulator,
    source: () => simulator.source,
    canReadBridge: () => !simulator.settings.faults.unreadableBridge,
    options: {},
  };
}
