import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import path from "node:path";

export const root = path.resolve(import.meta.dirname, "../..");

/** A failure that the message alone explains. */
export class SetupError extends Error {}

/**
 * @param {string} folder
 * @returns {string[]} Every file below the folder, relative to it.
 */
export function filesBelow(folder) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name)))
    .sort();
}

/**
 * Runs `step` unless `stamp` shows that it last succeeded on the same inputs.
 * @param {string} stamp
 * @param {(string | Buffer)[]} inputs
 * @param {() => void | Promise<void>} step
 * @returns {Promise<void>}
 */
export async function whenChanged(stamp, inputs, step) {
  const hash = createHash("sha256");
  for (const input of inputs) hash.update(input);
  const digest = hash.digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  await step();
  writeFileSync(stamp, digest);
}

/**
 * Runs a build tool, showing its output only if it fails.
 * @param {string} command
 * @param {string[]} args
 * @returns {void}
 */
export function runQuietly(command, args) {
  const result = spawnSync(command, args, {
    cwd: root,
    env: { ...process.env, ...localHeaders(), JOBS: "max" },
    encoding: "utf8",
    maxBuffer: 64 * 1024 * 1024,
  });
  if (result.status === 0) return;
  const output = result.error?.message ?? result.stdout + result.stderr;
  throw new SetupError(`${output}\nSet-up failed at: ${command} ${args.join(" ")}`);
}

/** Points node-gyp at the headers beside the running node, so that it downloads none. */
function localHeaders() {
  const prefix = path.resolve(realpathSync(process.execPath), "../..");
  const found = existsSync(path.join(prefix, "include/node/node_api.h"));
  return found ? { npm_config_nodedir: prefix } : {};
}

/** @returns {void} */
export function requireCompiler() {
  const missing = [process.env.CXX ?? "g++", "make", "python3"].filter(
    (tool) => spawnSync(`${tool} --version`, { shell: true }).status !== 0,
  );
  if (missing.length === 0) return;
  throw new SetupError(
    `Cannot build the hardware layer: ${missing.join(", ")} not found. ` +
      "On Debian or Ubuntu, run: sudo apt install g++ make python3",
  );
}

/**
 * Runs a set-up script's work, and ends the process with the message alone if that explains it.
 * @param {() => void | Promise<void>} work
 * @returns {Promise<void>}
 */
export async function setUp(work) {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(error.message);
    process.exit(1);
  }
}
