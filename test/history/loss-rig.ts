// A store with several files in each tier, and the rule that a store must keep when it loses some.
import fs from "node:fs";
import path from "node:path";
import type { Reading } from "../../server/common/reading.js";
import { blockOf, DATA_LOST, ramp, SAMPLE, StoreRig } from "./store-rig.js";

export const LINE = "Card0.DO.03";
export const LEVEL = "Card0.AI.00.Value";
const SERIES = [SAMPLE, LINE, LEVEL];
const HOUR_MS = 3_600_000;

export type Contents = ReadonlyMap<string, Reading<number>[]>;

/** Closed. Every file holds an hour or more, and live values are thinned after four. */
export function storeOfManyFiles(hours = 12): StoreRig {
  const rig = new StoreRig({ keepSamples: "32h", keepValues: "32h", thinAfter: "4h" });
  for (let step = 0; step < 4 * hours; step++) {
    rig.samples(blockOf(0, ramp(step, 50), rig.now));
    rig.value(LINE, { value: step % 2 });
    for (let part = 0; part < 20; part++) {
      rig.value(LEVEL, { value: step + part }, "mean");
      rig.pass(HOUR_MS / 80);
    }
    rig.commit();
    if (step !== 17) continue;
    rig.close();
    rig.open();
  }
  rig.close();
  return rig;
}

/** Oldest first. */
export function filesOf(rig: StoreRig, tier: string): string[] {
  return fs
    .readdirSync(rig.folder)
    .filter((name) => name.startsWith(tier) && name.endsWith(".db"))
    .sort();
}

/** Keeps that part of the file, or with `deleted` nothing. */
export function cut(rig: StoreRig, name: string, kept: number | "deleted"): void {
  const file = path.join(rig.folder, name);
  if (kept === "deleted") fs.rmSync(file);
  else fs.truncateSync(file, Math.floor(fs.statSync(file).size * kept));
}

/** Opens the store without applying retention, and closes it again. */
export function contentsOf(rig: StoreRig): Contents {
  rig.open();
  const contents = new Map(SERIES.map((series) => [series, rig.read(series)]));
  rig.notices.push(...rig.store.report().notices.map(({ message }) => message));
  rig.crash();
  return contents;
}

/** Each value that is not in `whole`, or that is followed neither by the next nor by a gap in time. */
export function unmarkedLosses(left: Contents, whole: Contents): object[] {
  return SERIES.flatMap((series) => {
    const truth = whole.get(series)!;
    const places = new Map(truth.map(({ time }, at) => [time, at]));
    return left.get(series)!.flatMap((entry, at, entries) => {
      if (entry.quality === DATA_LOST) return [];
      const place = places.get(entry.time) ?? -1;
      const [next, trueNext] = [entries[at + 1], truth[place + 1]];
      const isEnded = next?.quality === DATA_LOST && next.time <= trueNext?.time;
      const isRight =
        truth[place]?.value === entry.value && (isEnded || next?.time === trueNext.time);
      return isRight ? [] : [{ series, entry, next, trueNext }];
    });
  });
}
