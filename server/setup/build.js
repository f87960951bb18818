// Brings a checkout up to date: packages, the native addon and dist/. Each step is skipped when
// its inputs are unchanged. Plain JavaScript, because it runs before any compiler is installed.
import { buildAddon } from "./addon.js";
import { installPackages } from "./packages.js";
import { precompileLibraries } from "./precompile.js";
import { setUp } from "./tools.js";

await setUp(async () => {
  await installPackages();
  await buildAddon();
  const { compileServer } = await import("./compile.js");
  await compileServer();
  await precompileLibraries();
});
