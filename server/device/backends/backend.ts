import type { Log } from "../../common/log.js";
import { inputCount, type CardSettings } from "../../config/schema/card.js";
import type { CardSource, OpenOptions } from "../addon.js";
import { linuxCardSource } from "./linux/open.js";
import { Simulator } from "./simulator/simulator.js";

/** Within what the systemd unit allows, and below the kernel's interrupt threads. */
const REAL_TIME_PRIORITY = 40;

/** How to reach the card that the settings name. */
export interface Backend {
  readonly simulator?: Simulator;
  /** Ask before each opening, since a card that returns may have other ports. */
  source(): CardSource;
  readonly options: Pick<OpenOptions, "realTimePriority" | "lockMemory">;
}

export function backendOf(settings: CardSettings, log: Log, ownSimulator?: Simulator): Backend {
  const { backend, model, analogOutput } = settings;
  if (backend !== "simulator") {
    return {
      source: () => linuxCardSource({ ...settings, backend }, log),
      options: { realTimePriority: REAL_TIME_PRIORITY, lockMemory: true },
    };
  }
  const card = { model, outputRange: analogOutput.range, inputs: inputCount(settings) };
  const simulator = ownSimulator ?? new Simulator(card, settings.simulator);
  return { simulator, source: () => simulator.source, options: {} };
}
