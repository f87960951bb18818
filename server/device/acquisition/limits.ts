// Checks a client's change of the scan. A refusal names the limit that the other settings allow.
import { Refusal } from "../../common/errors.js";
import {
  acquisitionProblems,
  GAINS,
  LAST_CARD_INPUT,
  speedLimit,
  type Inputs,
} from "../../config/schema/acquisition-rules.js";
import { acquisitionSchema } from "../../config/schema/acquisition.js";
import type { Setup } from "../card.js";
import { checkLimits, isWithin, limitsOf, outOfLimits, type Limits } from "../checks.js";

const LAST_INPUT = limitsOf("The last input", acquisitionSchema.shape.lastInput);
const SCAN_RATE = limitsOf("The scan rate", acquisitionSchema.shape.scanRateHz, "Hz");
const SCANS = limitsOf("The number of scans", acquisitionSchema.shape.scans);
const NEEDS_SOFTWARE_CLOCK = `Inputs above ${LAST_CARD_INPUT} need the software clock.`;

/** `setup` is the scan as `changes` would leave it. */
export function checkScan(setup: Setup, changes: Partial<Setup>, inputs: Inputs): void {
  const { gain, lastInput, scanRateHz } = setup;
  if (!GAINS.some((each) => each === gain)) {
    throw new Refusal("outOfRange", `The gain must be 1, 2, 4, 8 or 16; got ${gain}.`);
  }
  checkLimits(SCANS, changes.scans);
  const fault = faultOf(setup, inputs);
  if (fault === undefined) return;
  if (fault === "clock") throw new Refusal("invalidState", NEEDS_SOFTWARE_CLOCK);
  if (fault === "scanRateHz" && "scanRateHz" in changes)
    throw outOfLimits(rateLimits(setup, inputs), scanRateHz);
  if ("lastInput" in changes) throw outOfLimits(lastInputLimits(setup, inputs), lastInput);
  throw new Refusal("invalidState", tooFast(setup, inputs));
}

/** The first setting that does not fit. */
function faultOf(setup: Setup, inputs: Inputs): string | undefined {
  if (!isWithin(LAST_INPUT, setup.lastInput)) return "lastInput";
  if (!isWithin(SCAN_RATE, setup.scanRateHz)) return "scanRateHz";
  const [problem] = acquisitionProblems(setup, inputs);
  return problem?.key;
}

function rateLimits(setup: Setup, inputs: Inputs): Limits {
  const { most, perSecond, width } = speedLimit(setup, inputs);
  const why = `The ${setup.clock} clock makes ${perSecond} conversions a second, and each scan needs ${width}.`;
  return { ...SCAN_RATE, most, why };
}

function lastInputLimits(setup: Setup, inputs: Inputs): Limits {
  let most = inputs.count - 1;
  while (most > 0 && faultOf({ ...setup, lastInput: most }, inputs)) most--;
  const oneMore = { ...setup, lastInput: most + 1 };
  const fault = faultOf(oneMore, inputs);
  let why = `The card has ${inputs.count} inputs.`;
  if (fault === "clock") why = NEEDS_SOFTWARE_CLOCK;
  if (fault === "scanRateHz")
    why = `More inputs need a scan rate below the present ${setup.scanRateHz} Hz.`;
  return { ...LAST_INPUT, most, why };
}

function tooFast(setup: Setup, inputs: Inputs): string {
  const { most, width } = speedLimit(setup, inputs);
  const scan = `${width} ${width === 1 ? "input" : "inputs"} on the ${setup.clock} clock`;
  return `With ${scan}, the scan rate is at most ${most} Hz. Lower it from ${setup.scanRateHz} Hz first.`;
}
