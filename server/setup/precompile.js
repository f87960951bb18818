import { readFileSync } from "node:fs";
import path from "node:path";
import { filesBelow, root, runQuietly, SetupError, whenChanged } from "./tools.js";

/**
 * Leaves the bundled libraries compiled for this Node. The server also runs without that, so a
 * failure only warns.
 * @returns {Promise<void>}
 */
export async function precompileLibraries() {
  const stamp = path.join(root, "dist/libraries/compiled/.built");
  const folder = path.join(root, "dist/libraries/code");
  const code = filesBelow(folder).map((file) => readFileSync(path.join(folder, file)));
  const flags = readFileSync(path.join(root, "dist/common/v8-flags.js"));
  try {
    await whenChanged(stamp, [process.version, process.arch, flags, ...code], () => {
      runQuietly(process.execPath, [path.join(import.meta.dirname, "warm-up.js")]);
    });
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    const reason = /^\w*Error.*/m.exec(error.message)?.[0] ?? error.message;
    console.error(`The libraries could not be precompiled, so starts will be slower. ${reason}`);
  }
}
