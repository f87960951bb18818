import { expect } from "@jest/globals";
import { symlinkSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand, spawnCommand } from "../support/server.js";

export const PASSWORD = "a password for the test";

/** A shell in `cwd`, with `pci9111` and the tests' Python on its PATH. */
export function terminalIn(cwd: string) {
  const bin = scratchFolder();
  symlinkSync(packageFile("dist/cli/main.js"), path.join(bin, "pci9111"));
  const PATH = [bin, process.env.PYTHON_BIN, process.env.PATH].filter(Boolean).join(":");
  const options = { command: "bash", cwd, env: { PATH } };
  return {
    /** Runs a line that must succeed, and returns its standard output. */
    async run(line: string): Promise<string> {
      const input = `${PASSWORD}\n`;
      const result = await runCommand(["-o", "pipefail", "-c", line], { ...options, input });
      expect(result.code === 0 ? line : `${line}\n${result.stderr}`).toBe(line);
      return result.stdout;
    },
    start: (line: string) => spawnCommand(["-c", `exec ${line}`], options),
  };
}

export const linesOf = (script: string) =>
  script.replaceAll("\\\n", "").split("\n").filter(Boolean);
