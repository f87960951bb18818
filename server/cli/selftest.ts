import type { Command } from "commander";
import { settingsToRun, withConfig } from "./options.js";
import type { SelftestOptions } from "./maintenance/selftest.js";

export function register(program: Command): void {
  withConfig(program.command("selftest"))
    .description("test a card through loop-back wires, and print a report")
    .option(
      "--card <name>",
      "the card's name or one of its tags; needed if there are several cards",
    )
    .option(
      "--tests <list>",
      "some of digital, analogOutput, polling, eocInterrupt, halfFullInterrupt, pacer (default: all)",
    )
    .option(
      "--inputs <list>",
      "the inputs that are wired to the D/A pin, by number or tag, such as 0,4-7",
      "0-15",
    )
    .option("-y, --yes", "move a real card's outputs without asking")
    .action(async (options: SelftestOptions) => {
      const { runSelftest } = await import("./maintenance/selftest.js");
      await runSelftest(await settingsToRun(options), options);
    });
}
