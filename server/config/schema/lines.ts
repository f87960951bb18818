import { z } from "zod";
import { offNormalAlarmSchema } from "./alarms.js";
import { namingKeys, withNameFromTag, type Naming } from "./tags.js";
import { label, refuseRepeats } from "./values.js";

function lineKeys(count: number) {
  return {
    line: z
      .int()
      .min(0)
      .max(count - 1)
      .describe("The line's number."),
    ...namingKeys,
    states: z
      .tuple([label, label], { error: "expected two texts, such as [Closed, Open]" })
      .optional()
      .describe("The texts for false and true, such as `[Closed, Open]`."),
    invert: z
      .boolean()
      .default(false)
      .describe("Makes a low pin mean true, also in the port's `Word`."),
  };
}

function inputLine(count: number) {
  return z.strictObject({
    ...lineKeys(count),
    debounceMs: z
      .number()
      .min(0)
      .max(60_000)
      .default(0)
      .describe("How long a new level must last to be accepted."),
    alarm: offNormalAlarmSchema
      .optional()
      .describe("An alarm while the line is not in its normal state."),
  });
}

function outputLine(count: number) {
  return z.strictObject(lineKeys(count));
}

export type InputLineSettings = z.output<ReturnType<typeof inputLine>>;
export type OutputLineSettings = z.output<ReturnType<typeof outputLine>>;

function listOf<Line extends Naming & { line: number }>(line: z.ZodType<Line>) {
  return z
    .array(line.overwrite(withNameFromTag))
    .superRefine((lines, context) => refuseRepeats(lines, "line", context))
    .default([])
    .describe("Names and options of individual lines. An unlisted line still works.");
}

/** The `lines` key of a port of `count` digital inputs. */
export function inputLinesSchema(count: number): z.ZodDefault<z.ZodType<InputLineSettings[]>> {
  return listOf(inputLine(count));
}

/** The `lines` key of a port of `count` digital outputs. */
export function outputLinesSchema(count: number): z.ZodDefault<z.ZodType<OutputLineSettings[]>> {
  return listOf(outputLine(count));
}
