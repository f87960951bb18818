import { transformFileSync } from "@swc/core";
import { chmodSync, copyFileSync, mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { filesBelow, root } from "./tools.js";

const source = path.join(root, "server");
const output = path.join(root, "dist");

/**
 * Mirrors server/ into dist/, stripping types. `npm run typecheck` checks them.
 * @returns {void}
 */
export function compileServer() {
  const stale = new Set(filesBelow(output));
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
  const builtAt = statSync(to, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (builtAt > statSync(from).ctimeMs) return;
  mkdirSync(path.dirname(to), { recursive: true });
  if (!from.endsWith(".ts")) {
    copyFileSync(from, to);
    return;
  }
  const { code } = transformFileSync(from, {
    swcrc: false,
    jsc: { parser: { syntax: "typescript" }, target: "es2023" },
  });
  writeFileSync(to, code);
  if (code.startsWith("#!")) chmodSync(to, 0o755);
}
