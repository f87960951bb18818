// Run by npm before it packs the package, for a tarball or an install from git.
import { existsSync } from "node:fs";
import path from "node:path";
import { installPackages } from "./packages.js";
import { root, setUp } from "./tools.js";

await setUp(async () => {
  // `npm pack` installs nothing first, so a fresh clone has no TypeScript compiler yet.
  if (!existsSync(path.join(root, "node_modules/@swc/core"))) await installPackages();
  const { compileServer } = await import("./compile.js");
  await compileServer();
});
