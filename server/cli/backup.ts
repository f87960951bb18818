import type { Command } from "commander";
import path from "node:path";
import { codeOf, messageOf, UserError } from "../common/errors.js";
import { settingsFrom, withConfig, type ConfigOption } from "./options.js";

export function register(program: Command): void {
  withConfig(program.command("backup"))
    .description("copy the data folder, history included; works beside a running server")
    .requiredOption("-o, --out <folder>", "a new or empty folder, which can serve as a dataDir")
    .action(async (options: ConfigOption & { out: string }) => {
      const { dataDir } = await settingsFrom(options);
      const { backUp } = await import("../history/backup.js");
      try {
        const bytes = backUp(dataDir, path.resolve(options.out), console.error);
        console.log(
          `Copied ${dataDir} to ${options.out}, with ${(bytes / 1e6).toFixed(1)} MB of history.`,
        );
      } catch (error) {
        if (codeOf(error) === undefined) throw error;
        throw new UserError(`The backup in ${options.out} is not complete: ${messageOf(error)}.`);
      }
    });
}
