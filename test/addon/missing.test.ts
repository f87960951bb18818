import { expect, test } from "@jest/globals";
import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { copyOfPackage } from "../support/package-copy.js";
import { runCommand, writeSettings } from "../support/server.js";

test("an addon that is missing or damaged ends `serve` with its remedy", async () => {
  const root = copyOfPackage();
  const command = path.join(root, "dist/cli/main.js");
  chmodSync(command, 0o755);

  async function expectRemedy() {
    const { code, stderr } = await runCommand(["serve", "--config", writeSettings({})], {
      command,
    });
    expect(stderr).toMatch(/^Cannot load the hardware layer \(.*pci9111\.node.*\)\./m);
    expect(stderr).toContain(`cd '${root}/' && rm -rf native/build && npm run install\n`);
    expect(stderr).not.toContain("    at ");
    expect(code).toBe(1);
  }
  await expectRemedy();

  const folder = path.join(root, "native/build/Release");
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, "pci9111.node"), "built for another machine");
  await expectRemedy();
});
