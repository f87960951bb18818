// Adds to the guest's copy of the package: its runtime dependencies, less what Node never loads,
// and the tests' own programs with their types stripped.
import { transformFileSync } from "@swc/core";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";

const target = process.argv[2];
const PROGRAMS = [
  "test/device/linux/contract",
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

for (const program of PROGRAMS) {
  const jsc = { parser: { syntax: "typescript" }, target: "es2023" };
  const { code } = transformFileSync(`${program}.ts`, { swcrc: false, jsc });
  const file = path.join(target, `${program}.js`);
  mkdirSync(path.dirname(file), { recursive: true });
  const asShipped = code
    .replaceAll("../server/", "../dist/")
    .replaceAll('"node-opcua"', '"../../dist/libraries/node-opcua.js"');
  writeFileSync(file, asShipped);
}
