import { readFileSync } from "node:fs";
import path from "node:path";
import { filesBelow, root, runQuietly, whenChanged } from "./tools.js";

/**
 * Leaves the bundled libraries compiled for this Node.
 * @returns {Promise<void>}
 */
export function precompileLibraries() {
  const stamp = path.join(root, "dist/libraries/compiled/.built");
  const folder = path.join(root, "dist/libraries/code");
  const code = filesBelow(folder).map((file) => readFileSync(path.join(folder, file)));
  return whenChanged(stamp, [process.version, process.arch, ...code], () => {
    runQuietly(process.execPath, [path.join(import.meta.dirname, "warm-up.js")]);
  });
}
