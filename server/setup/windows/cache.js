import { createHash } from "node:crypto";
import * as fs from "node:fs";
import path from "node:path";
import { root } from "../tools.js";

const CACHE = path.join(root, ".cache/windows");
const KEPT_UNUSED_MS = 24 * 60 * 60 * 1000;

/** @type {Map<string, Promise<string>>} */
const asked = new Map();

/**
 * @param {Iterable<string | Buffer>} inputs
 * @returns {string}
 */
export function digestOf(inputs) {
  const hash = createHash("sha256");
  for (const input of inputs) hash.update(`${input.length}:`).update(input);
  return hash.digest("hex");
}

/**
 * A folder that `fill` has filled from the same inputs, now or earlier. It gets its name only when
 * it is complete, so several builds can share the cache.
 * @param {string} name
 * @param {Iterable<string | Buffer>} inputs
 * @param {(folder: string) => Promise<void> | void} fill
 * @returns {Promise<string>}
 */
export function cached(name, inputs, fill) {
  const folder = path.join(CACHE, name, digestOf(inputs).slice(0, 20));
  const made = asked.get(folder) ?? make(folder, fill);
  asked.set(folder, made);
  return made;
}

/**
 * @param {string} folder
 * @param {(folder: string) => Promise<void> | void} fill
 */
async function make(folder, fill) {
  if (fs.existsSync(folder)) {
    fs.utimesSync(folder, new Date(), new Date());
    return folder;
  }
  fs.mkdirSync(path.dirname(folder), { recursive: true });
  removeUnused(path.dirname(folder));
  const draft = fs.mkdtempSync(`${folder}-`);
  try {
    await fill(draft);
    fs.renameSync(draft, folder);
  } catch (error) {
    // Another build may have been quicker.
    if (!fs.existsSync(folder)) throw error;
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}

/** @param {string} parent */
function removeUnused(parent) {
  for (const folder of fs.readdirSync(parent).map((name) => path.join(parent, name))) {
    const usedAt = fs.statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - usedAt > KEPT_UNUSED_MS) fs.rmSync(folder, { recursive: true, force: true });
  }
}
