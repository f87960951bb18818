import { UserError } from "../../common/errors.js";
import type { Log } from "../../common/log.js";
import { ticksFromMs } from "../../common/time.js";
import type { CardSettings } from "../../config/schema/card.js";
import { CalibrationRecords, stepLines } from "../../maintenance/calibration-record.js";
import type { Scope } from "../registry.js";

const RESULTS = { none: 0, passed: 1, outOfTolerance: 2, incomplete: 3, unreadable: 4 };

/** The record is read once: `calibrate` cannot have the card while the server does. */
export function addCalibrationPoints(
  parent: Scope,
  card: CardSettings,
  dataDir: string,
  log: Log,
): void {
  const scope = parent.scope("Calibration");
  const result = scope.point("Result", "Int32", { initial: RESULTS.none });
  const time = scope.point("Time", "DateTime");
  const timeText = scope.point("TimeText", "String", { initial: "" });
  const technician = scope.point("Technician", "String", { initial: "" });
  const report = scope.point("Report", "String", { initial: "" });
  try {
    const record = new CalibrationRecords(dataDir, card).latest();
    // A record of the other model is of a card that has since been replaced.
    if (record?.model !== card.model) return;
    result.set(RESULTS[record.result]);
    time.set(ticksFromMs(Date.parse(record.time)));
    timeText.set(record.time);
    technician.set(record.technician);
    report.set(stepLines(record.steps).join("\n"));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    result.set(RESULTS.unreadable);
    log.warn(error.message);
  }
}
