import type { Command } from "commander";
import { UserError } from "../common/errors.js";
import { warnIfConfigForgotten, withConfig, type ConfigOption } from "./options.js";

export function register(program: Command): void {
  withConfig(program.command("reload"))
    .description("apply the edited settings to the running server: either all changes or none")
    .option("--dry-run", "show what would change, or why it would be refused, and change nothing")
    .action(async (options: ConfigOption & { dryRun?: boolean }) => {
      await warnIfConfigForgotten(options);
      const { askToReload } = await import("../app/reload/command-client.js");
      const { outcome, lines } = await askToReload(options.config, options.dryRun);
      const text = lines.map((line) => line.replace(/\p{Cc}/gu, "?")).join("\n");
      if (outcome === "refused") throw new UserError(text, 2);
      if (outcome === "failed") throw new UserError(text);
      console.log(text);
    });
}
