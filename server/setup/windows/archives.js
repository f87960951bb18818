// Packs the files as an MSI and as a zip archive.
import * as fs from "node:fs";
import path from "node:path";
import { NAME } from "../contents.js";
import { cached, digestOf } from "./cache.js";
import { copyFiles } from "./copy.js";
import { completingQueries, UPGRADE_CODE } from "./msi-tables.js";
import { buildMsiActions } from "./programs.js";
import { run } from "./run.js";
import { wixFiles } from "./wix-files.js";

/** @typedef {Map<string, string>} Files Each file's source, by its path in the package. */

/**
 * @param {Files} files
 * @param {string} target
 * @returns {Promise<void>}
 */
export async function writeZip(files, target) {
  const folder = await cached("zip", contentOf(files), (draft) =>
    withUnpacked(files, draft, () => run("zip", ["-q", "-r", "-X", "files.zip", NAME], draft)),
  );
  fs.copyFileSync(path.join(folder, "files.zip"), target);
}

/**
 * @param {Files} files
 * @param {string} target
 * @param {{ version: string, sourceDate: string }} release
 * @returns {Promise<void>}
 */
export async function writeMsi(files, target, release) {
  const packed = await packMsi(files);
  // Windows treats two MSIs with the same code as identical, so any difference must change it.
  const draft = completingQueries({ ...release, productCode: "" });
  const codeOf = (/** @type {string} */ kind) => guidOf([kind, path.basename(packed), ...draft]);
  const queries = completingQueries({ ...release, productCode: codeOf("product") });
  const summary = ["-s", "PCI-9111 OPC UA server", NAME, "x64;1033", codeOf("package")];
  const unfinished = `${target}.${process.pid}.new`;
  try {
    fs.copyFileSync(path.join(packed, "files.msi"), unfinished);
    await run("msibuild", [unfinished, "-q", ...queries, ...summary]);
    fs.renameSync(unfinished, target);
  } finally {
    fs.rmSync(unfinished, { force: true });
  }
}

/** @param {Files} files */
async function packMsi(files) {
  const product = path.join(import.meta.dirname, "product.wxs");
  const shortcut = path.join(import.meta.dirname, "console.url");
  const actions = await buildMsiActions();
  const list = wixFiles([...files.keys()], NAME);
  const parts = [product, shortcut, actions].map((file) => fs.readFileSync(file));
  return cached("msi", [UPGRADE_CODE, list, ...parts, ...contentOf(files)], (draft) => {
    fs.writeFileSync(path.join(draft, "files.wxs"), list);
    // wixl finds a file only by a relative path.
    const at = (/** @type {string} */ file) => path.relative(fs.realpathSync(draft), file);
    const values = { UpgradeCode: UPGRADE_CODE, Actions: at(actions), Console: at(shortcut) };
    const defines = Object.entries(values).flatMap(([name, value]) => ["-D", `${name}=${value}`]);
    const args = ["--arch", "x64", ...defines, "--output", "files.msi", product, "files.wxs"];
    return withUnpacked(files, draft, () => run("wixl", args, draft));
  });
}

/**
 * @param {Files} files
 * @param {string} parent
 * @param {() => Promise<unknown>} pack
 */
async function withUnpacked(files, parent, pack) {
  copyFiles(files, path.join(parent, NAME));
  await pack();
  fs.rmSync(path.join(parent, NAME), { recursive: true });
}

/** @param {Files} files */
function contentOf(files) {
  return [...files].flatMap(([target, source]) => [target, fs.readFileSync(source)]);
}

/** @param {string[]} inputs */
function guidOf(inputs) {
  const digits = digestOf(inputs).slice(0, 32).toUpperCase();
  return digits.replace(/(.{8})(.{4})(.{4})(.{4})(.{12})/, "{$1-$2-$3-$4-$5}");
}
