import { z } from "zod";
import { FileError } from "../problem.js";
import { readRecording, type Choice, type Recording } from "../recording/recording.js";
import type { Problem } from "./acquisition-rules.js";
import { complain, filePath, NEEDS_RESTART } from "./values.js";

/** The inputs survive this much; a higher voltage must be a typing error. */
export const MAX_PIN_VOLTS = 35;
export const MAX_EXTERNAL_CLOCK_HZ = 100_000;
const MAX_REPLAY_HZ = 1e6;
export const TRIMMERS = ["VR1", "VR2", "VR3", "VR4", "VR5"] as const;
export type Trimmer = (typeof TRIMMERS)[number];

const volts = z.number().min(-MAX_PIN_VOLTS).max(MAX_PIN_VOLTS);
const rms = z.number().min(0).max(MAX_PIN_VOLTS);
const noiseVolts = rms.default(0).describe("Gaussian noise added to the signal, in volts RMS.");
const offset = volts.default(0).describe("The signal's centre voltage.");

const wave = {
  amplitude: rms.default(1).describe("The peak amplitude, in volts from the offset."),
  frequencyHz: z.number().positive().max(1e6).default(1).describe("Cycles per second."),
  offset,
  phaseDegrees: z.number().min(-360).max(360).default(0).describe("The phase at start-up."),
  noiseVolts,
};

function kind<const Name extends string>(name: Name, meaning: string) {
  return z.literal(name).describe(meaning);
}

const replaySchema = z
  .strictObject({
    kind: kind("replay", "Volts from a CSV file, one row after another."),
    file: filePath.describe("The CSV file."),
    column: z
      .union([z.int().min(1), z.string().min(1)])
      .meta({ isTextIfQuoted: true })
      .optional()
      .describe(
        "The column's heading, or its number counted from 1. Quote a heading that is a number. By default the column `volts`, or the only signal column.",
      ),
    rateHz: z
      .number()
      .positive()
      .max(MAX_REPLAY_HZ)
      .optional()
      .describe("Rows per second. By default the file's own rate."),
    loop: z
      .boolean()
      .default(true)
      .describe("Repeats the file. If false, the input stays at the last row's value."),
    noiseVolts,
  })
  .superRefine((replay, context) => {
    try {
      readReplay(replay);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      complain(context, ["file"], error.message);
    }
  });

/** Throws a FileError. */
export function readReplay({ file, ...choice }: Choice & { file: string }): Recording {
  const recording = readRecording(file, choice);
  const { volts, rateHz } = recording;
  const row = volts.findIndex((value) => Math.abs(value) > MAX_PIN_VOLTS);
  if (row >= 0) {
    const found = `got ${String(volts[row])} in data row ${row + 1}`;
    const message = `${found}; expected volts within ±${MAX_PIN_VOLTS}. Check the setting column.`;
    throw new FileError({ file, message });
  }
  if (rateHz <= MAX_REPLAY_HZ) return recording;
  const message = `it was recorded at ${rateHz} Hz; give a rateHz of at most ${MAX_REPLAY_HZ} to replay it more slowly`;
  throw new FileError({ file, message });
}

const signalSchema = z.discriminatedUnion("kind", [
  z.strictObject({
    kind: kind("counter", "A test pattern: from 0, the code rises by 1 at each conversion."),
  }),
  z.strictObject({
    kind: kind("dc", "A steady voltage."),
    volts: volts.describe("The voltage."),
    noiseVolts,
  }),
  z.strictObject({ kind: kind("sine", "A sine wave."), ...wave }),
  z.strictObject({
    kind: kind("square", "A square wave."),
    ...wave,
    dutyCycle: z
      .number()
      .min(0)
      .max(1)
      .default(0.5)
      .describe("The fraction of each cycle that is high."),
  }),
  z.strictObject({ kind: kind("triangle", "A triangle wave."), ...wave }),
  z.strictObject({
    kind: kind("noise", "Gaussian noise."),
    noiseVolts: rms.default(0.1).describe("The noise level, in volts RMS."),
    offset,
  }),
  z.strictObject({ kind: kind("analogOutput", "A wire from the analog output."), noiseVolts }),
  replaySchema,
]);
export type SignalSettings = z.output<typeof signalSchema>;

const inputNumber = z
  .string()
  .regex(/^(\d|[1-9]\d|1\d\d|2[0-4]\d|25[0-5])$/, "expected an input number from 0 to 255");

function numbers(highest: number, meaning: string) {
  return z.array(z.int().min(0).max(highest)).default([]).describe(meaning);
}

const faultsSchema = z.strictObject({
  stuckHigh: numbers(15, "DI lines that always read high."),
  stuckLow: numbers(15, "DI lines that always read low."),
  deadInputs: numbers(255, "Analog inputs that always read 0 V."),
  deadInterrupt: z
    .boolean()
    .default(false)
    .describe("Interrupt INT1 never reaches the card's PCI bridge."),
  unreadableBridge: z
    .boolean()
    .default(false)
    .describe(
      "Reads of the PCI bridge return wrong values, as on a PLX 9050 at an address with bit 7 set.",
    )
    .meta(NEEDS_RESTART),
  clockErrorPpm: z
    .number()
    .min(-100_000)
    .max(100_000)
    .default(0)
    .describe("The frequency error of the pacer's crystal, in parts per million. Positive is fast.")
    .meta(NEEDS_RESTART),
});

function trimmer(adjusts: string) {
  return z
    .number()
    .min(-10)
    .max(10)
    .default(0)
    .describe(`${adjusts}, in turns clockwise from the correct position.`);
}

const trimmersSchema = z.strictObject({
  VR1: trimmer("D/A full scale"),
  VR2: trimmer("D/A offset"),
  VR3: trimmer("A/D offset"),
  VR4: trimmer("A/D full scale"),
  VR5: trimmer("Amplifier offset"),
});

export const simulatorSchema = z.strictObject({
  timing: z
    .enum(["elastic", "strict"])
    .default("elastic")
    .describe(
      "If the PC reads too late, `strict` overflows the 1,024-sample FIFO as a real card does. " +
        "`elastic` keeps the sample times and queues the extra samples.",
    )
    .meta(NEEDS_RESTART),
  revision: z
    .int()
    .min(0)
    .max(255)
    .default(3)
    .describe(
      "The card's PCI revision ID. Below 3, the board is older than B2 and has no TRGEVENT flag.",
    )
    .meta(NEEDS_RESTART),
  hasPostTrigger: z
    .boolean()
    .optional()
    .describe(
      "Whether the simulated board supports post-trigger captures. By default true for revision 2 and later.",
    )
    .meta(NEEDS_RESTART),
  accessTimeUs: z
    .number()
    .min(0)
    .max(100)
    .default(0)
    .describe("How long each read or write of a register takes, in microseconds.")
    .meta(NEEDS_RESTART),
  externalClockHz: z
    .number()
    .min(0)
    .max(MAX_EXTERNAL_CLOCK_HZ)
    .default(0)
    .describe("The frequency of a simulated clock on the ExtTrg pin. 0 turns the clock off."),
  signals: z
    .record(inputNumber, signalSchema)
    .default({})
    .describe(
      "The signal on each input, by input number. An unlisted input is at 0 V, without noise.",
    ),
  loopback: z
    .boolean()
    .default(false)
    .describe(
      "Simulates loop-back wires: DO to DI, EDO to EDI, and the analog output to each unlisted input.",
    ),
  faults: faultsSchema.prefault({}).describe("Defects for `pci9111 selftest` to find."),
  trimmers: trimmersSchema
    .prefault({})
    .describe("Trimmer errors for `pci9111 calibrate` to remove."),
});
export type SimulatorSettings = z.output<typeof simulatorSchema>;

/** Inputs that the settings name and the card does not have. */
export function* simulatorProblems(
  settings: SimulatorSettings,
  inputs: number,
): Generator<Problem> {
  const message = `the card has inputs 0 to ${inputs - 1}; higher inputs need more multiplexers.boards`;
  for (const input of Object.keys(settings.signals)) {
    if (Number(input) >= inputs) yield { key: `signals.${input}`, message };
  }
  if (settings.faults.deadInputs.some((input) => input >= inputs)) {
    yield { key: "faults.deadInputs", message };
  }
}
