import { z } from "zod";

/** The inputs survive this much; anything more is a slip of the pen. */
export const MAX_PIN_VOLTS = 35;

const volts = z.number().min(-MAX_PIN_VOLTS).max(MAX_PIN_VOLTS);
const rms = z.number().min(0).max(MAX_PIN_VOLTS);
const noiseVolts = rms.default(0).describe("Gaussian noise added to the signal, in volts RMS.");
const offset = volts.default(0).describe("The voltage that the signal swings about.");

const wave = {
  amplitude: rms.default(1).describe("The peak, in volts from the offset."),
  frequencyHz: z.number().positive().max(1e6).default(1).describe("Cycles per second."),
  offset,
  phaseDegrees: z.number().min(-360).max(360).default(0).describe("The phase at start-up."),
  noiseVolts,
};

function kind<const Name extends string>(name: Name, meaning: string) {
  return z.literal(name).describe(meaning);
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
    dutyCycle: z.number().min(0).max(1).default(0.5).describe("The share of a cycle spent high."),
  }),
  z.strictObject({ kind: kind("triangle", "A triangle wave."), ...wave }),
  z.strictObject({
    kind: kind("noise", "Gaussian noise."),
    noiseVolts: rms.default(0.1).describe("Its size, in volts RMS."),
    offset,
  }),
  z.strictObject({ kind: kind("analogOutput", "A wire from the D/A pin."), noiseVolts }),
]);
export type SignalSettings = z.output<typeof signalSchema>;

const inputNumber = z
  .string()
  .regex(/^(\d|[1-9]\d|1\d\d|2[0-4]\d|25[0-5])$/, "expected an input number from 0 to 255");

export const simulatorSchema = z.strictObject({
  timing: z
    .enum(["elastic", "strict"])
    .default("elastic")
    .describe(
      "When the host is late, `strict` overflows the 1,024-word FIFO as the card does; " +
        "`elastic` keeps the schedule and queues the excess.",
    ),
  revision: z
    .int()
    .min(0)
    .max(255)
    .default(3)
    .describe("The card's PCI revision ID. Below 3 it has no post-trigger."),
  externalClockHz: z
    .number()
    .min(0)
    .max(100_000)
    .default(0)
    .describe("A steady clock on the ExtTrg pin; 0 leaves the pin quiet."),
  signals: z
    .record(inputNumber, signalSchema)
    .default({})
    .describe("What is wired to each input, by its number. An input not listed is a quiet 0 V."),
});
export type SimulatorSettings = z.output<typeof simulatorSchema>;
