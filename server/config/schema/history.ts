import { z } from "zod";
import { duration, size } from "./values.js";

const SMALLEST_SIZE = 2e6;

function age(initial: string, meaning: string) {
  return duration
    .refine((milliseconds) => milliseconds >= 1000, "expected a duration of at least 1s")
    .prefault(initial)
    .describe(meaning);
}

/** A confirmation repeats the value, so one left in the file cannot confirm a later mistake. */
const confirmSchema = z.strictObject({
  maxSize: size.optional().describe("The same value as `history.maxSize`."),
  keepSamples: duration.optional().describe("The same value as `history.keepSamples`."),
  keepValues: duration.optional().describe("The same value as `history.keepValues`."),
  thinAfter: duration.optional().describe("The same value as `history.thinAfter`."),
  keepCaptures: duration.optional().describe("The same value as `history.keepCaptures`."),
});

export const historySchema = z.strictObject({
  maxSize: size
    .refine((bytes) => bytes >= SMALLEST_SIZE, "expected a size of at least 2MB")
    .prefault("2GB")
    .describe(
      "The maximum disk space for history. At this size, the oldest data is deleted or thinned before its age limit.",
    ),
  keepSamples: age("7d", "How long every sample is kept."),
  keepValues: age("400d", "How long live values, digital lines, outputs and events are kept."),
  thinAfter: age("30d", "The age at which live values are reduced (thinned) to one a minute."),
  keepCaptures: age("400d", "How long captures are kept."),
  confirm: confirmSchema
    .optional()
    .describe(
      "Confirms a lowered limit that would delete most of the stored data. Repeat the new value here.",
    ),
});
export type HistorySettings = z.output<typeof historySchema>;
export type HistoryLimits = Omit<HistorySettings, "confirm">;
