// Applies reloaded settings to a running card.
import type { Problem } from "../config/schema/acquisition-rules.js";
import type { CardSettings } from "../config/schema/card.js";
import { mergeProblems } from "./acquisition/reload-rules.js";
import type { Capabilities } from "./backends/capabilities.js";
import { capabilityProblems } from "./backends/reload-rules.js";
import type { Simulator } from "./backends/simulator/simulator.js";
import type { Capturer } from "./capture/capturer.js";
import type { Connection } from "./connection.js";
import type { InputPins } from "./digital-inputs.js";
import type { InterruptLines } from "./interrupts.js";
import type { Fallbacks } from "./outputs/fallbacks.js";
import type { OutputPins } from "./outputs/outputs.js";
import { inversionProblems, pauseProblems, watchdogProblems } from "./outputs/reload-rules.js";
import type { OutputWatchdog } from "./outputs/watchdog.js";

interface Parts {
  readonly connection: Connection;
  readonly capabilities: Capabilities;
  readonly fallbacks: Fallbacks;
  readonly watchdog: OutputWatchdog;
  readonly outputs: OutputPins;
  readonly digitalInputs: InputPins;
  readonly capture: Capturer;
  readonly interrupts: InterruptLines;
  readonly simulator: Simulator | undefined;
}

export function reloadProblems(
  parts: Parts,
  before: CardSettings,
  next: CardSettings,
  pauseMs: number,
): Problem[] {
  const merged = parts.capture.mergedWith(next);
  const abilities = { backend: parts.capabilities, board: parts.connection.capabilities };
  return [
    ...mergeProblems(merged, next),
    ...capabilityProblems(before, next, merged, abilities),
    ...inversionProblems(before, next, parts.outputs),
    ...watchdogProblems(before, next, parts.watchdog, parts.outputs),
    ...pauseProblems(before, next, pauseMs, parts),
  ];
}

/** The commands for the outputs are sent synchronously, without queueing behind other commands. */
export async function reload(
  parts: Parts,
  before: CardSettings,
  next: CardSettings,
): Promise<void> {
  const { watchdog, digitalInputs, interrupts, simulator } = parts;
  const { timeoutMs } = next.watchdog;
  const { pollIntervalMs } = next.digitalInputs;
  const { externalEdgeEvents } = next.interrupts;
  for (const failure of simulator?.reconfigure(next.simulator) ?? []) {
    parts.connection.log.error(failure);
  }
  await Promise.all([
    // Sent first, so that a trip caused by a shorter timeout already sets the new values.
    parts.fallbacks.reconfigure(next),
    timeoutMs !== before.watchdog.timeoutMs && watchdog.retime(timeoutMs),
    parts.outputs.reconfigure(next),
    parts.capture.reconfigure(next),
    pollIntervalMs !== before.digitalInputs.pollIntervalMs &&
      digitalInputs.setPollInterval(pollIntervalMs),
    externalEdgeEvents !== before.interrupts.externalEdgeEvents &&
      interrupts.reconfigure(externalEdgeEvents),
  ]);
  // The file's content depends on whether the watchdog is on, which has only now been settled.
  await parts.outputs.saved();
}
