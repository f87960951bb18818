// Brings a checkout up to date: packages, the native addon and dist/. Each step is skipped when
// its inputs are unchanged. Plain JavaScript, because it runs before any compiler is installed.
import { buildAddon } from "./addon.js";
import { installPackages } from "./packages.js";
import { setUp } from "./tools.js";

await setUp(async () => {
  installPackages();
  buildAddon();
  const { compileServer } = await import("./compile.js");
  compileServer();
});
