// Random commands, faults and triggers, and what must be true of every input's history after them.
import fc from "fast-check";

export const WALK_INPUTS = [...Array(16).keys()];
const COUNTING = [0, 5];
/** Unlike any other input's, exact in 12 bits, and within the range of gain 16. */
const steadyVolts = (input: number) => ((input + 1) * 7 * 10) / 2048;

export const WALK_SIGNALS = Object.fromEntries(
  WALK_INPUTS.map((input) => [
    input,
    COUNTING.includes(input) ? { kind: "counter" } : { kind: "dc", volts: steadyVolts(input) },
  ]),
);

/** A write to a node, or a fault that takes more than one; then some time passes. */
export interface Step {
  readonly action: "stall" | "replug" | readonly [path: string, value: number | boolean];
  readonly thenMs: number;
}

const write = (path: string, ...values: (number | boolean)[]) =>
  fc.constantFrom(...values.map((value) => [path, value] as const));
const often = <T>(weight: number, arbitrary: fc.Arbitrary<T>) => ({ weight, arbitrary });

const SETTINGS = [
  write("Acquisition.LastInput", 0, 2, 5, 6, 15, 16),
  write("Acquisition.AutoScan", true, true, false),
  write("Acquisition.ScanRateHz", 150, 333, 1000, 6250, 30_000),
  write("Acquisition.Transfer", 0, 1, 2, 3, 4),
  write("Acquisition.Scans", 0, 0, 7, 100),
  write("AI.Gain", 1, 2, 3, 16),
  write("Capture.Mode", 0, 1, 2),
  write("Capture.ScansBefore", 0, 3, 20),
  write("Capture.ScansAfter", 1, 5, 30),
  write("Capture.Rearm", true, false),
];
const MEDDLING = [
  write("Interrupts.ClearRequest", true),
  write("Interrupts.EdgeEvents", true, false),
  write("Interrupts.Int1Source", 0, 1),
  write("Interrupts.Int2Source", 0, 1, 2),
  write("Counter.0.Reload", 2, 500),
  write("Counter.1.Reload", 7, 4000),
  write("Counter.2.Running", true, false),
  write("EDO.Mode", 1, 2, 3),
  write("AI.SingleReading.Input", 1, 9),
];
const CLOCKS = [
  write("Acquisition.Clock", 0, 1, 2),
  write("Simulator.ExternalClockHz", 0, 3000, 20_000),
];

/** Short captures, and a level that the counter on input 0 soon crosses. */
export const WALK_START = {
  "Capture.ScansBefore": 3,
  "Capture.ScansAfter": 5,
  "Capture.Level": 0.02,
  "Acquisition.Running": true,
};

/** Too rare by chance alone. */
const CAPTURE: Step[] = [
  { action: ["Capture.Armed", true], thenMs: 25 },
  { action: ["Simulator.Trigger", true], thenMs: 41 },
];

/** With `isPaced` the pacer stays the clock, so that uneven times show a gap too. */
export function walks(isPaced: boolean, length: number): fc.Arbitrary<Step[]> {
  const action = fc.oneof(
    often(8, fc.oneof(...SETTINGS)),
    often(4, fc.oneof(...MEDDLING)),
    often(isPaced ? 0 : 4, fc.oneof(...CLOCKS)),
    often(3, write("Acquisition.Running", true, true, false)),
    often(1, write("Acquisition.RestartRequest", true)),
    often(3, write("Capture.Armed", true, true, true, false)),
    often(4, write("Simulator.Trigger", true)),
    often(2, write("Simulator.Overrun", true)),
    often(2, fc.constantFrom("stall" as const, "stall" as const, "replug" as const)),
  );
  const step = fc.record({ action, thenMs: fc.constantFrom(0, 0.37, 3, 12, 41) });
  const stretch = fc.oneof(often(15, fc.tuple(step)), often(1, fc.constant(CAPTURE)));
  return fc
    .array(stretch, { minLength: 1, maxLength: length, size: "max" })
    .map((all) => all.flat());
}

/** A sample, or with `volts` null the mark of a gap. */
export interface Entry {
  readonly time: bigint;
  readonly volts: number | null;
}

function unbrokenRuns(entries: readonly Entry[]): Entry[][] {
  const runs: Entry[][] = [[]];
  for (const entry of entries) {
    if (entry.volts === null) runs.push([]);
    else runs.at(-1)!.push(entry);
  }
  return runs.filter((run) => run.length > 0);
}

/** At some one gain, each value is a code above the one before. */
function counts(volts: readonly number[], bits: number): boolean {
  return [1, 2, 4, 8, 16].some((gain) => {
    const codes = volts.map((each) => Math.round((each * gain * 2 ** (bits - 1)) / 10));
    return codes.slice(1).every((code, at) => ((code - codes[at]) & (2 ** bits - 1)) === 1);
  });
}

export function isSignalOf(input: number, volts: readonly number[], bits: number): boolean {
  if (COUNTING.includes(input)) return counts(volts, bits);
  return volts.every((each) => each === steadyVolts(input));
}

/** Allows for the sample clock's steering of ±500 ppm, and for rounding to a tick. */
function isEven(run: readonly Entry[]): boolean {
  const steps = run.slice(1).map(({ time }, at) => Number(time - run[at].time));
  return steps.every((step) => Math.abs(step - steps[0]) <= steps[0] / 1000 + 2);
}

/** What is wrong with the whole history of an input that is no longer being converted. */
export function faultsIn(input: number, entries: Entry[], bits: number, isPaced: boolean) {
  const faults: string[] = [];
  const back = entries.findIndex(({ time }, at) => at > 0 && time <= entries[at - 1].time);
  if (back >= 0) faults.push(`entry ${back} is not later than the one before`);
  if (entries.length > 0 && entries.at(-1)!.volts !== null) faults.push("its end is not marked");
  for (const [at, run] of unbrokenRuns(entries).entries()) {
    const volts = run.map((entry) => entry.volts!);
    if (!isSignalOf(input, volts, bits)) faults.push(`run ${at} is not its signal, unbroken`);
    if (isPaced && !isEven(run)) faults.push(`run ${at} has uneven times`);
  }
  return faults.map((fault) => `Input ${input}: ${fault}.`);
}
