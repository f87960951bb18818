import { createRequire } from "node:module";
import { platform } from "../platform/platform.js";
import { messageOf, UserError } from "./errors.js";
import { packageFile } from "./package.js";

/** Loads the addon. The caller names the type of the part that it uses. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
export function loadAddon<Part>(): Part {
  const file = packageFile("native/build/Release/pci9111.node");
  try {
    return createRequire(import.meta.url)(file) as Part;
  } catch (error) {
    const reason = messageOf(error).split("\n")[0] ?? "";
    throw new UserError(`Cannot load the hardware layer (${reason}). ${compileRemedy()}`);
  }
}

/** How to restore the compiled parts: the addon, and SQLite's binding. */
export function compileRemedy(): string {
  // A Windows PC has no compiler, and the addon there binds to node.exe by that name.
  if (platform.name === "windows") {
    return "Install pci9111-opcua again, and run it with its own node.exe. If a virus scanner has removed the file, allow it there first.";
  }
  // The build folder must be deleted, since its stamp may say that nothing needs compiling.
  return `Compile it again: cd '${packageFile("")}' && rm -rf native/build && npm run install && npm rebuild better-sqlite3`;
}
