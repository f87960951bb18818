import type { Command } from "commander";
import { settingsToRun, withConfig } from "./options.js";
import type { CalibrateOptions } from "./maintenance/calibrate.js";

export function register(program: Command): void {
  withConfig(program.command("calibrate"))
    .description("adjust the trimmers VR1 to VR5 step by step, and save a calibration record")
    .option(
      "--card <name>",
      "the card's name or one of its tags; needed if there are several cards",
    )
    .option("--reference <volts>", "the voltage of your reference, 4 to 9.95", "9.9")
    .option("--by <name>", "who is calibrating, for the record")
    .action(async (options: CalibrateOptions) => {
      const { runCalibrate } = await import("./maintenance/calibrate.js");
      await runCalibrate(await settingsToRun(options), options);
    });
}
