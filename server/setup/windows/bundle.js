// Builds the MSI and the zip archive for Windows, on Debian, and prints their paths.
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import path from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { asTyped, lockedPackages, NAME } from "../contents.js";
import { root, setUp, SetupError } from "../tools.js";
import { writeMsi, writeZip } from "./archives.js";
import { packageFiles } from "./files.js";
import { COMPILER, requireTools } from "./run.js";

/** Windows Installer ignores a fourth number, and has no room for larger ones. */
const VERSION_LIMITS = [255, 255, 65535];

/** @param {string} text */
function parseVersion(text) {
  const numbers = /^(\d+)\.(\d+)\.(\d+)$/.exec(text)?.slice(1).map(Number);
  if (numbers?.every((number, index) => number <= (VERSION_LIMITS[index] ?? 0))) return text;
  throw new InvalidArgumentError(`Expected three numbers, up to ${VERSION_LIMITS.join(".")}.`);
}

/** The time of the last commit, so that a new build of old sources still counts as old. */
function sourceDate() {
  const git = () =>
    spawnSync("git", ["log", "-1", "--format=%ct"], { cwd: root, encoding: "utf8" });
  const given = process.env.SOURCE_DATE_EPOCH;
  if (given !== undefined && !/^\d{1,10}$/.test(given)) {
    throw new SetupError(`SOURCE_DATE_EPOCH is "${given}"; expected the seconds since 1970.`);
  }
  const seconds = Number(given ?? git().stdout);
  return (seconds ? new Date(seconds * 1000) : new Date()).toISOString();
}

const command = new Command("npm run bundle:windows --")
  .argument("[folder]", "where to put them")
  .option("--version <version>", "the MSI's version (default: the project's)", parseVersion)
  .addOption(new Option("--only <kind>", "make just one of them").choices(["msi", "zip"]))
  .parse();

await setUp(async () => {
  /** @type {{ version?: string, only?: string }} */
  const options = command.opts();
  requireTools([COMPILER, "wixl", "msibuild", "zip"]);
  const version = options.version ?? parseVersion(lockedPackages()[""]?.version ?? "");
  const release = { version, sourceDate: sourceDate() };
  const folder = asTyped(command.args[0] ?? ".");
  const files = await packageFiles();
  mkdirSync(folder, { recursive: true });
  const made = Object.entries({ msi: writeMsi, zip: writeZip })
    .filter(([kind]) => kind === (options.only ?? kind))
    .map(async ([kind, write]) => {
      const target = path.join(folder, `${NAME}-${version}-win32-x64.${kind}`);
      await write(files, target, release);
      return target;
    });
  console.log((await Promise.all(made)).join("\n"));
});
