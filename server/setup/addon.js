import { readFileSync } from "node:fs";
import path from "node:path";
import { filesBelow, requireCompiler, root, runQuietly, whenChanged } from "./tools.js";

/** @returns {Promise<void>} */
export function buildAddon() {
  const native = path.join(root, "native");
  const files = filesBelow(native).filter((file) => !file.startsWith("build/"));
  const inputs = files.flatMap((file) => [file, readFileSync(path.join(native, file))]);
  return whenChanged(path.join(native, "build/.built"), inputs, () => {
    requireCompiler();
    console.error("Compiling the hardware layer.");
    // npm carries node-gyp, and puts it on the path of the commands that it runs.
    runQuietly("npm", ["exec", "--call", "node-gyp configure build --directory native"]);
  });
}
