// Reads the settings and compares them with the current ones, in a thread that ends afterwards.
import { statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { parentPort, workerData } from "node:worker_threads";
import { UserError } from "../../common/errors.js";
import { compareSettings, storable } from "../../config/compare/compare.js";
import { ioListWarnings } from "../../config/io-list/reading.js";
import { loadSettings } from "../../config/load.js";
import type { Reading, ReadingTask } from "./reader.js";

/** A half-written file may be valid, so changes count only if they are the same after this time. */
const SETTLE_MS = 100;
const STILL_CHANGING =
  "The settings changed while they were being read. Reload once they are saved.";

async function read({ file, inForce }: ReadingTask): Promise<Reading> {
  if (file !== undefined && isPipeOrDevice(file)) {
    return { problems: [`${file} is a pipe or a device, so it cannot be read again.`] };
  }
  try {
    const settings = loadSettings(file);
    const changes = compareSettings(inForce, settings);
    if (changes.length > 0) {
      await setTimeout(SETTLE_MS);
      if (!isDeepStrictEqual(loadSettings(file), settings)) return { problems: [STILL_CHANGING] };
    }
    return { settings, stored: storable(settings), changes, warnings: ioListWarnings(settings) };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { problems: error.message.split("\n") };
  }
}

function isPipeOrDevice(file: string): boolean {
  try {
    const status = statSync(file);
    return !status.isFile() && !status.isDirectory();
  } catch {
    // The loader will report what is wrong with the file.
    return false;
  }
}

parentPort?.postMessage(await read(workerData as ReadingTask));
