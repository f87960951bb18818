import { z } from "zod";
import { duration, size } from "./values.js";

const SMALLEST_SIZE = 2e6;

function age(initial: string, meaning: string) {
  return duration
    .refine((milliseconds) => milliseconds >= 1000, "expected a duration of at least 1s")
    .prefault(initial)
    .describe(meaning);
}

export const historySchema = z.strictObject({
  maxSize: size
    .refine((bytes) => bytes >= SMALLEST_SIZE, "expected a size of at least 2MB")
    .prefault("2GB")
    .describe("The most disk space that history takes. It wins over the ages below."),
  keepSamples: age("7d", "How long every sample is kept."),
  keepValues: age("400d", "How long live values, digital lines, outputs and events are kept."),
  thinAfter: age("30d", "The age at which live values are thinned to one a minute."),
  keepCaptures: age("400d", "How long captures are kept."),
});
export type HistorySettings = z.output<typeof historySchema>;
