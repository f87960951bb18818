import path from "node:path";
import { root, runQuietly, whenChanged } from "./tools.js";

/**
 * Leaves the bundled libraries compiled for this Node. A new bundle begins without any such code.
 * @returns {Promise<void>}
 */
export function precompileLibraries() {
  const stamp = path.join(root, "dist/libraries/compiled/.built");
  return whenChanged(stamp, [process.version, process.arch], () => {
    runQuietly(process.execPath, [path.join(import.meta.dirname, "warm-up.js")]);
  });
}
