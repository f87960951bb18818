import { Command } from "commander";
import { VERSION } from "../common/package.js";
import * as backup from "./backup.js";
import * as calibrate from "./calibrate.js";
import * as cert from "./cert.js";
import * as check from "./check.js";
import * as exportCommand from "./export.js";
import * as init from "./init.js";
import * as probe from "./probe.js";
import * as reload from "./reload.js";
import * as selftest from "./selftest.js";
import * as serve from "./serve.js";
import * as support from "./support.js";
import * as tags from "./tags.js";
import * as user from "./user.js";

/** The `pci9111` command with all its subcommands. Each loads what it needs only when it runs. */
export function createProgram(): Command {
  const program = new Command("pci9111")
    .description("OPC UA server for the ADLINK PCI-9111DG/HR")
    .version(VERSION)
    .showHelpAfterError("Add --help to see the usage.")
    .allowExcessArguments()
    .hook("preAction", (_, command) => refuseStrayWord(command))
    .exitOverride();
  const setUp = [check, init, probe, user, cert];
  const tools = [tags, exportCommand, backup, selftest, calibrate, support];
  for (const command of [serve, reload, ...setUp, ...tools]) command.register(program);
  return program;
}

/** Commander's own message only counts the words. */
function refuseStrayWord(command: Command): void {
  const word = command.args[command.registeredArguments.length];
  if (word === undefined) return;
  const remedy = /\.ya?ml$/i.test(word)
    ? "Put --config before the settings file."
    : "Put quotes around a value that has spaces. For several values, repeat the option.";
  command.error(`error: unexpected ${JSON.stringify(word)}. ${remedy}`);
}
