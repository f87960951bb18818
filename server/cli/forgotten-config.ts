// Without --config, a command uses the built-in simulation. Beside a settings file, that is
// usually a slip.
import { readdirSync } from "node:fs";
import { codeOf, UserError } from "../common/errors.js";
import { readTextFile } from "../config/files/text.js";
import { loadSettings, MAX_SETTINGS_BYTES, type Settings } from "../config/load.js";
import { printable } from "../config/problem.js";

export function warnOfUnusedSettings(): void {
  const [file] = settingsFilesHere();
  if (file === undefined) return;
  const message = `No --config was given, so this ignores ${file}. It uses the built-in simulation's settings, and the folder "data".`;
  console.error(printable(message));
}

/** Refuses to run the simulated card in the data folder of a plant that it would harm. */
export function protectPlantData({ dataDir }: Settings): void {
  const file = settingsFilesHere().find((each) => {
    const plant = unlessUnreadable(() => loadSettings(each));
    return plant?.dataDir === dataDir && wouldSuffer(plant);
  });
  if (file === undefined) return;
  const message = `${dataDir} is the data folder of ${file}. Add --config ${file}, or run the simulation in another folder.`;
  throw new UserError(printable(message), 2);
}

/** A real card's history would get simulated values. Latches and totals would be dropped. */
function wouldSuffer({ cards, calculated, interlocks }: Settings): boolean {
  const isReal = cards.some(({ backend }) => backend !== "simulator");
  return isReal || calculated.length > 0 || interlocks.length > 0;
}

function settingsFilesHere(): string[] {
  const entries = unlessUnreadable(() => readdirSync(".", { withFileTypes: true })) ?? [];
  return entries
    .filter((entry) => entry.isFile() && /\.ya?ml$/i.test(entry.name))
    .map(({ name }) => name)
    .filter((file) => unlessUnreadable(() => hasCards(readTextFile(file, MAX_SETTINGS_BYTES))));
}

function hasCards(text: string): boolean {
  return /^cards\s*:/im.test(text);
}

function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof UserError || codeOf(error) !== undefined) return undefined;
    throw error;
  }
}
