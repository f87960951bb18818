import fs from "node:fs";
import path from "node:path";
import { msFromTicks } from "../../server/common/time.js";
import { blockOf, ramp, SAMPLE, START, STEP, StoreRig, VOLTS } from "../history/store-rig.js";
import { scratchFolder } from "../support/scratch.js";

const BLOCK = 10_000;
/** Over 60 MB as CSV. */
export const LONG_COUNT = 1_100_000;
/** The time of a sample, in milliseconds. */
export const msOfSample = (index: number) => msFromTicks(START + BigInt(index) * STEP);

/** A server's folder whose input 0 holds a long ramp at 6,250 Hz, and then one block at another gain. */
export function folderWithLongRamp(): string {
  const rig = new StoreRig();
  for (let from = 0; from <= LONG_COUNT; from += BLOCK) {
    const gain = from < LONG_COUNT ? 1 : 2;
    rig.samples({ ...blockOf(from, ramp(from, BLOCK)), gain }, SAMPLE, { ...VOLTS, gain });
  }
  rig.close();
  const folder = scratchFolder();
  fs.cpSync(rig.dataDir, path.join(folder, "data"), { recursive: true });
  return folder;
}
