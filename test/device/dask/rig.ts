import { randomUUID } from "node:crypto";
import { installStandIn, type StandInOptions } from "../../support/dask.js";
import { scratchFolder } from "../../support/scratch.js";
import { simulatedCard } from "../../support/server.js";

/** A stand-in of its own, with a lock that no other test shares. */
export function daskRig(options: StandInOptions = {}) {
  const standIn = installStandIn(scratchFolder(), options);
  const env = { PCI9111_LOCK_SUFFIX: `-${randomUUID()}` };
  return {
    standIn,
    /** For each process that opens its cards. */
    env,
    /** As `simulatedCard`, but through the stand-in. */
    card: (changes: object = {}) =>
      simulatedCard({ backend: "dask", library: standIn.library, ...changes }),
    /** Gives the lock to cards that this process opens, within Jest's sandbox or outside it. */
    async useLockHere(): Promise<void> {
      Object.assign(process.env, env);
      Object.assign((await importOutside("node:process")).env, env);
    },
  };
}

export type DaskRig = ReturnType<typeof daskRig>;
