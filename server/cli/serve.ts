import type { Command } from "commander";
import { setV8Flags, START_FLAGS } from "../common/v8-flags.js";
import { settingsToRun, withConfig, type ConfigOption } from "./options.js";

export function register(program: Command): void {
  withConfig(program.command("serve"))
    .description("run the server; without --config, a simulated card on loopback")
    .option("--stop-with-stdin", "stop safely when standard input ends, as under a service host")
    .action(async (options: ConfigOption & { stopWithStdin?: boolean }) => {
      setV8Flags(START_FLAGS);
      const settings = await settingsToRun(options);
      const { runServer } = await import("../app/process.js");
      await runServer({ ...settings, configFile: options.config }, options);
    });
}
