import { isAddressedScan, scannedInputs } from "../../config/schema/acquisition-rules.js";
import type { CaptureSettings } from "../../config/schema/acquisition.js";
import type { CardSettings } from "../../config/schema/card.js";
import type { RunSettings } from "../addon.js";
import type { Setup } from "../card.js";
import { closestDivisors, conversionRate } from "../rates.js";

/** A block costs as much as hundreds of samples, at every step from here to the disk and Kafka. */
const MAX_DELIVERY_INTERVAL_MS = 50;

/** One run of the card. */
export interface Plan {
  readonly inputs: readonly number[];
  readonly run: RunSettings;
  /** The capture, triggered by pin 12, that the run is for. */
  readonly pinCapture: CaptureSettings | undefined;
}

export function planRun(
  card: CardSettings,
  setup: Setup,
  pinCapture: CaptureSettings | undefined,
): Plan {
  const { clock, transfer, gain, lastInput, autoScan } = setup;
  const inputs = scannedInputs(setup);
  const deliveryIntervalMs = Math.min(
    MAX_DELIVERY_INTERVAL_MS,
    card.acquisition.liveIntervalMs / 2,
  );
  const run: RunSettings = { clock, transfer, gain, lastInput, autoScan, deliveryIntervalMs };

  if (clock === "pacer") run.divisors = closestDivisors(conversionRate(setup));
  if (clock === "software") run.softwarePeriodNs = Math.round(1e9 / conversionRate(setup));
  if (isAddressedScan(setup)) {
    run.multiplexed = true;
    run.settlingUs = card.multiplexers.settleUs;
  }

  if (pinCapture?.mode === "preTrigger") {
    run.trigger = "pre";
    // The pin may fall in mid-scan; the capture's scans after it begin with the next whole one.
    run.conversionsAfterTrigger = (pinCapture.scansAfter + 1) * inputs.length - 1;
  } else if (pinCapture) {
    run.trigger = "post";
    run.scans = pinCapture.scansAfter;
  } else if (setup.scans > 0) {
    run.scans = setup.scans;
  }
  return { inputs, run, pinCapture };
}
