// The keys of calculated signals and interlocks. config/formulas checks what their formulas say.
import { z } from "zod";
import { levelAlarmSchema, offNormalAlarmSchema } from "./alarms.js";
import { namingKeys, withNameFromTag } from "./tags.js";
import { label, risingSpan, sentence } from "./values.js";

const MOST_CALCULATED = 256;
const MOST_INTERLOCKS = 64;
const DAY_MS = 86_400_000;

const formula = z.string({ error: "expected a formula" }).meta({ kind: "text" });

const tagKeys = {
  ...namingKeys,
  tag: namingKeys.tag.unwrap().describe("The tag, which becomes the NodeId."),
};

const windowMs = z
  .number()
  .min(10)
  .max(60_000)
  .default(1000)
  .describe(
    "The time window of `rms`, `band` and the other waveform functions. A window is never shorter than `liveIntervalMs`.",
  );

const calculatedSignal = z
  .strictObject({
    ...tagKeys,
    formula: formula.describe("The formula, such as `mean(TT-101, TT-102)`."),
    windowMs,
    unit: label.optional().describe("The unit of a numeric result. Formulas do not convert units."),
    range: risingSpan.optional().describe("The EURange of a numeric result."),
    alarms: levelAlarmSchema.optional().describe("Alarm limits for a numeric result."),
    states: z
      .tuple([label, label], { error: "expected two texts, such as [Cold, Hot]" })
      .optional()
      .describe("The texts for false and true, for a Boolean result."),
    alarm: offNormalAlarmSchema
      .optional()
      .describe("An alarm while a Boolean result is not in its normal state."),
  })
  .overwrite(withNameFromTag);
export type CalculatedSettings = z.output<typeof calculatedSignal>;

export const calculatedSchema = z
  .array(calculatedSignal)
  .max(MOST_CALCULATED)
  .default([])
  .describe("Signals that are calculated from other signals by formulas.");

const interlock = z
  .strictObject({
    ...tagKeys,
    when: formula.describe("The condition that trips the interlock, such as `TT-106 > 1050`."),
    set: z
      .record(z.string(), z.union([z.boolean(), z.number()]), {
        error: "expected outputs and their values, such as { XY-130: false, FV-140: 0 }",
      })
      .describe(
        "The outputs to force while tripped, by tag or path. Each value is in its output's unit.",
      ),
    delayMs: z
      .number()
      .min(0)
      .max(DAY_MS)
      .default(0)
      .describe("How long the condition must stay true before the interlock trips."),
    badForMs: z
      .number()
      .min(0)
      .max(DAY_MS)
      .optional()
      .describe(
        "The interlock also trips if the condition cannot be evaluated for this long, as with a Bad input. By default 1,000 plus the condition's live interval, window and settling time, and the driver's buffering delay.",
      ),
    latch: z
      .boolean()
      .default(true)
      .describe("The interlock stays tripped until an operator resets it."),
    windowMs,
    severity: z
      .int()
      .min(1)
      .max(1000)
      .default(900)
      .describe("The severity of the interlock's alarm."),
    message: sentence.optional().describe("Your own alarm message."),
  })
  .overwrite(withNameFromTag);
export type InterlockSettings = z.output<typeof interlock>;

export const interlocksSchema = z
  .array(interlock)
  .max(MOST_INTERLOCKS)
  .default([])
  .describe("Conditions that force outputs to given values. Interlocks are not a safety system.");
