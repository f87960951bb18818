import { constants, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { z } from "zod";
import { codeOf, messageOf, UserError } from "../common/errors.js";
import { retryIfInUseSync } from "../common/in-use.js";
import { syncFolder } from "../common/replace-file.js";
import { storedPath } from "../common/stored-name.js";
import { MODELS, type CardSettings } from "../config/schema/card.js";
import { TRIMMERS } from "../config/schema/simulator.js";
import { platform } from "../platform/platform.js";

export const RECORD_VERSION = 1;

const trimResultSchema = z.object({
  trimmer: z.enum(TRIMMERS),
  adjusts: z.string(),
  targetVolts: z.number(),
  toleranceVolts: z.number(),
  foundVolts: z.number(),
  leftVolts: z.number(),
  inTolerance: z.boolean(),
});
export type TrimResult = z.output<typeof trimResultSchema>;

const recordSchema = z.object({
  version: z.literal(RECORD_VERSION),
  time: z.iso.datetime(),
  technician: z.string(),
  software: z.string(),
  model: z.enum(MODELS),
  outputRange: z.enum(["bipolar", "unipolar"]),
  result: z.enum(["passed", "outOfTolerance", "incomplete"]),
  steps: z.array(trimResultSchema),
});
export type CalibrationRecord = z.output<typeof recordSchema>;

export function resultOf(
  steps: readonly TrimResult[],
  reachedEnd: boolean,
): CalibrationRecord["result"] {
  if (steps.some((step) => !step.inTolerance)) return "outOfTolerance";
  return reachedEnd && steps.length === TRIMMERS.length ? "passed" : "incomplete";
}

/** One line for each trimmer. */
export function stepLines(steps: readonly TrimResult[]): string[] {
  return TRIMMERS.map((trimmer) => {
    const step = steps.find((each) => each.trimmer === trimmer);
    if (!step) return `${trimmer} not checked`;
    const off = (volts: number): string => signedMillivolts(volts - step.targetVolts);
    const limit = `${step.inTolerance ? "within" : "OUTSIDE"} ±${(step.toleranceVolts * 1000).toFixed(1)} mV`;
    return `${trimmer} ${step.adjusts}: found ${off(step.foundVolts)}, left ${off(step.leftVolts)}, ${limit}`;
  });
}

function signedMillivolts(volts: number): string {
  const tenths = Math.round(volts * 10_000);
  return `${tenths < 0 ? "-" : "+"}${(Math.abs(tenths) / 10).toFixed(1)} mV`;
}

const RECORD_NAME = /^\d{8}T\d{6}\.\d{3}Z\.json$/;

export function calibrationFolder(dataDir: string): string {
  return path.join(dataDir, "calibration");
}

/** A card's calibrations, one file each. None is ever changed or removed. */
export class CalibrationRecords {
  readonly folder: string;

  constructor(dataDir: string, card: Pick<CardSettings, "name" | "backend">) {
    // Practice on the simulator must not vouch for a real card of the same name.
    const name = card.backend === "simulator" ? `${card.name}.simulated` : card.name;
    this.folder = storedPath(calibrationFolder(dataDir), name);
  }

  /** Throws a UserError if the newest record is damaged or of a newer format. */
  latest(): CalibrationRecord | undefined {
    let place = this.folder;
    try {
      const name = readdirSync(place)
        .filter((each) => RECORD_NAME.test(each))
        .sort()
        .at(-1);
      if (name === undefined) return undefined;
      place = path.join(place, name);
      return parseRecord(readFileSync(place, "utf8"));
    } catch (error) {
      if (codeOf(error) === "ENOENT") return undefined;
      throw new UserError(`Cannot read the calibration record ${place}: ${messageOf(error)}`);
    }
  }

  /** Call it before the work begins, so that none is lost to a folder that cannot be written. */
  prepare(): void {
    this.writing(() => {
      mkdirSync(this.folder, { recursive: true });
      platform.files.checkAccess(this.folder, constants.W_OK);
    });
  }

  /** Gives the file's path. */
  add(record: CalibrationRecord): string {
    const file = path.join(this.folder, `${record.time.replaceAll(/[-:]/g, "")}.json`);
    this.writing(() => {
      writeFileSync(`${file}.part`, `${JSON.stringify(record, null, 2)}\n`, { flush: true });
      retryIfInUseSync(() => renameSync(`${file}.part`, file));
    });
    return file;
  }

  /** Makes the records, and the folders that `prepare` made, outlast a power cut. */
  async sync(): Promise<void> {
    for (const folder of [".", "..", "../.."]) await syncFolder(path.join(this.folder, folder));
  }

  private writing(write: () => void): void {
    try {
      write();
    } catch (error) {
      const remedy = "Run as a user who may write there, or change dataDir.";
      throw new UserError(
        `Cannot save a calibration record in ${this.folder}: ${messageOf(error)}. ${remedy}`,
      );
    }
  }
}

function parseRecord(text: string): CalibrationRecord {
  const content: unknown = JSON.parse(text);
  const { version } = z.object({ version: z.number() }).safeParse(content).data ?? {};
  if (version !== undefined && version > RECORD_VERSION) {
    throw new Error(`it has format ${version}, from a newer release. Upgrade to read it.`);
  }
  const { data, error } = recordSchema.safeParse(content);
  if (data) return data;
  throw new Error(`it is damaged at "${error.issues[0]?.path.join(".") ?? ""}".`);
}
