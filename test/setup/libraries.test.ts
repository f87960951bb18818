import { expect, test } from "@jest/globals";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";
import { copyOfPackage } from "../support/package-copy.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand, startServer, writeSettings } from "../support/server.js";

const REPORT = ["--import", new URL("report-compiled.js", import.meta.url).href];

test("a start compiles none of the libraries", async () => {
  const server = await startServer({ web: { port: 0 } }, { nodeArgs: REPORT });
  await server.stop();
  expect(server.output.stderr).toContain("node-opcua.cjs: precompiled");
  expect(server.output.stderr).not.toContain("compiled now");
});

test("a set-up that cannot save compiled code says why, and goes on", async () => {
  const root = copyOfPackage("config", "server/setup", "nodesets");
  const compiled = path.join(root, "dist/libraries/compiled");
  rmSync(compiled, { recursive: true });
  writeFileSync(compiled, "");
  const script = path.join(root, "step.js");
  writeFileSync(
    script,
    'await (await import("./server/setup/precompile.js")).precompileLibraries();',
  );
  expect(await runCommand([script], { command: process.execPath })).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/^.*starts will be slower.*EEXIST.*compiled'\n$/),
  });
});

test("compiled code that is damaged, or made from other code or flags, is passed over", async () => {
  const root = copyOfPackage("config");
  const check = (...flags: string[]) =>
    runCommand([...flags, ...REPORT, path.join(root, "dist/cli/main.js"), "check"], {
      command: process.execPath,
    });
  const passedOver = { code: 0, stderr: expect.stringContaining("zod.cjs: compiled now") };
  expect(await check("--no-opt")).toMatchObject(passedOver);

  const yaml = path.join(root, "dist/libraries/code/yaml.cjs");
  writeFileSync(yaml, readFileSync(yaml, "utf8").replace("Missing closing", "MISSING CLOSING"));
  expect((await check()).stderr).toContain("yaml.cjs: compiled now");

  const compiled = path.join(root, "dist/libraries/compiled");
  for (const file of readdirSync(compiled).map((name) => path.join(compiled, name))) {
    const bytes = readFileSync(file);
    writeFileSync(file, bytes.fill(0x55, bytes.length >> 1));
  }
  expect(await check()).toMatchObject(passedOver);
});

test("a stack trace names our files", async () => {
  const fault = path.join(scratchFolder(), "fault.cjs");
  writeFileSync(fault, 'require("node:net").Server.prototype.once = () => null.planted;');
  const args = ["serve", "--config", writeSettings({})];
  const { code, stderr } = await runCommand(args, { nodeArgs: ["--require", fault] });
  expect(stderr).toMatch(/planted[^]*dist\/common\/listening\.js:\d+[^]*dist\/app\/server\.js:\d+/);
  expect(code).toBe(1);
});

test("the notices hold each bundled library's licence", () => {
  const notices = readFileSync(packageFile("dist/libraries/NOTICES.txt"), "utf8");
  for (const name of [
    "node-opcua-server",
    "node-opcua-crypto",
    "zod",
    "fastify",
    "winston",
    "yaml",
  ]) {
    const folder = packageFile(`node_modules/${name}`);
    const { version } = JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8"));
    const licence = readFileSync(path.join(folder, "LICENSE"), "utf8");
    expect([name, notices.includes(`${name} ${version}, `), notices.includes(licence)]).toEqual([
      name,
      true,
      true,
    ]);
  }
});
