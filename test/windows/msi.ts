// Builds the Windows package, installs it under Wine, and looks at the service.
import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { packageFile } from "../../server/common/package.js";
import { scratchFolder } from "../support/scratch.js";
import type { Wine } from "./wine.js";

export const PROGRAM_FOLDER = "C:\\Program Files\\pci9111-opcua";
export const SETTINGS_FOLDER = "C:\\ProgramData\\pci9111";
export const SETTINGS_FILE = `${SETTINGS_FOLDER}\\pci9111.yaml`;

/** The lines that list every property and every file. */
const LOG_CLUTTER = /^(Property\(|File: |1: |\{\{).*\r?\n/gm;

const built = new Map<string, Promise<string>>();

/** The compression is cached by content, so another version or date takes about a second. */
function bundle(args: string[], env: Record<string, string> = {}): Promise<string> {
  const key = JSON.stringify([args, env]);
  const script = packageFile("server/setup/windows/bundle.js");
  const options = { env: { ...process.env, ...env } };
  const file =
    built.get(key) ??
    promisify(execFile)(process.execPath, [script, scratchFolder(), ...args], options).then(
      ({ stdout }) => stdout.trim(),
    );
  built.set(key, file);
  return file;
}

/** Gives its Linux path. `sourceDate` orders the builds of one version. Wine misreads 128.0.0 and up. */
export function buildMsi(version?: string, sourceDate?: Date): Promise<string> {
  return bundle(
    ["--only", "msi", ...(version ? ["--version", version] : [])],
    sourceDate && { SOURCE_DATE_EPOCH: String(sourceDate.getTime() / 1000) },
  );
}

export function buildZip(): Promise<string> {
  return bundle(["--only", "zip"]);
}

/** Runs msiexec silently. Gives whether it succeeded, and its log. */
export async function msiexec(
  wine: Wine,
  action: "/i" | "/x",
  msi: string,
  ...properties: string[]
) {
  const logFile = "C:\\msiexec.log";
  const args = [action, wine.windowsPath(msi), "/qn", "/l*", logFile, ...properties];
  const { code } = await wine.run("msiexec", args);
  const log = readFileSync(wine.linuxPath(logFile), "utf8").replace(LOG_CLUTTER, "");
  return { succeeded: code === 0, log };
}

/**
 * Installs or upgrades, with any settings that the test has placed. The service is started, but the
 * server may not be listening yet.
 */
export async function install(wine: Wine, msi: string): Promise<void> {
  const { succeeded, log } = await msiexec(wine, "/i", msi, "ADOPT_SETTINGS=1");
  if (!succeeded) throw new Error(`The install failed:\n${log.slice(-4000)}`);
}

export async function uninstall(wine: Wine, msi: string): Promise<void> {
  const { succeeded, log } = await msiexec(wine, "/x", msi);
  if (!succeeded) throw new Error(`The removal failed:\n${log.slice(-4000)}`);
}

/** The host's own lines, and what the server has printed. */
export function serviceLog(wine: Wine): string {
  const file = wine.linuxPath(`${SETTINGS_FOLDER}\\service.log`);
  return existsSync(file) ? readFileSync(file, "utf8") : "";
}

/** Undefined if there is no such service. */
export async function serviceStatus(wine: Wine) {
  const { stdout } = await wine.run("sc", ["query", "pci9111"]);
  const state = /STATE +: \d+ +(\w+)/.exec(stdout)?.[1];
  const exitCode = Number(/SERVICE_EXIT_CODE +: (\d+)/.exec(stdout)?.[1]);
  return state === undefined ? undefined : { state, exitCode };
}
