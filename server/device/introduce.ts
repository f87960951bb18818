import { scannedInputs } from "../config/schema/acquisition-rules.js";
import type { AcquisitionState, Card } from "./card.js";

function activity(state: AcquisitionState): string {
  if (!state.running) return "not acquiring";
  const count = scannedInputs(state).length;
  const rate = Number(state.actualScanRateHz.toPrecision(6));
  const pace = state.clock === "external" ? "on the external clock" : `at ${rate} Hz`;
  return `acquiring ${count} ${count === 1 ? "input" : "inputs"} ${pace}`;
}

/** One sentence for the start-up log, so that nobody takes a simulated card for the plant's. */
export function introduce({ settings: { model, backend }, acquisition }: Card): string {
  const card =
    backend === "simulator"
      ? `Simulated PCI-9111${model}`
      : `PCI-9111${model} through back end ${backend}`;
  return `${card}, ${activity(acquisition.state.value)}.`;
}
