// Warns of saved data for a card or alarm that is no longer in the settings. It is never deleted.
import { readdirSync } from "node:fs";
import path from "node:path";
import { alarmsFile, peekWrittenLimits } from "../alarms/memory.js";
import { nameStoredAs } from "../common/stored-name.js";
import type { Settings } from "../config/schema/settings.js";
import { outputsFolder } from "../device/outputs/last-outputs.js";
import { calibrationFolder } from "../maintenance/calibration-record.js";
import { twoDigits } from "../config/schema/signals.js";

type Named = Pick<Settings, "dataDir" | "cards" | "calculated">;

export function orphanWarnings(settings: Named): string[] {
  return [orphanedOutputs, orphanedLimits, orphanedCalibrations].flatMap((find) => find(settings));
}

function orphanedOutputs({ dataDir, cards }: Named): string[] {
  const folder = outputsFolder(dataDir);
  const saved = namesIn(folder).flatMap((file) => /^(~?[\w-]+)\.json$/.exec(file)?.[1] ?? []);
  return saved
    .filter((name) => !cards.some((card) => card.name === nameStoredAs(name)))
    .map(
      (name) =>
        `There is no card ${nameStoredAs(name)}, so its last outputs are not restored. If it was renamed, stop the server and rename ${path.join(folder, name)}.json to match. Otherwise delete that file.`,
    );
}

function orphanedLimits({ dataDir, cards, calculated }: Named): string[] {
  const ofInputs = cards.flatMap(({ name, inputs }) =>
    inputs.flatMap(({ input, alarms }) => (alarms ? `${name}.AI.${twoDigits(input)}.Alarm` : [])),
  );
  const alarms = [
    ...ofInputs,
    ...calculated.flatMap(({ tag, alarms }) => (alarms ? `${tag}.Alarm` : [])),
  ];
  return Object.entries(peekWrittenLimits(dataDir, cards))
    .filter(([alarm]) => !alarms.includes(alarm))
    .map(([alarm, { written }]) => {
      const limits = Object.entries(written).map(([name, limit]) => `${name}: ${limit}`);
      return `There is no alarm ${alarm}, so the limits that a client wrote (${limits.join(", ")}) do not apply. To keep them, stop the server and change that path to the new one in ${alarmsFile(dataDir)}. Otherwise delete its entry there.`;
    });
}

/** The simulator's practice records have a dot in their folder's name, and need no warning. */
function orphanedCalibrations({ dataDir, cards }: Named): string[] {
  const folder = calibrationFolder(dataDir);
  return namesIn(folder)
    .filter((name) => /^~?[\w-]+$/.test(name))
    .filter((name) => !cards.some((card) => card.name === nameStoredAs(name)))
    .map(
      (name) =>
        `There is no card ${nameStoredAs(name)}, so its calibration records are not shown. If it was renamed, rename ${path.join(folder, name)} to match and restart the server. Otherwise move that folder elsewhere.`,
    );
}

/** A folder that is missing, or closed to this user, has nothing to report. */
function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}
