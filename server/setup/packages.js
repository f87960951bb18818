import { lstatSync, readFileSync } from "node:fs";
import path from "node:path";
import { requireCompiler, root, runQuietly, whenChanged } from "./tools.js";

// Overrides the flags of an outer `npm install --global` or `npm pack --dry-run`, which are inherited.
const HERE = ["--no-global", "--no-dry-run"];

/** @returns {Promise<void>} */
export async function installPackages() {
  // A linked folder belongs to another checkout, and `npm ci` would empty it.
  if (lstatSync(path.join(root, "node_modules"), { throwIfNoEntry: false })?.isSymbolicLink())
    return;
  // SQLite's binding is compiled for one version of Node's ABI.
  const inputs = [readFileSync(path.join(root, "package-lock.json")), process.versions.modules];
  await whenChanged(path.join(root, "node_modules/.installed"), inputs, () => {
    requireCompiler();
    console.error("Installing packages. The first time, this can take a few minutes.");
    runQuietly("npm", [
      "ci",
      ...HERE,
      "--include=dev",
      "--ignore-scripts",
      "--no-audit",
      "--no-fund",
    ]);
    runQuietly("npm", ["rebuild", ...HERE, "better-sqlite3", "--ignore-scripts=false"]);
  });
}
