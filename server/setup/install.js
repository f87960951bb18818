// Run by npm wherever the package is installed.
import { existsSync } from "node:fs";
import path from "node:path";
import { buildAddon } from "./addon.js";
import { precompileLibraries } from "./precompile.js";
import { root, setUp } from "./tools.js";

await setUp(async () => {
  await buildAddon();
  // In a checkout, dist/ does not exist yet, and the build precompiles the libraries later.
  if (!existsSync(path.join(root, "server/cli"))) await precompileLibraries();
});
