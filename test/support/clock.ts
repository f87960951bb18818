import type { ChildProcess } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import path from "node:path";
import { waitFor } from "./wait.js";

/** Start the server with `nodeArgs` and `env`; `step` then moves its clock, and no other. */
export function clockIn(folder: string) {
  const file = path.join(folder, "clock-step.txt");
  return {
    nodeArgs: ["--import", new URL("shifted-clock.js", import.meta.url).href],
    env: { CLOCK_FILE: file },
    async step(child: ChildProcess, milliseconds: number) {
      writeFileSync(file, String(milliseconds));
      child.kill("SIGUSR2");
      await waitFor("the clock to step", () => !existsSync(file));
    },
  };
}
