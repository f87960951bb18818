import { z } from "zod";
import { complain, sentence } from "./values.js";

/** In rising order. */
export const LIMIT_NAMES = ["lowLow", "low", "high", "highHigh"] as const;
export type LimitName = (typeof LIMIT_NAMES)[number];

export type Limits = Partial<Record<LimitName, number>>;

/** Limits must rise, with more than the deadband between low and high. Also for clients' writes. */
export function limitProblems(
  limits: Limits,
  deadband: number,
): { name: LimitName; message: string }[] {
  const given = LIMIT_NAMES.filter((name) => limits[name] !== undefined);
  return given.flatMap((name, index) => {
    const below = given[index - 1];
    if (!below) return [];
    const gap = below.startsWith("low") && name.startsWith("high") ? deadband : 0;
    if (Number(limits[name]) > Number(limits[below]) + gap) return [];
    const plus = gap > 0 ? ` plus the deadband (${gap})` : "";
    return [{ name, message: `expected more than ${below} (${String(limits[below])})${plus}` }];
  });
}

const severity = z.int().min(1).max(1000);
const delayMs = z.number().min(0).max(86_400_000).default(0);

const severities = z.strictObject({
  lowLow: severity.default(800).describe("Severity below `lowLow`."),
  low: severity.default(500).describe("Severity below `low`."),
  high: severity.default(500).describe("Severity above `high`."),
  highHigh: severity.default(800).describe("Severity above `highHigh`."),
});

const messages = z.strictObject({
  lowLow: sentence.optional().describe("The message below `lowLow`."),
  low: sentence.optional().describe("The message below `low`."),
  high: sentence.optional().describe("The message above `high`."),
  highHigh: sentence.optional().describe("The message above `highHigh`."),
});

export const levelAlarmSchema = z
  .strictObject({
    lowLow: z.number().optional().describe("The low-low limit, in the signal's unit."),
    low: z.number().optional().describe("The low limit."),
    high: z.number().optional().describe("The high limit."),
    highHigh: z.number().optional().describe("The high-high limit."),
    deadband: z
      .number()
      .min(0)
      .default(0)
      .describe("How far back inside a limit the value must come to clear the alarm."),
    delayMs: delayMs.describe(
      "How long a limit must stay exceeded before the alarm becomes active.",
    ),
    severity: z
      .union([
        severity.transform((all) => ({ lowLow: all, low: all, high: all, highHigh: all })),
        severities,
      ])
      .prefault({})
      .describe("The alarm's severity: one for all limits, or one for each."),
    message: z
      .union([
        sentence.transform((all) => ({ lowLow: all, low: all, high: all, highHigh: all })),
        messages,
      ])
      .optional()
      .describe("Your own alarm message: one for all limits, or one for each."),
    everySample: z
      .boolean()
      .default(false)
      .describe(
        "Checks every sample instead of the mean, to catch short spikes. Only for analog inputs.",
      ),
  })
  .superRefine((alarm, context) => {
    if (LIMIT_NAMES.every((name) => alarm[name] === undefined)) {
      complain(context, [], "expected at least one of lowLow, low, high and highHigh");
    }
    for (const { name, message } of limitProblems(alarm, alarm.deadband))
      complain(context, [name], message);
  });
export type LevelAlarmSettings = z.output<typeof levelAlarmSchema>;

export const offNormalAlarmSchema = z.strictObject({
  normal: z.boolean().default(false).describe("The state with no alarm, after any inversion."),
  delayMs: delayMs.describe(
    "How long the abnormal state must last before the alarm becomes active.",
  ),
  severity: severity.default(500).describe("The alarm's severity."),
  message: sentence.optional().describe("Your own alarm message."),
});
export type OffNormalAlarmSettings = z.output<typeof offNormalAlarmSchema>;
