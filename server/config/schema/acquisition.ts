import { z } from "zod";
import { NEEDS_RESTART } from "./values.js";
import { inputByNumberOrTag } from "./inputs.js";

// OPC UA numbers each of these choices from 0, in this order.
export const CLOCKS = ["pacer", "software", "external"] as const;
export const TRANSFERS = [
  "auto",
  "polling",
  "halfFullPolling",
  "eocInterrupt",
  "halfFullInterrupt",
] as const;
export const CAPTURE_MODES = ["preTrigger", "postTrigger", "level"] as const;
export const EDGES = ["rising", "falling"] as const;

export type Clock = (typeof CLOCKS)[number];
export type Transfer = (typeof TRANSFERS)[number];
export type CaptureMode = (typeof CAPTURE_MODES)[number];

export const acquisitionSchema = z.strictObject({
  autoStart: z.boolean().default(true).describe("Starts acquisition with the server."),
  lastInput: z
    .int()
    .min(0)
    .max(255)
    .default(15)
    .describe("The scan runs from input 0 to this one; without autoScan, it alone is converted."),
  autoScan: z.boolean().default(true).describe("Scans the inputs, rather than converting one."),
  scanRateHz: z
    .number()
    .min(0.001)
    .max(100_000)
    .default(6250)
    .describe("Samples a second of each input. Inputs times rate is at most 100,000."),
  clock: z
    .enum(CLOCKS)
    .default("pacer")
    .describe("What starts a conversion: the card's pacer, the server, or the ExtTrg pin falling."),
  transfer: z
    .enum(TRANSFERS)
    .default("auto")
    .describe("How samples leave the card's FIFO. `auto` suits every rate."),
  scans: z
    .int()
    .min(0)
    .max(2 ** 31 - 1)
    .default(0)
    .describe("Stops after this many scans. 0 runs without end."),
  externalTimeoutMs: z
    .int()
    .min(0)
    .default(10_000)
    .describe("Inputs turn Bad when the external clock is silent for this long; with 0, never."),
  liveIntervalMs: z
    .int()
    .min(10)
    .max(60_000)
    .default(100)
    .describe("The span of samples that each live value sums up."),
});
export type AcquisitionSettings = z.output<typeof acquisitionSchema>;

export const multiplexersSchema = z.strictObject({
  boards: z
    .int()
    .min(0)
    .max(16)
    .default(0)
    .describe("How many there are. Input n is the card's input n mod 16 at EDO address n div 16.")
    .meta(NEEDS_RESTART),
  settleUs: z
    .int()
    .min(100)
    .max(100_000)
    .default(100)
    .describe("The wait between addressing an input and converting it, in microseconds."),
});

export const captureSchema = z.strictObject({
  mode: z
    .enum(CAPTURE_MODES)
    .default("preTrigger")
    .describe("The trigger: CN3 pin 12 ending or starting a run, or an input crossing a level."),
  scansBefore: z
    .int()
    .min(0)
    .max(1_000_000)
    .default(100)
    .describe("Scans kept from before the trigger. A post-trigger capture has none."),
  scansAfter: z.int().min(1).max(1_000_000).default(900).describe("Scans from the trigger on."),
  rearm: z.boolean().default(false).describe("Arms again after each capture."),
  armed: z.boolean().default(false).describe("Arms with the server."),
  input: inputByNumberOrTag.default(0).describe("The input that a level trigger watches."),
  level: z.number().min(-10).max(10).default(0).describe("The trigger level, in volts at the pin."),
  scaledLevel: z
    .number()
    .optional()
    .describe("The trigger level in the input's unit, in place of `level`."),
  edge: z
    .enum(EDGES)
    .default("rising")
    .describe(
      "The way the input must cross the level: its voltage, or with `scaledLevel` its value.",
    ),
  hysteresis: z
    .number()
    .min(0)
    .max(20)
    .default(0)
    .describe("How far the input must first be from the level, in volts, so noise cannot trigger."),
  holdOffMs: z
    .number()
    .min(0)
    .max(86_400_000)
    .default(0)
    .describe("The least time from one level trigger to the next."),
});
export type CaptureSettings = z.output<typeof captureSchema>;
