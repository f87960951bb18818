// The stores that the console's tests run on: `describe.each(STORES)("on $name", (store) => ...)`,
// and then `startConsoleOn(store, settings)`. Any settings will do; `AGED_SETTINGS` are those that
// the aged store was recorded with.
//
// The aged store holds six hours of Card0 from `at(0)`, 2024-10-26 22:00 UTC. Europe's summer time
// ends at minute 180. Its samples have expired, and its live values are thinned to one a minute.
//
//   Card0.AI.00        0 V, with one sample of 5 V at 30 min 25 s
//   Card0.AI.01 LT-1   50 %, and 2.5 m from minute 150. A sensor failure from minute 200 to 205.
//   Card0.AI.02 TT-101 100 °C plus 1 °C for each whole minute; its samples swing 1 °C either way
//   Card0.DO.01 XY-130 On from minute 10 to 20, 80 to 110 and 130 to 140
//   Card0.AO    FV-140 0 V, and 4 V from minute 120
//   Zone1              Twice TT-101
//   Used               A total of 6 l a minute, which anna resets at minute 120
//   A gap              In everything, from minute 90 to 100
//   Alarms of TT-101   At minute 70, acknowledged by anna at 72 with "Door was open", cleared at 75.
//                      Again from minute 220 to 225, never acknowledged.
//   Captures           120 of inputs 0 and 2; number n is at minute n + 100. Each has 100 scans at
//                      1 kHz, and input 0 steps from 0 to 5 V at the trigger, after 20 of them.
//   Batches            All by anna. 1 "Heat 11" from minute 0 to 60; 2 "Heat 12" from 60 to 240, with
//                      the note "Gears for order 4711"; 3 to 122, "Trial 3" and so on, a minute each.
import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";
import { writeAgedStore } from "../history/aged-store.js";
import { hostServer } from "../support/hosted-server.js";
import { scratchFolder } from "../support/scratch.js";
import { isShort } from "../support/tier.js";
import { startConsole } from "../web/rig.js";

export { AGED_SETTINGS, at, msAt } from "../history/aged-store.js";

export interface TestStore {
  readonly name: string;
  readonly isAged: boolean;
  /** Each call gives a folder of its own, named `data`. */
  dataDir(): Promise<string>;
}

const newDataDir = () => path.join(scratchFolder(), "data");

/** Of all the code that decides what the aged store holds. */
function hashOfSources(): string {
  const hash = createHash("sha256").update(readFileSync(packageFile("test/history/aged-store.ts")));
  for (const folder of ["history", "journal", "alarms"]) {
    const root = packageFile(`server/${folder}`);
    const names = readdirSync(root, { recursive: true, encoding: "utf8" });
    for (const name of names.filter((each) => each.endsWith(".ts")).sort())
      hash.update(readFileSync(path.join(root, name)));
  }
  return hash.digest("hex").slice(0, 16);
}

function cachedAgedStore(): string {
  const folder = packageFile(`.cache/aged-store/${hashOfSources()}`);
  if (existsSync(folder)) return folder;
  // Another worker may be making the same store, and must never read half of it.
  const draft = `${folder}.${process.pid}`;
  cpSync(writeAgedStore(), draft, { recursive: true });
  try {
    renameSync(draft, folder);
  } catch (error) {
    rmSync(draft, { recursive: true });
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

export const NEW_STORE: TestStore = {
  name: "a new store",
  isAged: false,
  dataDir: () => Promise.resolve(newDataDir()),
};

export const AGED_STORE: TestStore = {
  name: "an aged store",
  isAged: true,
  dataDir() {
    const dataDir = newDataDir();
    cpSync(cachedAgedStore(), dataDir, { recursive: true });
    return Promise.resolve(dataDir);
  },
};

export const STORES = isShort ? [AGED_STORE] : [NEW_STORE, AGED_STORE];

/** `startConsole` on a copy of the store. */
export async function startConsoleOn(
  store: TestStore,
  settings: Parameters<typeof startConsole>[0],
  start = hostServer,
) {
  const folder = path.dirname(await store.dataDir());
  return startConsole(settings, (all) => start(all, { folder }));
}
