// Builds one archive with the server, its packages and this Node, for a PC that has neither a
// compiler nor internet. The optional argument is the folder to put it in.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { asTyped, lockedPackages, NAME, OWN_FILES } from "./contents.js";
import { root, runQuietly, setUp } from "./tools.js";

const LAUNCHER = `#!/bin/sh
here=$(dirname "$(readlink -f "$0")")
exec "$here/runtime/node" "$here/dist/cli/main.js" "$@"
`;

/** @returns {string[]} The folders of the packages that the server needs to run. */
function runtimePackages() {
  return Object.entries(lockedPackages())
    .filter(([folder, { dev }]) => folder && !dev && fs.existsSync(path.join(root, folder)))
    .map(([folder]) => folder);
}

/**
 * Of a compiler's output, only the addons are needed.
 * @param {string} file
 */
function isNeeded(file) {
  if (/\/build\/(.+\/)?(obj|obj\.target|\.deps)$/.test(file)) return false;
  return !/\/build\/.*\.a$|\.map$/.test(file);
}

/** @param {string} folder */
function assemble(folder) {
  const addons = "native/build/Release";
  for (const part of [...OWN_FILES, addons, ...runtimePackages()]) {
    fs.cpSync(path.join(root, part), path.join(folder, part), {
      recursive: true,
      filter: isNeeded,
    });
  }
  const node = fs.realpathSync(process.execPath);
  fs.cpSync(node, path.join(folder, "runtime/node"));
  const licence = [
    "../../LICENSE",
    "../../share/doc/node/LICENSE",
    "../../share/doc/nodejs/copyright",
  ]
    .map((file) => path.resolve(node, file))
    .find((file) => fs.existsSync(file));
  if (licence) fs.cpSync(licence, path.join(folder, "runtime/LICENSE"));
  fs.writeFileSync(path.join(folder, "pci9111"), LAUNCHER, { mode: 0o755 });
}

await setUp(() => {
  const stage = fs.mkdtempSync(path.join(tmpdir(), `${NAME}-`));
  try {
    assemble(path.join(stage, NAME));
    const launcher = path.join(stage, NAME, "pci9111");
    const version = execFileSync(launcher, ["--version"], { encoding: "utf8" }).trim();
    const name = `${NAME}-${version}-${process.platform}-${process.arch}.tgz`;
    const archive = path.join(asTyped(process.argv[2] ?? "."), name);
    runQuietly("tar", ["-czf", archive, "--owner=0", "--group=0", "-C", stage, NAME]);
    console.log(archive);
  } finally {
    fs.rmSync(stage, { recursive: true });
  }
});
