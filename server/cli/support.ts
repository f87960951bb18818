import type { Command } from "commander";
import { warnIfConfigForgotten, withConfig, type ConfigOption } from "./options.js";

export function register(program: Command): void {
  withConfig(program.command("support"))
    .description("collect the files for a bug report, without keys or passwords; opens no card")
    .requiredOption("-o, --out <file>", "the zip archive to write")
    .action(async ({ config, out }: ConfigOption & { out: string }) => {
      await warnIfConfigForgotten({ config });
      const { writeSupportArchive } = await import("./support/archive.js");
      console.log(await writeSupportArchive(config, out));
    });
}
