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
  console.error(
    printable(`No --config was given, so this uses the built-in simulation, not ${file}.`),
  );
}

/** The simulation would record its values into the plant's history, and drop its latches and totals. */
export function refuseRealDataFolder({ dataDir }: Settings): void {
  const file = settingsFilesHere().find((each) => {
    const plant = unlessUnreadable(() => loadSettings(each));
    return plant?.dataDir === dataDir && plant.cards.some(({ backend }) => backend !== "simulator");
  });
  if (file === undefined) return;
  const message = `${dataDir} is the data folder of the real card in ${file}. Add --config ${file}, or run the simulation in another folder.`;
  throw new UserError(printable(message), 2);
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
