// Asks a server what it holds. The other half is probe.js.
import { existsSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** Start the server with `nodeArgs` and `env`; `heldBy(child)` then gives its memory and descriptors. */
export function probeIn(folder) {
  const file = path.join(folder, "held.json");
  return {
    nodeArgs: ["--expose-gc", "--import", new URL("probe.js", import.meta.url).href],
    env: { PROBE_FILE: file },
    async heldBy(child) {
      rmSync(file, { force: true });
      child.kill("SIGUSR2");
      while (!existsSync(file)) {
        if (child.exitCode !== null || child.signalCode) throw new Error("The server has exited");
        await sleep(20);
      }
      return JSON.parse(readFileSync(file, "utf8"));
    },
  };
}
