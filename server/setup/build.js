// Brings a checkout up to date: packages, the native addon and dist/. Each step is skipped when
// its inputs are unchanged. Plain JavaScript, because it runs before any compiler is installed.
import { buildAddon } from "./addon.js";
import { installPackages } from "./packages.js";
import { precompileLibraries } from "./precompile.js";
import { setUp, SetupError } from "./tools.js";

await setUp(async () => {
  if (process.platform === "win32") {
    throw new SetupError(
      "A checkout cannot be built on Windows. Install the MSI, or unpack the zip archive.\n" +
        "`npm run bundle:windows` makes both on Debian. See docs/windows-service.md.",
    );
  }
  await installPackages();
  await buildAddon();
  const { compileServer } = await import("./compile.js");
  await compileServer();
  await precompileLibraries();
});
