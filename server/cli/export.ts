import { Option, type Command } from "commander";
import type { ExportConsole, ExportOptions } from "../export/export.js";
import { inDataFolder, withConfig, type ConfigOption } from "./options.js";

const EXAMPLES = `
Times: now, -10m, -1h30m, today, "yesterday 14:05", 14:05, "2025-06-01 14:05:30.5" (all local),
or ISO 8601 with a zone.

Examples:
  pci9111 export --input 2 --from -10m --out furnace.csv
  pci9111 export --input 0-3 --from 14:05 --to 14:06 --out run.wav
  pci9111 export --tag TT-101 --from today --out zone1.csv
  pci9111 export --tag Card0.AI.01.Value --from yesterday --to today --out level.csv
  pci9111 export --capture last --out shock.csv`;

export function register(program: Command): void {
  withConfig(program.command("export"))
    .description("write history or a capture to CSV or WAV; works beside a running server")
    .option("--input <inputs>", "every sample of these: 2, 0-3,8, a tag, a signal's name, or all")
    .addOption(
      new Option(
        "--tag <tag>",
        "a tag or node that has history: TT-101, TT-101.Max, Card0.DO.03",
      ).conflicts(["input", "capture", "card"]),
    )
    .option("--capture <number>", "a stored capture, or last")
    .option("--list-captures", "show the stored captures")
    .option("--card <name>", "needed if there are several")
    .option("--from <time>", "the start (default: the oldest)")
    .option("--to <time>", "the end, which is left out (default: the newest)")
    .option("-o, --out <file>", "a .csv or .wav file, or - for CSV on standard output")
    .option("--decimal-comma", "CSV with 1,5 and semicolons, for spreadsheets set up that way")
    .addHelpText("after", EXAMPLES)
    .action(async (options: ExportOptions & ConfigOption) => {
      const { runExport } = await import("../export/export.js");
      await inDataFolder(options, (settings) => runExport(settings, options, terminal()));
    });
}

/** Progress rewrites one line on a terminal, and adds a line now and then to a log. */
function terminal(): ExportConsole {
  const { isTTY } = process.stderr;
  const clearLine = isTTY ? "\r\x1b[K" : "";
  let printedAt = performance.now();
  return {
    print: (line) => console.log(line),
    tell: (message) => console.error(clearLine + message),
    progress(part) {
      if (performance.now() - printedAt < (isTTY ? 250 : 5000)) return;
      printedAt = performance.now();
      process.stderr.write(
        `${clearLine}Exporting: ${Math.floor(100 * part)} %${isTTY ? "\r" : "\n"}`,
      );
    },
  };
}
