// Rules across several settings. They apply both to the settings file and to clients' writes.
import type { AcquisitionSettings, CaptureSettings } from "./acquisition.js";

export const GAINS = [1, 2, 4, 8, 16] as const;
export type Gain = (typeof GAINS)[number];

const MAX_CONVERSIONS_PER_SECOND = 100_000;
const MAX_SOFTWARE_CONVERSIONS_PER_SECOND = 10_000;
/** The last input that the card scans by itself. The server addresses each higher input. */
export const LAST_CARD_INPUT = 15;
/** A conversion and the register accesses around it, in microseconds. */
const ADDRESSED_CONVERSION_US = 25;
/** Counter 0 has 16 bits. */
export const MAX_CONVERSIONS_AFTER_PIN = 65_535;
export const MAX_CAPTURE_SAMPLES = 1_000_000;

export interface Problem {
  /** The setting at fault, as a dotted path. */
  readonly key: string;
  readonly message: string;
}

export interface Inputs {
  readonly count: number;
  readonly settleUs: number;
}

/** The number of analog inputs, counting those behind multiplexers, and their settling time. */
export function inputsBehind(multiplexers: { boards: number; settleUs: number }): Inputs {
  return { count: 16 * Math.max(1, multiplexers.boards), settleUs: multiplexers.settleUs };
}

export type Scan = Pick<AcquisitionSettings, "autoScan" | "lastInput">;

/** The inputs that are converted, in order. */
export function scannedInputs({ autoScan, lastInput }: Scan): number[] {
  return autoScan ? Array.from({ length: lastInput + 1 }, (_, input) => input) : [lastInput];
}

export function isAddressedScan({ lastInput }: Scan): boolean {
  return lastInput > LAST_CARD_INPUT;
}

/** The highest scan rate of that scan and clock, and the conversion rate that limits it. */
export function speedLimit(
  acquisition: Scan & Pick<AcquisitionSettings, "clock">,
  inputs: Inputs,
): { most: number; perSecond: number; width: number } {
  const width = scannedInputs(acquisition).length;
  let perSecond = MAX_CONVERSIONS_PER_SECOND;
  if (acquisition.clock === "software") perSecond = MAX_SOFTWARE_CONVERSIONS_PER_SECOND;
  if (isAddressedScan(acquisition))
    perSecond = Math.floor(1e6 / (inputs.settleUs + ADDRESSED_CONVERSION_US));
  return { most: Math.floor((perSecond / width) * 1000) / 1000, perSecond, width };
}

/** How many scans of that width a capture holds, and how many of them may follow a pre-trigger. */
export function captureLimits(scan: Scan): { mostScans: number; mostAfterPin: number } {
  const width = scannedInputs(scan).length;
  return {
    mostScans: Math.floor(MAX_CAPTURE_SAMPLES / width),
    // The pin may fall in mid-scan, and the rest of that scan is counted too.
    mostAfterPin: Math.floor((MAX_CONVERSIONS_AFTER_PIN + 1) / width) - 1,
  };
}

function missingInput(input: number, inputs: Inputs): string {
  return `got ${input}; expected 0 to ${inputs.count - 1}; higher inputs need more multiplexers.boards`;
}

export function* acquisitionProblems(
  acquisition: Scan & Pick<AcquisitionSettings, "clock" | "scanRateHz">,
  inputs: Inputs,
): Generator<Problem> {
  const { lastInput, clock, scanRateHz } = acquisition;
  if (lastInput >= inputs.count) {
    yield { key: "lastInput", message: missingInput(lastInput, inputs) };
    return;
  }
  if (isAddressedScan(acquisition) && clock !== "software") {
    const message = `got ${clock}; expected software, the only clock for inputs above ${LAST_CARD_INPUT}`;
    yield { key: "clock", message };
  }
  const { most, perSecond, width } = speedLimit(acquisition, inputs);
  if (scanRateHz * width > perSecond * (1 + 1e-12)) {
    const reason = `the ${clock} clock allows ${perSecond} conversions a second, and each scan needs ${width}`;
    yield { key: "scanRateHz", message: `got ${scanRateHz}; expected at most ${most}: ${reason}` };
  }
}

/** Until it is armed a capture need not fit the scan, so the two can be changed in any order. */
export function* captureProblems(
  capture: CaptureSettings,
  acquisition: Scan & Pick<AcquisitionSettings, "clock"> & { gain: number },
  inputs: Inputs,
): Generator<Problem> {
  const { mode, input, scansAfter } = capture;
  if (input >= inputs.count) yield { key: "input", message: missingInput(input, inputs) };
  if (!capture.armed) return;
  const scanned = scannedInputs(acquisition);
  const scans = scansAfter + (mode === "postTrigger" ? 0 : capture.scansBefore);
  const { mostScans, mostAfterPin } = captureLimits(acquisition);
  if (scans > mostScans) {
    const limit = `a capture holds at most ${MAX_CAPTURE_SAMPLES} samples, which is ${mostScans} scans`;
    yield { key: "scansAfter", message: `got ${scans} scans in total; ${limit}` };
  }
  if (mode === "level") {
    if (input < inputs.count && !scanned.includes(input)) {
      yield { key: "input", message: `got ${input}; expected an input that is in the scan` };
    }
    const range = 10 / acquisition.gain;
    if (capture.scaledLevel === undefined && Math.abs(capture.level) >= range) {
      const expected = `a level within ±${range} V, the range at gain ${acquisition.gain}`;
      yield { key: "level", message: `got ${capture.level}; expected ${expected}` };
    }
    return;
  }
  if (acquisition.clock === "software") {
    yield {
      key: "mode",
      message: `got ${mode}; expected level, since the trigger on pin 12 does not work with the software clock`,
    };
  }
  if (mode === "preTrigger" && scansAfter > mostAfterPin) {
    const limit = `the card can count only ${MAX_CONVERSIONS_AFTER_PIN} conversions after a pre-trigger`;
    yield {
      key: "scansAfter",
      message: `got ${scansAfter}; expected at most ${mostAfterPin}: ${limit}`,
    };
  }
}
