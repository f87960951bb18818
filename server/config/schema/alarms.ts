import { z } from "zod";
import { complain } from "./values.js";

/** In rising order. */
export const LIMIT_NAMES = ["lowLow", "low", "high", "highHigh"] as const;
export type LimitName = (typeof LIMIT_NAMES)[number];

const severity = z.int().min(1).max(1000);
const delayMs = z.number().min(0).max(86_400_000).default(0);

const severities = z.strictObject({
  lowLow: severity.default(800).describe("Severity below `lowLow`."),
  low: severity.default(500).describe("Severity below `low`."),
  high: severity.default(500).describe("Severity above `high`."),
  highHigh: severity.default(800).describe("Severity above `highHigh`."),
});

export const levelAlarmSchema = z
  .strictObject({
    lowLow: z.number().optional().describe("Trips below this value, in the input's unit."),
    low: z.number().optional().describe("Trips below this value."),
    high: z.number().optional().describe("Trips above this value."),
    highHigh: z.number().optional().describe("Trips above this value."),
    deadband: z
      .number()
      .min(0)
      .default(0)
      .describe("How far back inside a limit the value must come to clear it."),
    delayMs: delayMs.describe("How long a limit must stay exceeded before it trips."),
    severity: z
      .union([
        severity.transform((all) => ({ lowLow: all, low: all, high: all, highHigh: all })),
        severities,
      ])
      .prefault({})
      .describe("1 to 1,000: one number for all levels, or one for each."),
    everySample: z
      .boolean()
      .default(false)
      .describe("Judges every sample instead of the live value, so that a short spike trips it."),
  })
  .superRefine((alarm, context) => {
    const given = LIMIT_NAMES.filter((name) => alarm[name] !== undefined);
    if (given.length === 0) {
      complain(context, [], "expected at least one of lowLow, low, high and highHigh");
    }
    given.forEach((name, index) => {
      const below = given[index - 1];
      if (below && Number(alarm[name]) <= Number(alarm[below])) {
        complain(context, [name], `expected more than ${below} (${String(alarm[below])})`);
      }
    });
  });
export type LevelAlarmSettings = z.output<typeof levelAlarmSchema>;

export const offNormalAlarmSchema = z.strictObject({
  normal: z.boolean().default(false).describe("The line's healthy state, after inversion."),
  delayMs: delayMs.describe("How long the other state must last before it trips."),
  severity: severity.default(500).describe("1 to 1,000."),
});
export type OffNormalAlarmSettings = z.output<typeof offNormalAlarmSchema>;
