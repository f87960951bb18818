import { isDeepStrictEqual } from "node:util";
import { conversionRate, divisorsFor } from "../../config/rates.js";
import { isAddressedScan, scannedInputs } from "../../config/schema/acquisition-rules.js";
import type { CaptureSettings } from "../../config/schema/acquisition.js";
import type { CardSettings } from "../../config/schema/card.js";
import type { RunSettings } from "../addon.js";
import type { Setup } from "../card.js";

/** A block costs as much as hundreds of samples, at every step from here to the disk and Kafka. */
const MAX_DELIVERY_INTERVAL_MS = 50;

/** One run of the card. */
export interface Plan {
  readonly inputs: readonly number[];
  readonly run: RunSettings;
  /** The capture, triggered by pin 12, that the run is for. */
  readonly pinCapture: CaptureSettings | undefined;
}

/** Picks the `Setup` keys out of a state or out of settings. */
export function setupIn(source: Setup): Setup {
  const { lastInput, autoScan, scanRateHz, clock, transfer, scans, gain } = source;
  return { lastInput, autoScan, scanRateHz, clock, transfer, scans, gain };
}

export function setupOf({ acquisition, gain }: CardSettings): Setup {
  return setupIn({ ...acquisition, gain });
}

export function deliveryIntervalOf(card: CardSettings): number {
  return Math.min(MAX_DELIVERY_INTERVAL_MS, card.acquisition.liveIntervalMs / 2);
}

/** Whether a run can change from one plan to the other without a restart. */
export function isSameRun(one: Plan, other: Plan): boolean {
  const essence = ({ run, pinCapture }: Plan) => ({
    ...run,
    deliveryIntervalMs: undefined,
    scansBefore: run.trigger === "pre" && pinCapture?.scansBefore,
  });
  return isDeepStrictEqual(essence(one), essence(other));
}

/** The capture, if it is armed and takes the card over. */
export function pinCaptureOf(capture: CaptureSettings): CaptureSettings | undefined {
  return capture.armed && capture.mode !== "level" ? capture : undefined;
}

export function planRun(
  card: CardSettings,
  setup: Setup,
  pinCapture: CaptureSettings | undefined,
): Plan {
  const { clock, transfer, gain, lastInput, autoScan } = setup;
  const inputs = scannedInputs(setup);
  const deliveryIntervalMs = deliveryIntervalOf(card);
  const run: RunSettings = { clock, transfer, gain, lastInput, autoScan, deliveryIntervalMs };

  if (clock === "pacer") run.divisors = divisorsFor(card.backend, conversionRate(setup));
  if (clock === "software") run.softwarePeriodNs = Math.round(1e9 / conversionRate(setup));
  if (clock === "external") run.externalPeriodNs = Math.round(1e9 / conversionRate(setup));
  if (isAddressedScan(setup)) {
    run.multiplexed = true;
    run.settlingUs = card.multiplexers.settleUs;
  }

  if (pinCapture?.mode === "preTrigger") {
    run.trigger = "pre";
    // The trigger may come in mid-scan. The scans after it are counted from the next whole scan.
    run.conversionsAfterTrigger = (pinCapture.scansAfter + 1) * inputs.length - 1;
  } else if (pinCapture) {
    run.trigger = "post";
    run.scans = pinCapture.scansAfter;
  } else if (setup.scans > 0) {
    run.scans = setup.scans;
  }
  return { inputs, run, pinCapture };
}
