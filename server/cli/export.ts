import { Option, type Command } from "commander";
import { existsSync, realpathSync } from "node:fs";
import { UserError } from "../common/errors.js";
import type { ExportConsole, ExportOptions } from "../export/export.js";
import { inDataFolder, withConfig, type ConfigOption } from "./options.js";

const EXAMPLES = `
Times: now, -10m, -1h30m, today, "yesterday 14:05", 14:05, "2025-06-01 14:05:30.5" (all local),
or ISO 8601 with a zone.

Examples:
  pci9111 export --input 2 --from -10m --out furnace.csv
  pci9111 export --input 0-3 --from 14:05 --to 14:06 --out run.wav
  pci9111 export --tag TT-101 --from today --out zone1.csv
  pci9111 export --tag TT-101 --tag XY-130 --every 1min --batch last --out heat.parquet
  pci9111 export --tag Card0.AI.01.Value --from yesterday --to today --out level.csv
  pci9111 export --capture last --out shock.csv
  pci9111 export --events --kind alarm --from -7d --local-time --out alarms.csv`;

const SIGNAL_OPTIONS = ["input", "tag", "capture", "card", "every"];

export function register(program: Command): void {
  const command = withConfig(program.command("export"));
  for (const option of flags()) command.addOption(option);
  command
    .description("write history, captures or events to a file; works while the server runs")
    .addHelpText("after", EXAMPLES)
    .action(async (options: ExportOptions & ConfigOption) => {
      const { runExport } = await import("../export/export.js");
      await inDataFolder(options, async (settings) => {
        await protectSettings(options);
        await runExport(settings, options, terminal());
      });
    });
}

/** An I/O list is a CSV file too, and often lies beside the exports. */
async function protectSettings({ config, out }: ExportOptions & ConfigOption): Promise<void> {
  const { isFile } = await import("../export/file-output.js");
  if (config === undefined || out === undefined || !isFile(out)) return;
  const { filesOfSettings } = await import("../config/named-files.js");
  const target = realpathSync.native(out);
  const isTarget = (file: string) => existsSync(file) && realpathSync.native(file) === target;
  if (!filesOfSettings(config).some(isTarget)) return;
  throw new UserError(`--out: ${out} is part of the settings in ${config}. Give another name.`, 2);
}

function flags(): Option[] {
  return [
    repeated(
      "--input <inputs>",
      "every sample of these inputs: 2, 0-3,8, a tag, a signal's name, or all",
    ),
    repeated(
      "--tag <tag>",
      "a tag or node that has history: TT-101, TT-101.Max, Card0.DO.03",
    ).conflicts("capture"),
    single("--every <duration>", "a row for each interval, such as 10s or 1min").conflicts(
      "capture",
    ),
    single(
      "--aggregate <name>",
      "with --every: the value for each interval (default: TimeAverage2, or a line's state)",
    ),
    repeated("--capture <number>", "stored captures: 7, 3-7, last or all"),
    new Option("--events", "alarms, batches, audit records and the server's events").conflicts(
      SIGNAL_OPTIONS,
    ),
    repeated("--search <words>", "with --events: only those that have all these words"),
    repeated("--kind <kinds>", "with --events: only alarm, batch, audit or system"),
    new Option("--list-captures", "show the stored captures"),
    new Option("--list-batches", "show the batches").conflicts([
      ...SIGNAL_OPTIONS,
      "events",
      "listCaptures",
      "out",
    ]),
    single("--card <name>", "the card; needed if there are several"),
    single("--from <time>", "the start (default: the oldest)"),
    single("--to <time>", "the end, exclusive (default: the newest)"),
    single("--batch <name>", "the time range of a batch: its name, its number or last").conflicts([
      "from",
      "to",
    ]),
    single("-o, --out <file>", "a .csv, .parquet or .wav file, or - for CSV on standard output"),
    new Option("--local-time", "local times with their offsets, instead of UTC"),
    new Option("--decimal-comma", "CSV with 1,5 and semicolons, for spreadsheets set up that way"),
  ];
}

function repeated(flag: string, description: string): Option {
  const collect = (value: string, earlier: string[] = []) => [...earlier, value];
  return new Option(flag, `${description}; can be repeated`).argParser(collect);
}

/** The last value is used, so that a script can override its own default. A notice is printed. */
function single(flag: string, description: string): Option {
  return new Option(flag, description).argParser((value: string, earlier: string | undefined) => {
    if (earlier !== undefined && earlier !== value) {
      const name = /--[\w-]+/.exec(flag)?.[0] ?? flag;
      console.error(`${name} takes one value, so "${value}" replaces "${earlier}".`);
    }
    return value;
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
