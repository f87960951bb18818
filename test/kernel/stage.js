// Adds to the guest's copy of the package: its runtime dependencies, less what Node never loads,
// and the tests' own programs with their types stripped.
import { cpSync, existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { stagePrograms } from "../support/stage-programs.js";

const target = process.argv[2];
const PROGRAMS = [
  "test/device/contract/cases",
  "test/support/wait",
  "test/kernel/cases",
  "test/kernel/run-cases",
  "test/kernel/client",
];
const UNUSED = /\.(map|[cm]?ts|md|[cho]|a|cpp|hpp)$|\/(obj\.target|deps)$/;

const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
for (const [folder, { dev }] of Object.entries(packages)) {
  if (folder === "" || dev || !existsSync(folder)) continue;
  const filter = (file) => !UNUSED.test(file);
  cpSync(folder, path.join(target, folder), { recursive: true, dereference: true, filter });
}

stagePrograms(PROGRAMS, target);
