import { expect, test } from "@jest/globals";
import { chmodSync, cpSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";
import { copyOfPackage } from "../support/package-copy.js";
import { runCommand, writeSettings } from "../support/server.js";

const remedyFor = (root: string) =>
  `cd '${root}/' && rm -rf native/build && npm run install && npm rebuild better-sqlite3\n`;

test("an addon that is missing or damaged ends `serve` with its remedy", async () => {
  const root = copyOfPackage();
  const command = path.join(root, "dist/cli/main.js");
  chmodSync(command, 0o755);

  async function expectRemedy() {
    const { code, stderr } = await runCommand(["serve", "--config", writeSettings({})], {
      command,
    });
    expect(stderr).toMatch(/^Cannot load the hardware layer \(.*pci9111\.node.*\)\./m);
    expect(stderr).toContain(remedyFor(root));
    expect(stderr).not.toContain("    at ");
    expect(code).toBe(1);
  }
  await expectRemedy();

  const folder = path.join(root, "native/build/Release");
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, "pci9111.node"), "built for another machine");
  await expectRemedy();
});

test("SQLite's binding, missing or made for another Node, ends `serve` with the same remedy", async () => {
  const root = copyOfPackage();
  const command = path.join(root, "dist/cli/main.js");
  chmodSync(command, 0o755);
  // Node finds this copy, which has no binding, before the real one.
  const sqlite = path.join(root, "dist/node_modules/better-sqlite3");
  for (const part of ["package.json", "lib"]) {
    const from = packageFile(`node_modules/better-sqlite3/${part}`);
    cpSync(from, path.join(sqlite, part), { recursive: true });
  }

  async function expectRemedy() {
    const args = ["serve", "--config", writeSettings({})];
    const { code, stderr } = await runCommand(args, { command });
    expect(stderr).toMatch(/^Cannot load SQLite \(.*\)\. .*\n$/);
    expect([code, stderr]).toEqual([1, expect.stringContaining(remedyFor(root))]);
  }
  await expectRemedy();

  mkdirSync(path.join(sqlite, "build"));
  writeFileSync(path.join(sqlite, "build/better_sqlite3.node"), "built for another Node");
  await expectRemedy();
});
