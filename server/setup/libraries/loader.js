// Copied to dist/libraries/, where it runs the bundled code. If the install saved compiled code for
// this Node, V8 uses that instead of compiling. Otherwise the code is compiled as usual.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { Script } from "node:vm";
import { isMainThread } from "node:worker_threads";
import { OPTIMISE_LATER, setV8Flags, withStartFlags } from "../../common/v8-flags.js";

const CODE = path.join(import.meta.dirname, "code");
const COMPILED = path.join(import.meta.dirname, "compiled");
const DIGEST_BYTES = 20;

if (isMainThread) setV8Flags(OPTIMISE_LATER);

/** @type {Map<string, { script?: Script, module: { exports: unknown } }>} */
const loaded = new Map();
let keepsScripts = false;
const requireOther = createRequire(import.meta.url);

/**
 * @param {string} name A file in code/.
 * @returns {unknown} Its exports.
 */
export function load(name) {
  const known = loaded.get(name);
  if (known) return known.module.exports;
  const filename = path.join(CODE, name);
  const code = fs.readFileSync(filename);
  const source = `(function (exports, require, module, __filename, __dirname) {${code.toString()}\n})`;
  const cachedData = readCompiled(name, code);
  const script = withStartFlags(() => new Script(source, { filename, cachedData }));
  const module = { exports: {} };
  // A script holds on to the compiled bytes that it was made from, which are megabytes.
  loaded.set(name, keepsScripts ? { script, module } : { module });
  /** @type {unknown} */
  const run = script.runInThisContext();
  /** @type {(...args: unknown[]) => void} */ (run)(
    module.exports,
    require,
    module,
    filename,
    CODE,
  );
  return module.exports;
}

/**
 * Keeps all that V8 compiles of the files that `work` loads.
 * @param {() => Promise<unknown>} work
 * @returns {Promise<void>}
 */
export async function saveCompiled(work) {
  keepsScripts = true;
  await work();
  fs.mkdirSync(COMPILED, { recursive: true });
  for (const [name, { script }] of loaded) {
    if (!script) continue;
    const code = fs.readFileSync(path.join(CODE, name));
    const bytes = withStartFlags(() => script.createCachedData());
    fs.writeFileSync(compiledFile(name), Buffer.concat([digestOf(code, bytes), bytes]));
  }
}

/**
 * @param {string} id
 * @returns {unknown}
 */
function require(id) {
  return id.startsWith("./") ? load(path.basename(id)) : requireOther(id);
}

/**
 * V8 rejects code that another version or other flags compiled. But it would crash on a damaged
 * file, and it checks only the length of the source.
 * @param {string} name
 * @param {Buffer} code
 */
function readCompiled(name, code) {
  try {
    const file = fs.readFileSync(compiledFile(name));
    const bytes = file.subarray(DIGEST_BYTES);
    return digestOf(code, bytes).equals(file.subarray(0, DIGEST_BYTES)) ? bytes : undefined;
  } catch {
    return undefined;
  }
}

/** @param {string} name */
function compiledFile(name) {
  return path.join(COMPILED, `${name}.${process.version}-${process.arch}`);
}

/**
 * @param {Buffer} code
 * @param {Buffer} bytes
 */
function digestOf(code, bytes) {
  return createHash("sha1").update(code).update(bytes).digest();
}
