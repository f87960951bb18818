import { Refusal } from "../common/errors.js";
import { divisorsFor } from "../config/rates.js";
import { GAINS } from "../config/schema/acquisition-rules.js";
import { ANALOG_OUTPUT_PIN, analogInputPin } from "./pins.js";
import { verdictOf, type Rig, type Verdict } from "./verdict.js";

/** These tests look for what is broken. A card that is merely out of trim passes. */
const TOLERANCE_VOLTS = 0.1;
const HIGH_VOLTS = 7.5;
/** Within the range at every gain. */
const SMALL_VOLTS = 0.5;
const UNJUDGED = "voltages were not checked, because the test may not change outputs";
/** Both ends, and each bit alone. */
const OUTPUT_CODES = [0, 4095, ...Array.from({ length: 12 }, (_, bit) => 1 << bit)];

const SCAN_INPUTS = 16;
const RUNS = {
  eocInterrupt: { conversionsPerSecond: 1000, scans: 16 },
  halfFullInterrupt: { conversionsPerSecond: 10_000, scans: 256 },
};

interface Sample {
  readonly input: number;
  readonly expected: number;
  readonly volts: number;
}

const errorOf = (sample: Sample): number => Math.abs(sample.volts - sample.expected);
const isWrong = (sample: Sample): boolean => errorOf(sample) > TOLERANCE_VOLTS;
const inVolts = (volts: number): string => `${volts.toFixed(3)} V`;

/** Each input's worst sample, in the order of the inputs. */
function worstOfEach(samples: readonly Sample[]): Sample[] {
  const worst = new Map<number, Sample>();
  for (const sample of samples) {
    if (errorOf(sample) >= errorOf(worst.get(sample.input) ?? sample))
      worst.set(sample.input, sample);
  }
  return [...worst.values()];
}

function inputFaults(samples: readonly Sample[]): string[] {
  const worst = worstOfEach(samples);
  if (worst.length > 1 && worst.every(isWrong)) {
    return [
      `No input follows the D/A. Is ${ANALOG_OUTPUT_PIN} wired to them, and does the D/A pass?`,
    ];
  }
  return worst.filter(isWrong).map(({ input, volts, expected }) => {
    const name = `AI${input} (CN3 pin ${analogInputPin(input)})`;
    return `${name} read ${inVolts(volts)}; expected ${inVolts(expected)}.`;
  });
}

function largestError(samples: readonly Sample[]): string {
  const volts = samples.reduce((most, sample) => Math.max(most, errorOf(sample)), 0);
  return `largest error ${(volts * 1000).toFixed(1)} mV`;
}

async function readInputs({ bench, inputs }: Rig, expected: number): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const input of inputs) {
    samples.push({ input, expected, volts: (await bench.measure(input)).volts });
  }
  return samples;
}

/** One input that follows is enough, so that a dead input is not blamed on the D/A. */
export async function checkAnalogOutput(rig: Rig): Promise<Verdict> {
  const samples: Sample[] = [];
  for (const code of OUTPUT_CODES) {
    samples.push(...(await readInputs(rig, await rig.bench.driveCode(code))));
  }
  const best = worstOfEach(samples).reduce((a, b) => (errorOf(b) < errorOf(a) ? b : a));
  const { range } = rig.bench.settings.analogOutput;
  const faults = [
    `No input follows the D/A: at best, AI${best.input} read ${inVolts(best.volts)} for ${inVolts(best.expected)}.`,
    `Check the wire from ${ANALOG_OUTPUT_PIN}, and that jumper JP1 is ${range} as the settings say.`,
  ];
  const shown = `${OUTPUT_CODES.length} codes read back on AI${best.input}; ${largestError([best])}.`;
  return verdictOf(isWrong(best) ? faults : [], shown);
}

export async function checkPolling(rig: Rig): Promise<Verdict> {
  const { bench, inputs } = rig;
  const counted = inputs.length === 1 ? "1 input" : `${inputs.length} inputs`;
  if (!rig.mayDrive) {
    await readInputs(rig, 0);
    return verdictOf([], `${counted} converted; ${UNJUDGED}.`);
  }
  const lowVolts = bench.settings.analogOutput.range === "bipolar" ? -HIGH_VOLTS : HIGH_VOLTS / 3;
  const samples = [
    ...(await readInputs(rig, await bench.driveVolts(lowVolts))),
    ...(await readInputs(rig, await bench.driveVolts(HIGH_VOLTS))),
  ];
  const working = worstOfEach(samples).find((sample) => !isWrong(sample));
  const faults = [
    ...inputFaults(samples),
    ...(working ? await gainFaults(rig, working.input) : []),
  ];
  return verdictOf(faults, `${counted} at 2 voltages, and 5 gains; ${largestError(samples)}.`);
}

async function gainFaults({ bench }: Rig, input: number): Promise<string[]> {
  const expected = await bench.driveVolts(SMALL_VOLTS);
  const faults: string[] = [];
  for (const gain of GAINS) {
    const { volts } = await bench.measure(input, gain);
    if (!isWrong({ input, expected, volts })) continue;
    faults.push(
      `At gain ${gain}, AI${input} read ${inVolts(volts)}; expected ${inVolts(expected)}.`,
    );
  }
  return faults;
}

export async function checkTransfer(rig: Rig, transfer: keyof typeof RUNS): Promise<Verdict> {
  const { bench, inputs, mayDrive } = rig;
  const { backend, transfers, interruptControl, realInterrupts } = bench.card.capabilities;
  if (!transfers.includes(transfer)) {
    throw new Refusal(
      "notSupported",
      `The ${backend} back end does not support this transfer mode.`,
    );
  }
  const { conversionsPerSecond, scans } = RUNS[transfer];
  const expected = mayDrive ? await bench.driveVolts(HIGH_VOLTS) : 0;
  const blocks = await bench.acquire({
    clock: "pacer",
    divisors: divisorsFor(bench.settings.backend, conversionsPerSecond),
    transfer,
    gain: 1,
    lastInput: SCAN_INPUTS - 1,
    autoScan: true,
    scans,
  });
  const codes = blocks.flatMap((block) => [...block.codes]);
  const samples = codes
    .map((code, index) => ({ input: index % SCAN_INPUTS, expected, volts: code * bench.stepVolts }))
    .filter(({ input }) => inputs.includes(input));

  const faults = mayDrive ? inputFaults(samples) : [];
  if (interruptControl && !(await bench.card.readInterrupts()).int1)
    faults.push("The card never raised INT1.");
  const how = realInterrupts ? "" : ", polling the interrupt latch";
  const accuracy = mayDrive ? largestError(samples) : UNJUDGED;
  return verdictOf(faults, `${codes.length} conversions${how}; ${accuracy}.`);
}
