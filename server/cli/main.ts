#!/usr/bin/env node
import { CommanderError } from "commander";
import { isBrokenPipe, UserError } from "../common/errors.js";
import { BrokenInstallation } from "../platform/errors.js";
import { createProgram } from "./program.js";

const USAGE_ERROR = 2;

// A reader such as `head` may close the pipe early. That must not stop a server.
process.stdout.on("error", (error) => {
  if (!isBrokenPipe(error)) throw error;
});

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : USAGE_ERROR;
  } else if (error instanceof UserError) {
    console.error(error.message);
    process.exitCode = error.exitCode;
  } else if (error instanceof BrokenInstallation) {
    console.error(error.message);
    process.exitCode = 1;
  } else {
    throw error;
  }
}
