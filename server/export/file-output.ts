import fs from "node:fs";
import { codeOf, isBrokenPipe, messageOf, UserError } from "../common/errors.js";
import { retryIfInUseSync } from "../common/in-use.js";
import { platform } from "../platform/platform.js";
import type { Sink } from "./output.js";

const STANDARD_OUTPUT = 1;
const pause = new Int32Array(new SharedArrayBuffer(4));

/**
 * Calls `produce` to write a file, which gets its name only once it is complete. `-` is standard
 * output. Returns undefined if that is a pipe whose reader closed it early, as `head` does.
 */
export async function writeFile<Result>(
  file: string,
  produce: (sink: Sink) => Result | Promise<Result>,
): Promise<Result | undefined> {
  let partial: string | undefined;
  let descriptor = STANDARD_OUTPUT;
  try {
    if (file !== "-") {
      // Better now than after a long export.
      if (platform.files.isLocked(file, "write")) throw inUse(file);
      // A device, a pipe or a link is written directly, since a rename would replace it.
      const isSpecial = fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() === false;
      descriptor = fs.openSync(isSpecial ? file : `${file}.partial`, "w");
      partial = isSpecial ? undefined : `${file}.partial`;
    }
    const result = await produce({
      append: (bytes) => writeAll(descriptor, bytes),
      overwriteStart: (bytes) => fs.writeSync(descriptor, bytes, 0, bytes.length, 0),
    });
    if (partial) putInPlace(partial, file);
    return result;
  } catch (error) {
    if (partial) fs.rmSync(partial, { force: true });
    if (isBrokenPipe(error)) return undefined;
    if (!/^(E[A-Z]+|UNKNOWN)$/.test(codeOf(error) ?? "")) throw error;
    throw new UserError(`Cannot write ${file} (${messageOf(error).replace(/, \w+( '.*)?$/, "")}).`);
  } finally {
    if (descriptor !== STANDARD_OUTPUT) fs.closeSync(descriptor);
  }
}

/** False for a device or a pipe. `writeFile` reports a path that cannot be reached. */
export function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}

function putInPlace(partial: string, file: string): void {
  try {
    retryIfInUseSync(() => fs.renameSync(partial, file));
  } catch (error) {
    throw platform.files.isInUse(error) ? inUse(file) : error;
  }
}

function inUse(file: string): UserError {
  return new UserError(
    `Cannot replace ${file}: it is open in another program, such as Excel, or it is read-only. Close it there, or give another name with --out.`,
  );
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(descriptor, bytes, written);
    } catch (error) {
      // Node makes a pipe on standard output non-blocking.
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(pause, 0, 0, 2);
    }
  }
}
