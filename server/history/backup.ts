import fs from "node:fs";
import path from "node:path";
import { codeOf } from "../common/errors.js";
import { retryIfInUseSync } from "../common/in-use.js";
import { storedName } from "../common/stored-name.js";
import { platform } from "../platform/platform.js";
import { copyHistory } from "./backup/history-copy.js";
import { checkTarget, fillTarget, LOST_AND_FOUND, makePrivateFolders } from "./backup/target.js";
import type { Archive } from "./files/archive.js";
import { historyFolder } from "./files/folder.js";
import { withArchive } from "./read-only.js";

/** Holds each settings file under its full path, which shows where to restore it. */
export const SETTINGS_FOLDER = "settings-backup";
/** With `outputs`, a restored server would switch its relays as on the day of the backup. */
const LEFT_OUT = ["history", "logs", "lock", "outputs", SETTINGS_FOLDER, LOST_AND_FOUND];
/** An interlock may trip after the backup. With this name, all latching ones start tripped. */
const RENAMED = new Map([["interlocks.json", "interlocks.json.outdated"]]);
const DRAFT = /^\..*\.tmp$|\.part$/;

type Warn = (message: string) => void;

/**
 * Copies a data folder while its server runs, and the files of its settings. `warn` is told of each
 * file that is missing or damaged. After an error no copy is left. Returns the bytes of history.
 */
export function backUp(
  dataDir: string,
  target: string,
  warn: Warn,
  settingsFiles: readonly string[] = [],
): number {
  checkTarget(dataDir, target);
  const copyAll = (archive: Archive) =>
    fillTarget(target, () => {
      for (const name of fs.readdirSync(dataDir).filter((name) => !LEFT_OUT.includes(name))) {
        copyTree(path.join(dataDir, name), path.join(target, RENAMED.get(name) ?? name), warn);
      }
      for (const file of settingsFiles) {
        const copy = path.join(target, SETTINGS_FOLDER, platform.files.withoutRoot(file));
        copySettingsFile(file, copy, warn);
      }
      return copyHistory(archive, historyFolder(target), warn);
    });
  return withArchive(dataDir, () => undefined, copyAll);
}

/** Links are followed, since a new PC has nothing for them to point to. */
function copyTree(from: string, to: string, warn: Warn): void {
  if (DRAFT.test(path.basename(from))) return;
  try {
    const status = fs.statSync(from);
    if (status.isFile()) retryIfInUseSync(() => fs.copyFileSync(from, to));
    if (!status.isDirectory()) return;
    makePrivateFolders(to);
    const files: string[] = [];
    for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
      // The server finds a folder by its exact name, so only files are renamed for a clash of case.
      const name = storedName(entry.name, entry.isDirectory() ? [] : files);
      files.push(name);
      copyTree(path.join(from, entry.name), path.join(to, name), warn);
    }
  } catch (error) {
    // The server may delete a file at any time, but the target's own folder must not vanish.
    if (codeOf(error) !== "ENOENT" || !fs.existsSync(path.dirname(to))) throw error;
    if (fs.lstatSync(from, { throwIfNoEntry: false })?.isSymbolicLink()) {
      warn(`${from} is a broken link, so it is not in the backup.`);
    }
  }
}

function copySettingsFile(from: string, to: string, warn: Warn): void {
  let content: Buffer;
  try {
    content = fs.readFileSync(from);
  } catch (error) {
    warn(
      `${from} is named in the settings but cannot be read (${codeOf(error) ?? "an error"}), so it is not in the backup.`,
    );
    return;
  }
  makePrivateFolders(path.dirname(to));
  fs.writeFileSync(to, content, { mode: fs.statSync(from).mode });
}
