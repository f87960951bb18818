import type { Command } from "commander";
import { asUserError } from "../common/file-access.js";
import type { Settings } from "../config/schema/settings.js";

export interface ConfigOption {
  config?: string;
}

export function withConfig(command: Command): Command {
  return command.option("-c, --config <file>", "the settings (default: a simulated card)");
}

/** Loads the settings on demand, so that `--help` starts at once. */
export async function settingsFrom(options: ConfigOption): Promise<Settings> {
  const { loadSettings } = await import("../config/load.js");
  await warnIfConfigForgotten(options);
  return loadSettings(options.config);
}

/** For a command that runs the cards. */
export async function settingsToRun(options: ConfigOption): Promise<Settings> {
  const settings = await settingsFrom(options);
  if (options.config === undefined)
    (await import("./forgotten-config.js")).protectPlantData(settings);
  return settings;
}

export async function warnIfConfigForgotten({ config }: ConfigOption): Promise<void> {
  if (config === undefined) (await import("./forgotten-config.js")).warnOfUnusedSettings();
}

/** For a command that works in the data folder. A file error ends it with advice on the fix. */
export async function inDataFolder(
  options: ConfigOption,
  work: (settings: Settings & { configFile: string | undefined }) => Promise<void> | void,
): Promise<void> {
  const settings = await settingsFrom(options);
  try {
    await work({ ...settings, configFile: options.config });
  } catch (error) {
    throw asUserError(error, settings.dataDir);
  }
}
