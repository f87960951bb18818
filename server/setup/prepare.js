// Run by npm before it packs the package, for a tarball or an install from git.
import { compileServer } from "./compile.js";

await compileServer();
