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
  autoStart: z.boolean().default(true).describe("Starts acquisition when the server starts."),
  lastInput: z
    .int()
    .min(0)
    .max(255)
    .default(15)
    .describe("The last input of the scan, or the only input if `autoScan` is false."),
  autoScan: z
    .boolean()
    .default(true)
    .describe("Samples inputs 0 to `lastInput` in turn, instead of only `lastInput`."),
  scanRateHz: z
    .number()
    .min(0.001)
    .max(100_000)
    .default(6250)
    .describe(
      "The sample rate of each input. This rate times the number of scanned inputs must not exceed 100,000.",
    ),
  clock: z
    .enum(CLOCKS)
    .default("pacer")
    .describe(
      "What starts each conversion: the card's timer (pacer), the server, or a falling edge on ExtTrg (CN3 pin 16).",
    ),
  transfer: z
    .enum(TRANSFERS)
    .default("auto")
    .describe("How the server reads the card's buffer (FIFO). `auto` suits every rate."),
  scans: z
    .int()
    .min(0)
    .max(2 ** 31 - 1)
    .default(0)
    .describe("Acquisition stops after this many scans. 0 means continuous."),
  externalTimeoutMs: z
    .int()
    .min(0)
    .default(10_000)
    .describe("The inputs become Bad if the external clock stops for this long. 0 means never."),
  liveIntervalMs: z
    .int()
    .min(10)
    .max(60_000)
    .default(100)
    .describe(
      "The update period of each input's live values: `Value` (the mean), `Min`, `Max` and `Rms`.",
    ),
});
export type AcquisitionSettings = z.output<typeof acquisitionSchema>;

export const multiplexersSchema = z.strictObject({
  boards: z
    .int()
    .min(0)
    .max(16)
    .default(0)
    .describe(
      "The number of boards. Input n is the card's input n mod 16, at EDO address n div 16.",
    )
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
    .describe(
      "The trigger source: a falling edge on CN3 pin 12 (`preTrigger`, `postTrigger`), or an input that crosses a level. `postTrigger` samples nothing until the edge.",
    ),
  scansBefore: z
    .int()
    .min(0)
    .max(1_000_000)
    .default(100)
    .describe("Scans to keep from before the trigger. Not used with `postTrigger`."),
  scansAfter: z
    .int()
    .min(1)
    .max(1_000_000)
    .default(900)
    .describe("Scans to record from the trigger onwards."),
  rearm: z.boolean().default(false).describe("Arms the trigger again after each capture."),
  armed: z.boolean().default(false).describe("Arms the trigger when the server starts."),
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
      "The direction of the crossing. It refers to the voltage with `level`, and to the scaled value with `scaledLevel`.",
    ),
  hysteresis: z
    .number()
    .min(0)
    .max(20)
    .default(0)
    .describe(
      "How far the input must be from the level, in volts, before a crossing counts. This prevents triggers from noise.",
    ),
  holdOffMs: z
    .number()
    .min(0)
    .max(86_400_000)
    .default(0)
    .describe("The minimum time between two level triggers."),
});
export type CaptureSettings = z.output<typeof captureSchema>;
