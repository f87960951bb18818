import { afterEach, jest } from "@jest/globals";
import fs from "node:fs/promises";
import path from "node:path";

type Fault = "full" | "readOnly" | "hung" | undefined;

/**
 * Puts faults into `node:fs/promises` for the modules that the test file imports afterwards, with
 * `await import`. `changes` lists each change of a name and each sync of a folder, in order.
 */
export function faultyDisk() {
  let fault: Fault;
  let release = () => {};
  let hang = Promise.resolve();
  const changes: string[] = [];

  async function enter(needsSpace: boolean): Promise<void> {
    await hang;
    const code = fault === "readOnly" ? "EROFS" : fault === "full" && needsSpace && "ENOSPC";
    if (code) throw Object.assign(new Error(code), { code });
  }
  const noted =
    (name: "rename" | "unlink" | "mkdir") =>
    async (...args: [string, never]) => {
      await enter(false);
      const result = await fs[name](...args);
      const target = name === "rename" ? args[1] : args[0];
      if (name !== "mkdir") changes.push(`${name} ${path.basename(target)}`);
      return result;
    };
  jest.unstable_mockModule("node:fs/promises", () => ({
    ...fs,
    rename: noted("rename"),
    unlink: noted("unlink"),
    mkdir: noted("mkdir"),
    async writeFile(...args: Parameters<typeof fs.writeFile>) {
      await enter(true);
      await fs.writeFile(...args);
    },
    async open(folder: string) {
      const handle = await fs.open(folder);
      const sync = () => handle.sync().then(() => changes.push(`sync ${path.basename(folder)}`));
      return { sync, close: () => handle.close() };
    },
  }));

  function set(next: Fault): void {
    fault = next;
    release();
    if (fault === "hung") hang = new Promise((resolve) => (release = resolve));
  }
  afterEach(() => set(undefined));
  return { set, changes };
}
