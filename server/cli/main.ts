#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { codeOf, UserError } from "../common/errors.js";
import { VERSION } from "../common/package.js";
import * as backup from "./backup.js";
import * as calibrate from "./calibrate.js";
import * as cert from "./cert.js";
import * as check from "./check.js";
import * as exportCommand from "./export.js";
import * as init from "./init.js";
import * as probe from "./probe.js";
import * as selftest from "./selftest.js";
import * as serve from "./serve.js";
import * as tags from "./tags.js";
import * as user from "./user.js";

const USAGE_ERROR = 2;

const program = new Command("pci9111")
  .description("OPC UA server for the ADLINK PCI-9111DG/HR")
  .version(VERSION)
  .showHelpAfterError("Add --help to see the usage.")
  .exitOverride();
const setUp = [check, init, probe, user, cert];
const tools = [tags, exportCommand, backup, selftest, calibrate];
for (const command of [serve, ...setUp, ...tools]) command.register(program);

// A reader such as `head` may leave early. That is no failure, and must not stop a server.
process.stdout.on("error", (error) => {
  if (codeOf(error) !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : USAGE_ERROR;
  } else if (error instanceof UserError) {
    console.error(error.message);
    process.exitCode = error.exitCode;
  } else {
    throw error;
  }
}
