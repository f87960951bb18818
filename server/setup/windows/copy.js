import * as fs from "node:fs";
import path from "node:path";
import { filesBelow, SetupError } from "../tools.js";

/** The folders in which a file of an earlier build could be loaded by mistake. */
const CODE_FOLDERS = ["dist", "node_modules"];

/**
 * Brings an unpacked program up to date.
 * @param {Map<string, string>} files Each file's source, by its path in the folder.
 * @param {string} folder
 * @returns {void}
 */
export function copyFiles(files, folder) {
  fs.mkdirSync(folder, { recursive: true });
  const names = fs.readdirSync(folder);
  if (CODE_FOLDERS.some((name) => names.includes(name)) && !names.includes("runtime")) {
    throw new SetupError(`${folder} holds another program. Name a new folder.`);
  }
  fs.mkdirSync(path.join(folder, "runtime"), { recursive: true });
  for (const [target, source] of files) update(source, path.join(folder, target));
  for (const part of CODE_FOLDERS) {
    for (const file of filesBelow(path.join(folder, part)).map((name) => `${part}/${name}`)) {
      const isKept = files.has(file) || file.startsWith("dist/libraries/compiled/");
      if (!isKept) fs.rmSync(path.join(folder, file));
    }
  }
}

/**
 * Leaves an unchanged file alone, since it may be running.
 * @param {string} source
 * @param {string} target
 */
function update(source, target) {
  if (fs.existsSync(target) && fs.readFileSync(target).equals(fs.readFileSync(source))) return;
  fs.mkdirSync(path.dirname(target), { recursive: true });
  fs.copyFileSync(source, target);
}
