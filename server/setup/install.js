// Run by npm wherever the package is installed.
import { existsSync } from "node:fs";
import path from "node:path";
import { buildAddon } from "./addon.js";
import { precompileLibraries } from "./precompile.js";
import { root, setUp } from "./tools.js";

await setUp(async () => {
  await buildAddon();
  // In a checkout, which has the sources, dist/ is made later. There the build sees to this.
  if (!existsSync(path.join(root, "server/cli"))) await precompileLibraries();
});
