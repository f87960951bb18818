import { beforeAll, expect, test } from "@jest/globals";
import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { parse } from "yaml";
import { packageFile, VERSION } from "../../server/common/package.js";
import { blocksOf, pages } from "../docs/pages.js";
import { connect } from "../support/client.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand, spawnCommand, writeSettings, type RunOptions } from "../support/server.js";
import { longTest } from "../support/tier.js";
import { waitFor } from "../support/wait.js";

const INSTALL_MS = 900_000;
const root = packageFile("");
let tarball: string;

async function run(command: string, args: string[], cwd: string, env: object = {}) {
  const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 1e8 };
  return (await promisify(execFile)(command, args, options)).stdout.trim();
}

function environmentFor(major: number) {
  const bin = process.env[`NODE_${major}`]!;
  const folders = [...(major === 24 ? [process.env.NPM_12] : []), bin, process.env.PATH];
  return { PATH: folders.join(":"), npm_config_nodedir: path.dirname(bin) };
}

function snapshotOf(folder: string) {
  const files = readdirSync(folder, { recursive: true }) as string[];
  return files.map((file) => `${file} ${statSync(path.join(folder, file)).mtimeMs}`);
}

/** Serves the package's own default settings from an empty folder, but on free ports. */
async function expectMainJob(installed: string, options: RunOptions) {
  const before = snapshotOf(installed);
  const cwd = scratchFolder();
  expect(await runCommand(["check"], { ...options, cwd })).toMatchObject({ code: 0 });
  const defaults = parse(readFileSync(path.join(installed, "config/simulator.yaml"), "utf8"));
  const file = writeSettings({ ...defaults, server: {}, web: { ...defaults.web, port: 0 } }, cwd);
  const { child, output, exited } = spawnCommand(["serve", "--config", file], { ...options, cwd });
  const [, url, consoleUrl] = await waitFor("the addresses", () => {
    if (child.exitCode !== null) throw new Error(output.stderr);
    return /(opc\.tcp:\S+)\s[^]*(http:\S+)\s/.exec(output.stdout);
  });
  const client = await connect(url);
  await client.until("Card0.Acquisition.SamplesAcquired", ({ value }) => value.value > 100_000);
  const samples = await client.history("Card0.AI.00.Sample");
  const codes = samples.slice(0, 6000).map(({ value }) => Math.round((value.value * 32768) / 10));
  expect(codes).toEqual([...Array(6000).keys()]);
  expect(await client.write("Card0.DO.00", true)).toBe("Good");
  const page = await (await fetch(consoleUrl)).text();
  const [, script] = /<script[^>]* src="([^"]+)"/.exec(page)!;
  expect((await fetch(new URL(script, consoleUrl))).status).toBe(200);
  await client.close();
  child.kill();
  expect(await exited).toBe(0);
  expect(readdirSync(cwd)).toEqual(["data", "settings.yaml"]);
  expect(snapshotOf(installed)).toEqual(before);
}

/** The project's files as a new user gets them, with nothing installed or built. */
async function freshCopy() {
  const folder = scratchFolder();
  const files = await run("git", ["ls-files", "-z", "-co", "--exclude-standard"], root);
  for (const file of files.split("\0").filter((each) => each && existsSync(path.join(root, each))))
    cpSync(path.join(root, file), path.join(folder, file));
  return folder;
}

beforeAll(async () => {
  const folder = await freshCopy();
  await run("npm", ["pack"], folder);
  tarball = path.join(folder, `pci9111-opcua-${VERSION}.tgz`);
}, INSTALL_MS);

test("the tarball holds no tests, TypeScript or compiled objects", async () => {
  const files = (await run("tar", ["-tzf", tarball], root)).split("\n");
  expect(files).toContain("package/nodesets/Pci9111.NodeSet2.xml");
  expect(files).toContain("package/dist/libraries/NOTICES.txt");
  expect(files.filter((file) => /^package\/(test|data|\.)|\.ts$|\/build\//.test(file))).toEqual([]);
});

/** Follows the manual. The tarball that its first command makes is made only once, for all tests. */
async function install(from: string, folder: string, env: object) {
  const { text } = pages.find(({ name }) => name === "docs/first-steps.md")!;
  const [pack, ...rest] = blocksOf(text, "console")[0].trim().split("\n");
  expect(pack).toBe("npm pack");
  if (from === "the project's folder")
    return run("npm", ["install", "--global", "."], await freshCopy(), env);
  if (from === "the tarball") cpSync(tarball, path.join(folder, path.basename(tarball)));
  else await run("npm", ["pack", "--allow-git=all", `git+file://${root}`], folder, env);
  const script = [`PATH=${folder}/bin:$PATH`, ...rest].join("\n");
  return run("bash", ["-ec", script], folder, env);
}

async function installAndRun(from: string, major: number) {
  const [folder, env] = [scratchFolder(), environmentFor(major)];
  await install(from, folder, { ...env, npm_config_prefix: folder });
  const command = path.join(folder, "bin/pci9111");
  expect(await run("node", ["--version"], folder, env)).toMatch(`v${major}.`);
  expect(await run(command, ["--version"], folder, env)).toBe(VERSION);
  await expectMainJob(path.join(folder, "lib/node_modules/pci9111-opcua"), { command, env });
}

const INSTALLED = "installed from %s on Node %d, it runs the main job and leaves its package alone";
test.each([["the tarball", 24]])(INSTALLED, installAndRun, INSTALL_MS);
longTest.each([
  ["the tarball", 20],
  ["a git URL", 20],
  ["a git URL", 24],
  ["the project's folder", 20],
])(INSTALLED, installAndRun, INSTALL_MS);

longTest(
  "the archive runs where there is no Node and no compiler",
  async () => {
    const folder = scratchFolder();
    const archive = await run("node", [packageFile("server/setup/bundle.js"), folder], root);
    await run("tar", ["-xzf", archive], folder);
    const tools = path.join(folder, "tools");
    mkdirSync(tools);
    for (const tool of ["dirname", "readlink"])
      symlinkSync(`/usr/bin/${tool}`, path.join(tools, tool));
    const installed = path.join(folder, "pci9111-opcua");
    await expectMainJob(installed, {
      command: path.join(installed, "pci9111"),
      env: { PATH: tools },
    });
  },
  INSTALL_MS,
);

test("without a compiler, the install names the remedy", async () => {
  const folder = scratchFolder();
  await run("tar", ["-xzf", tarball], folder);
  const attempt = run("node", ["package/server/setup/install.js"], folder, { CXX: "no-such-g++" });
  await expect(attempt).rejects.toThrow(/no-such-g\+\+ not found.*apt install g\+\+/);
});
