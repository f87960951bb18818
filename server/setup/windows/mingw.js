// Compiles and links for Windows, and keeps the results.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { root } from "../tools.js";
import { cached } from "./cache.js";
import { COMPILER, run } from "./run.js";

export const NATIVE = path.join(root, "native");

/**
 * @param {string} folder Below native/.
 * @returns {string[]}
 */
export function sourcesIn(folder) {
  const names = readdirSync(path.join(NATIVE, folder)).filter((name) => name.endsWith(".cpp"));
  return names.sort().map((name) => `${folder}/${name}`);
}

/**
 * Compiles the sources as one unit, as native/units.sh does for Linux.
 * @param {string[]} sources
 * @param {string[]} flags
 * @param {{ folders: string[], versions: unknown[] }} [headers] Those from outside native/.
 * @returns {Promise<string>} The object file.
 */
export async function compile(sources, flags, headers = { folders: [], versions: [] }) {
  const unit = sources.map((source) => `#include "${source}"\n`).join("");
  const args = ["-std=gnu++20", ...flags, "-c", "unit.cpp"];
  const tools = [await run(COMPILER, ["--version"]), ...args, ...headers.versions.map(String)];
  const inputs = [...tools, unit, ...includedBy(unit, NATIVE).values()];
  const folder = await cached("objects", inputs, async (draft) => {
    console.error(`Compiling native/${path.dirname(sources[0] ?? "")} for Windows.`);
    writeFileSync(path.join(draft, "unit.cpp"), unit);
    const includes = [NATIVE, ...headers.folders].map((at) => `-I${at}`);
    await run(COMPILER, [...args, ...includes], draft);
  });
  return path.join(folder, "unit.o");
}

/**
 * Links statically, so that the PC needs none of MinGW's libraries.
 * @param {string} name
 * @param {string[]} args The files among them lie in the cache, so their paths name their content.
 * @returns {Promise<string>}
 */
export async function link(name, args) {
  const all = ["-static", "-s", "-Wl,--no-insert-timestamp", ...args, "-o", name];
  const inputs = all.map((arg) => arg.replace(root, ""));
  const folder = await cached(name, inputs, async (draft) => {
    await run(COMPILER, all, draft);
  });
  return path.join(folder, name);
}

/**
 * @param {string} text
 * @param {string} folder Where the text lies.
 * @param {Map<string, string>} found
 * @returns {Map<string, string>} The text of every file of ours that it includes, at any depth.
 */
function includedBy(text, folder, found = new Map()) {
  for (const [, name = ""] of text.matchAll(/^\s*#\s*include "(.+?)"/gm)) {
    const file = [folder, NATIVE].map((at) => path.join(at, name)).find(existsSync);
    if (!file || found.has(file)) continue;
    const included = readFileSync(file, "utf8");
    includedBy(included, path.dirname(file), found.set(file, included));
  }
  return found;
}
