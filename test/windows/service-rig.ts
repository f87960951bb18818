// What the tests of the installer and of the service share.
import { execFileSync } from "node:child_process";
import { mkdirSync, renameSync } from "node:fs";
import path from "node:path";
import { prepareFolder } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { buildZip, serviceLog, serviceStatus, SETTINGS_FILE, SETTINGS_FOLDER } from "./msi.js";
import type { Wine } from "./wine.js";

/** Wine is slow, and slower beside another suite. */
export const PATIENCE_MS = 300_000;

/** As an administrator would, before or after an install. The server gets a free port. */
export function placeSettings(wine: Wine, settings: Record<string, unknown> = {}): void {
  const folder = wine.linuxPath(SETTINGS_FOLDER);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  renameSync(prepareFolder(settings, { folder }).configFile, wine.linuxPath(SETTINGS_FILE));
}

/** Waits until the service's log has that many matches, and gives the last one's first group. */
export async function logged(wine: Wine, pattern: RegExp, count = 1): Promise<string> {
  const find = () => [...serviceLog(wine).matchAll(new RegExp(pattern, "gm"))][count - 1];
  try {
    const [whole, group] = await waitFor(`${pattern}`, find, PATIENCE_MS / 2);
    return group ?? whole;
  } catch (cause) {
    throw new Error(`The log lacks ${pattern}:\n${serviceLog(wine).slice(-4000)}`, { cause });
  }
}

/** The address of the first server that came up, or of a later one. */
export function urlOfServer(wine: Wine, count = 1): Promise<string> {
  return logged(wine, /^(?!\d{4}-).*(opc\.tcp:\/\/\S+)\s/, count);
}

export function serviceStopped(wine: Wine) {
  return waitFor("the service to stop", async () => {
    const status = await serviceStatus(wine);
    return status?.state === "STOPPED" ? status : undefined;
  });
}

/** Wine's `net stop` does not wait. */
export async function stopService(wine: Wine): Promise<void> {
  await wine.succeed("net", ["stop", "pci9111"]);
  await serviceStopped(wine);
}

/** Gives the Windows path of the program's folder. */
export async function unpackZip(wine: Wine, parent: string): Promise<string> {
  const folder = wine.linuxPath(parent);
  mkdirSync(folder, { recursive: true });
  execFileSync("unzip", ["-q", await buildZip(), "-d", folder]);
  return wine.windowsPath(path.join(folder, "pci9111-opcua"));
}

/**
 * Wine keeps no event log, but prints the start of each error on the standard error of the program
 * that booted it. So call this before running any other.
 */
export async function watchEventLog(wine: Wine): Promise<() => string[]> {
  const boot = wine.start("cmd", ["/c", "exit"], { env: { WINEDEBUG: "-all,err+eventlog" } });
  await boot.exited;
  return () => boot.stderr().match(/(?<=ReportEventW L").*/g) ?? [];
}
