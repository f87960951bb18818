import type { Command } from "commander";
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
  return loadSettings(options.config);
}
