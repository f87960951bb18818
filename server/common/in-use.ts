// Windows refuses to rename or delete a file that another program has open. A virus scanner or an
// indexer lets go within moments, so such a change is tried again, for about a second in all.
import { setTimeout as sleep } from "node:timers/promises";
import { platform } from "../platform/platform.js";

const PAUSES_MS = [10, 20, 40, 80, 160, 320, 500];

export async function retryIfInUse<Result>(change: () => Promise<Result>): Promise<Result> {
  for (const pauseMs of PAUSES_MS) {
    try {
      return await change();
    } catch (error) {
      if (!platform.files.isInUse(error)) throw error;
    }
    await sleep(pauseMs);
  }
  return change();
}

/** It blocks, so use it only in commands, in the history thread, or before the cards open. */
export function retryIfInUseSync<Result>(change: () => Result): Result {
  for (const pauseMs of PAUSES_MS) {
    try {
      return change();
    } catch (error) {
      if (!platform.files.isInUse(error)) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMs);
  }
  return change();
}
