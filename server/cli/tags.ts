import { Option, type Command } from "commander";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { UserError } from "../common/errors.js";
import { Owner } from "../common/owner.js";
import type { Settings } from "../config/schema/settings.js";
import type { Tag } from "../opcua/tag-list.js";
import { settingsFrom, withConfig, type ConfigOption } from "./options.js";
import type { TagWriter, Target } from "./tag-formats/format.js";

const FORMATS = {
  csv: () => import("./tag-formats/csv.js"),
  intouch: () => import("./tag-formats/intouch.js"),
  ignition: () => import("./tag-formats/ignition.js"),
  telegraf: () => import("./tag-formats/telegraf.js"),
} satisfies Record<string, () => Promise<{ write: TagWriter }>>;

interface TagsOptions extends ConfigOption, Target {
  format: keyof typeof FORMATS;
  named?: boolean;
  alarms?: boolean;
}

export function register(program: Command): void {
  withConfig(program.command("tags"))
    .description("print the tag list as CSV, or as an import file for an HMI or Telegraf")
    .option("--named", "only the plant's own tags, such as TT-101")
    .option(
      "--alarms",
      "the plant's own tags with the variables below them: alarms, Reset and others",
    )
    .addOption(
      new Option("--format <name>", "the file format; all but csv list only the plant's own tags")
        .choices(Object.keys(FORMATS))
        .default("csv"),
    )
    .option("--connection <name>", "InTouch's access name, or Ignition's OPC connection", "PCI9111")
    .option("--item-prefix <text>", "the text before the tag in an InTouch item name", "s=")
    .action(async (options: TagsOptions) => {
      const tags = chosen(await tagsOf(await settingsFrom(options)), options);
      const { write }: { write: TagWriter } = await FORMATS[options.format]();
      process.stdout.write(write(tags, options, (note) => process.stderr.write(`${note}\n`)));
    });
}

function chosen(tags: Tag[], { format, named, alarms }: TagsOptions): Tag[] {
  if (format === "csv" && !named && !alarms) return tags;
  const own = tags.filter(({ path, plantTag }) => (alarms ? plantTag : path === plantTag));
  const order = [...new Set(own.map(({ plantTag }) => plantTag))];
  const rank = ({ path, plantTag }: Tag) => 2 * order.indexOf(plantTag) + Number(path !== plantTag);
  if (own.length > 0) return own.sort((a, b) => rank(a) - rank(b));
  throw new UserError(
    "No signal in the settings has a tag. Give one to each signal to be listed, such as tag: TT-101.",
    2,
  );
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
    rmSync(dataDir, { recursive: true, force: true, maxRetries: 5 });
  }
}
