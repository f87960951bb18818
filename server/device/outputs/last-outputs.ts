import path from "node:path";
import { z } from "zod";
import type { Log } from "../../common/log.js";
import { StateFile } from "../../common/state-file.js";
import { storedPath } from "../../common/stored-name.js";
import { EDO_MODES } from "../../config/schema/card.js";

const levelsSchema = z.object({
  volts: z.number().min(-10).max(10),
  digital: z.int().min(0).max(0xffff),
  extended: z.int().min(0).max(0xf),
  extendedMode: z.enum(EDO_MODES),
});
/** The outputs at the pins. */
export type Levels = z.output<typeof levelsSchema>;

const FORMAT = {
  version: 1,
  schema: levelsSchema,
  subject: "the outputs",
  ifLost: "outputs with `initial: last` start at their safe values (0 if `safe` is `hold`)",
};

export function outputsFolder(dataDir: string): string {
  return path.join(dataDir, "outputs");
}

/** The file that remembers a card's outputs for `initial: last`. */
export class LastOutputs extends StateFile<typeof levelsSchema> {
  constructor(dataDir: string, card: string, log: Log) {
    super(storedPath(outputsFolder(dataDir), `${card}.json`), FORMAT, log);
  }
}
