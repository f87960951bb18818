import { transformFileSync } from "@swc/core";
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { bundleLibraries, bundleOf, LIBRARY_FOLDER } from "./libraries/bundler.js";
import { filesBelow, root } from "./tools.js";

const source = path.join(root, "server");
const output = path.join(root, "dist");

/**
 * Mirrors server/ into dist/, stripping types. `npm run typecheck` checks them.
 * @returns {Promise<void>}
 */
export async function compileServer() {
  await bundleLibraries();
  const isOurs = (/** @type {string} */ file) =>
    !path.join(output, file).startsWith(LIBRARY_FOLDER);
  const stale = new Set(filesBelow(output).filter(isOurs));
  for (const file of filesBelow(source).filter(isShipped)) {
    const target = file.replace(/\.ts$/, ".js");
    stale.delete(target);
    update(path.join(source, file), path.join(output, target));
  }
  for (const file of stale) rmSync(path.join(output, file));
}

/** @param {string} file */
function isShipped(file) {
  return !file.startsWith("setup/") && !file.endsWith("tsconfig.json") && !file.endsWith(".d.ts");
}

/**
 * @param {string} from
 * @param {string} to
 */
function update(from, to) {
  const builtAt = statSync(to, { throwIfNoEntry: false })?.ctimeMs ?? 0;
  // New libraries may have changed which imports lead to a bundle.
  if (
    builtAt >
    Math.max(statSync(from).ctimeMs, statSync(path.join(LIBRARY_FOLDER, "loader.js")).ctimeMs)
  )
    return;
  mkdirSync(path.dirname(to), { recursive: true });
  if (!from.endsWith(".ts")) {
    copyFileSync(from, to);
    return;
  }
  const { code } = transformFileSync(from, {
    swcrc: false,
    jsc: { parser: { syntax: "typescript" }, target: "es2023" },
  });
  const bundled = withBundles(code, path.dirname(to));
  writeFileSync(to, bundled);
  // An older release has no bundles. The zero timestamp makes its build replace this file.
  if (bundled !== code) utimesSync(to, 0, 0);
  if (code.startsWith("#!")) chmodSync(to, 0o755);
}

/**
 * Points each import of a bundled library at its bundle.
 * @param {string} code
 * @param {string} folder Where the code will lie.
 */
function withBundles(code, folder) {
  return code.replace(/(?<=\bfrom "|\bimport\(")[\w-]+(?=")/g, (specifier) => {
    const bundle = bundleOf(specifier);
    return bundle ? path.relative(folder, bundle).replaceAll("\\", "/") : specifier;
  });
}
