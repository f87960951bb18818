// A copy of the stand-in for ADLINK's library, for one test. Each of its cards wears the test plug:
// input 0 carries the `counter` signal, the D/A drives input 1, the other inputs are grounded,
// DO drives DI and EDO drives EDI.
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { builtLibrary, libraryName, type Target } from "../dask/stand-in/build.js";
import { filesFolder, StandIn, type Pins } from "../dask/stand-in/remote.js";

export type { Pins, StandIn };

export interface StandInOptions {
  target?: Target;
  /** In the order of their indexes. */
  cards?: { model: "HR" | "DG"; clockErrorPpm?: number }[];
  reservedKibibytes?: number;
  driver?: boolean;
  /** Whether opening a card zeroes its DO and D/A, which is unconfirmed of a real one. */
  resetClearsOutputs?: boolean;
}

/** The outputs are undefined at power-on, so the simulator gives them odd values. */
export const POWER_ON: Pins = { analogCode: 0x2b7, digital: 0xa5c3, edo: 0, edoMode: 1 };

/** `folder` must be one from which this process has not loaded a stand-in before. */
export function installStandIn(folder: string, options: StandInOptions = {}): StandIn {
  const { target = "linux", cards = [{ model: "HR" }], reservedKibibytes = 4096 } = options;
  const { driver = true, resetClearsOutputs = false } = options;
  const library = path.resolve(folder, libraryName(target));
  const write = (name: string, ...rows: (string | number)[][]) => {
    const text = rows.map((row) => `${row.join(" ")}\n`).join("");
    writeFileSync(path.join(filesFolder(library), name), text);
  };

  mkdirSync(filesFolder(library), { recursive: true });
  copyFileSync(builtLibrary(target), library);
  write(
    "setup",
    [Number(driver), reservedKibibytes, Number(resetClearsOutputs)],
    ...cards.map(({ model, clockErrorPpm = 0 }) => [model, clockErrorPpm]),
  );
  write("commands");
  const { analogCode, digital, edo, edoMode } = POWER_ON;
  for (const index of cards.keys())
    write(`states-${index}`, [analogCode, digital, edo, edoMode, 0]);
  return new StandIn(library);
}
