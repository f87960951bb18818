// Runs the tools of the Windows build, two at a time.
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { root, SetupError } from "../tools.js";

export const MINGW = "x86_64-w64-mingw32";
export const COMPILER = `${MINGW}-g++-posix`;

const DEBIAN_PACKAGES = {
  [COMPILER]: "g++-mingw-w64-x86-64-posix",
  wixl: "wixl",
  msibuild: "msitools",
  zip: "zip",
};

let freeSlots = 2;
/** @type {(() => void)[]} */
const waiting = [];

/**
 * @param {(keyof typeof DEBIAN_PACKAGES)[]} tools
 * @returns {void}
 */
export function requireTools(tools) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const missing = tools.filter((tool) => !folders.some((at) => existsSync(path.join(at, tool))));
  if (missing.length === 0) return;
  const packages = missing.map((tool) => DEBIAN_PACKAGES[tool]).join(" ");
  throw new SetupError(
    `Cannot build for Windows: ${missing.join(", ")} not found. ` +
      `On Debian, run: sudo apt install ${packages}`,
  );
}

/**
 * @param {string} command
 * @param {string[]} args
 * @param {string} [cwd]
 * @returns {Promise<string>} What it printed.
 */
export async function run(command, args, cwd = root) {
  if (freeSlots > 0) freeSlots--;
  else await /** @type {Promise<void>} */ (new Promise((resolve) => waiting.push(resolve)));
  try {
    return await outputOf(command, args, cwd);
  } finally {
    const next = waiting.shift();
    if (next) next();
    else freeSlots++;
  }
}

/**
 * @param {string} command
 * @param {string[]} args
 * @param {string} cwd
 * @returns {Promise<string>}
 */
function outputOf(command, args, cwd) {
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, maxBuffer: 64 * 1024 * 1024 }, (error, stdout, stderr) => {
      const output = stdout + stderr || error?.message;
      if (error) reject(new SetupError(`${output}\nFailed: ${command} ${args.join(" ")}`));
      else resolve(stdout);
    });
  });
}
