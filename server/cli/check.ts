import type { Command } from "commander";
import { settingsFrom, withConfig, type ConfigOption } from "./options.js";

export function register(program: Command): void {
  withConfig(program.command("check"))
    .description("validate the settings and print what they mean")
    .action(async (options: ConfigOption) => {
      const settings = await settingsFrom(options);
      const { describeSettings } = await import("./check/report.js");
      const { dataFolderWarnings } = await import("./check/data-folder.js");
      const { libraryWarnings } = await import("./check/library.js");
      const diskWarnings = [
        ...settings.cards.flatMap(libraryWarnings),
        ...(await dataFolderWarnings({ ...settings, configFile: options.config })),
      ];
      console.log(describeSettings(settings, diskWarnings));
    });
}
