#!/usr/bin/env node
import { CommanderError } from "commander";
import { codeOf, UserError } from "../common/errors.js";
import { createProgram } from "./program.js";

const USAGE_ERROR = 2;

// A reader such as `head` may leave early. That is no failure, and must not stop a server.
process.stdout.on("error", (error) => {
  if (codeOf(error) !== "EPIPE") throw error;
});

try {
  await createProgram().parseAsync();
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
