import type { Command } from "commander";
import path from "node:path";
import { codeOf, messageOf, UserError } from "../common/errors.js";
import { accessProblem, isFileError } from "../common/file-access.js";
import { settingsFrom, withConfig, type ConfigOption } from "./options.js";

type BackupOptions = ConfigOption & { out: string };

export function register(program: Command): void {
  withConfig(program.command("backup"))
    .description("copy the data folder and the settings; works while the server runs")
    .requiredOption("-o, --out <folder>", "a new or empty folder, which can serve as a dataDir")
    .action(runBackup);
}

async function runBackup(options: BackupOptions): Promise<void> {
  const { dataDir } = await settingsFrom(options);
  const { backUp } = await import("../history/backup.js");
  const { filesOfSettings } = await import("../config/named-files.js");
  const files = options.config === undefined ? [] : filesOfSettings(options.config);
  let faults = 0;
  function warn(message: string): void {
    faults++;
    console.error(message);
  }
  try {
    const bytes = backUp(dataDir, path.resolve(options.out), warn, files);
    const settings = files.length > 0 ? " and the settings" : "";
    console.log(
      `Copied ${dataDir}${settings} to ${options.out}, with ${(bytes / 1e6).toFixed(1)} MB of history.`,
    );
    if (faults > 0) console.log(`Files that are missing or damaged: ${faults}.`);
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    throw new UserError(`No backup was made in ${options.out}. ${causeOf(error, dataDir)}`);
  }
}

function causeOf(error: unknown, dataDir: string): string {
  if (/^(ENOSPC|EDQUOT|SQLITE_FULL)$/.test(codeOf(error) ?? "")) {
    return "The destination disk is full. Free some space, or choose another folder.";
  }
  const { path: file = dataDir } = error as { path?: string };
  const isOfSource = isFileError(error) && file.startsWith(dataDir);
  const problem = isOfSource ? accessProblem(dataDir) : undefined;
  return `The cause: ${messageOf(error)}. ${problem ?? ""}`.trimEnd();
}
