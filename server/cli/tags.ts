import type { Command } from "commander";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { Owner } from "../common/owner.js";
import type { Settings } from "../config/schema/settings.js";
import type { Tag } from "../opcua/tag-list.js";
import { settingsFrom, withConfig, type ConfigOption } from "./options.js";

const COLUMNS: Record<keyof Tag, string> = {
  nodeId: "NodeId",
  name: "Name",
  type: "Type",
  unit: "Unit",
  low: "Low",
  high: "High",
  access: "Access",
  role: "WriteRole",
  history: "History",
  description: "Description",
};

export function register(program: Command): void {
  withConfig(program.command("tags"))
    .description("print the tag list as CSV, for import into an HMI")
    .action(async (options: ConfigOption) => {
      process.stdout.write(await csvOf(await tagsOf(await settingsFrom(options))));
    });
}

/** Builds the core on an empty data folder and opens no card, so it is safe beside a server. */
async function tagsOf(settings: Settings): Promise<Tag[]> {
  const { openHistory } = await import("../history/open.js");
  const { Core } = await import("../app/core.js");
  const { Faces } = await import("../app/faces.js");
  const { listTags } = await import("../opcua/tag-list.js");
  const { startLogging } = await import("../app/logging.js");
  const { log } = startLogging("error");
  const dataDir = mkdtempSync(path.join(tmpdir(), "pci9111-tags-"));
  const history = await openHistory({ dataDir, settings: settings.history, log });
  try {
    const core = new Core({ ...settings, dataDir }, history, log);
    // The faces bring alarms and points of their own.
    new Faces(settings, core, log);
    return await listTags(core, new Owner(log));
  } finally {
    await history.close();
    rmSync(dataDir, { recursive: true, force: true });
  }
}

async function csvOf(tags: Tag[]): Promise<string> {
  const { spreadsheetCsv } = await import("../history/export/spreadsheet.js");
  return spreadsheetCsv(tags, {
    header: true,
    columns: COLUMNS,
    // Every NodeId has a semicolon, which is the separator in many locales.
    quoted_string: true,
    cast: { boolean: (value) => (value ? "yes" : "no") },
  });
}
