// What the archives for Linux and for Windows have in common.
import { readFileSync } from "node:fs";
import path from "node:path";
import { root } from "./tools.js";

export const NAME = "pci9111-opcua";
export const OWN_FILES = [
  "package.json",
  "README.md",
  "LICENSE",
  "config",
  "dist",
  "docs",
  "nodesets",
];

/**
 * @typedef {object} LockedPackage
 * @property {string} version
 * @property {boolean} [dev]
 * @property {Record<string, string>} [dependencies]
 */

/** @returns {Record<string, LockedPackage>} By folder. The project's own is under "". */
export function lockedPackages() {
  /** @type {unknown} */
  const parsed = JSON.parse(readFileSync(path.join(root, "package-lock.json"), "utf8"));
  return /** @type {{ packages: Record<string, LockedPackage> }} */ (parsed).packages;
}

/**
 * @param {string} file As the user named it. npm runs a script elsewhere than where it was typed.
 * @returns {string}
 */
export function asTyped(file) {
  return path.resolve(process.env.INIT_CWD ?? ".", file);
}
