import type { Command } from "commander";
import { settingsFrom, withConfig, type ConfigOption } from "./options.js";

export function register(program: Command): void {
  withConfig(program.command("serve"))
    .description("run the server; without --config, a simulated card on loopback")
    .action(async (options: ConfigOption) => {
      const settings = await settingsFrom(options);
      const { runServer } = await import("../app/process.js");
      await runServer({ ...settings, configFile: options.config });
    });
}
