import { divisorsFor } from "../config/rates.js";
import type { BlockEvent } from "../device/addon.js";
import type { Rig, Verdict } from "./verdict.js";

const RATE_HZ = 10_000;
const SECONDS = 2;
/** A crystal is good to 0.01 %, but the PC's clock may be slewed by five times that. */
const TOLERANCE = 0.002;

/** Times the pacer against the PC's clock. */
export async function checkPacer({ bench }: Rig): Promise<Verdict> {
  const blocks = await bench.acquire({
    clock: "pacer",
    divisors: divisorsFor(bench.settings.backend, RATE_HZ),
    gain: 1,
    lastInput: 0,
    autoScan: false,
    scans: RATE_HZ * SECONDS,
  });
  // The observation with the least uncertainty from each end of the run.
  const third = Math.ceil(blocks.length / 3);
  const [early, late] = [sharpest(blocks.slice(0, third)), sharpest(blocks.slice(-third))];
  const elapsedNs = Number(late.last.atNs - early.last.atNs);
  const rate = ((endOf(late) - endOf(early)) * 1e9) / elapsedNs;
  const doubt = (early.last.uncertaintyNs + late.last.uncertaintyNs) / elapsedNs;
  const measured = `Set to ${RATE_HZ} Hz, it ran at ${rate.toFixed(0)} ± ${Math.ceil(rate * doubt)} Hz`;
  if (Math.abs(rate / RATE_HZ - 1) > TOLERANCE + doubt) {
    return { outcome: "fail", details: [`${measured}; expected within ${TOLERANCE * 100} %.`] };
  }
  if (doubt <= TOLERANCE) return { outcome: "pass", details: [`${measured}.`] };
  return {
    outcome: "skip",
    details: ["The PC was too busy to time the pacer. Try again while the PC is idle."],
  };
}

function sharpest(blocks: readonly BlockEvent[]): BlockEvent {
  return blocks.reduce((a, b) => (b.last.uncertaintyNs < a.last.uncertaintyNs ? b : a));
}

function endOf(block: BlockEvent): number {
  return block.firstIndex + block.codes.length;
}
