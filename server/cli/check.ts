import type { Command } from "commander";
import type { Settings } from "../config/schema/settings.js";
import { settingsFrom, withConfig, type ConfigOption } from "./options.js";

export function register(program: Command): void {
  withConfig(program.command("check"))
    .description("validate the settings and print what they mean")
    .action(async (options: ConfigOption) => {
      console.log(await checkReport(await settingsFrom(options), options.config));
    });
}

export async function checkReport(
  settings: Settings,
  configFile: string | undefined,
): Promise<string> {
  const { describeSettings } = await import("./check/report.js");
  const { dataFolderWarnings } = await import("./check/data-folder.js");
  const { libraryWarnings } = await import("./check/library.js");
  const diskWarnings = [
    ...settings.cards.flatMap(libraryWarnings),
    ...(await dataFolderWarnings({ ...settings, configFile })),
  ];
  return describeSettings(settings, diskWarnings);
}
