// Joins the large libraries into a few files in dist/libraries/. Finding and reading their many
// modules one by one would take longer than all the rest of a start. Our own files are not bundled,
// so stack traces name them.
import * as fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { filesBelow, root, whenChanged } from "../tools.js";
import { noticesFor } from "./notices.js";

export const LIBRARY_FOLDER = path.join(root, "dist/libraries");

/** These are development dependencies, because users get the bundle in their place. */
const LIBRARIES = ["node-opcua", "node-opcua-crypto", "zod", "fastify", "winston", "yaml"];
/** The standard's own nodeset and DI's. Beside each XML file lies its image, which loads faster. */
const NODESETS = ["Opc.Ua.NodeSet2", "Opc.Ua.Di.NodeSet2"];

/** @type {(name: string) => Record<string, unknown>} */
const requireObject = createRequire(import.meta.url);

/**
 * @param {string} specifier What an import names.
 * @returns {string | undefined} The module that stands for it, if it is a bundled library.
 */
export function bundleOf(specifier) {
  return LIBRARIES.includes(specifier) ? path.join(LIBRARY_FOLDER, `${specifier}.js`) : undefined;
}

/** @returns {Promise<void>} */
export function bundleLibraries() {
  const scripts = filesBelow(import.meta.dirname).map((file) =>
    path.join(import.meta.dirname, file),
  );
  const inputs = [path.join(root, "package-lock.json"), ...scripts].map((file) =>
    fs.readFileSync(file),
  );
  return whenChanged(path.join(LIBRARY_FOLDER, ".built"), inputs, async () => {
    fs.rmSync(LIBRARY_FOLDER, { recursive: true, force: true });
    const chunks = await writeCode();
    for (const { isEntry, name, exports } of chunks) if (isEntry) writeModule(name, exports);
    copyLoader();
    copyWhatNodeOpcUaReads();
    const notices = noticesFor(chunks.flatMap(({ moduleIds }) => moduleIds));
    fs.writeFileSync(path.join(LIBRARY_FOLDER, "NOTICES.txt"), notices);
  });
}

async function writeCode() {
  const { build } = await import("rolldown");
  const { plainSpread } = await import("./plain-spread.js");
  const { output } = await build({
    cwd: root,
    platform: "node",
    input: Object.fromEntries(LIBRARIES.map((name) => [name, name])),
    // node-opcua locks its certificate folders with this package, if it is installed.
    external: ["proper-lockfile"],
    plugins: [plainSpread],
    onLog(level, log, handle) {
      handle(level === "warn" ? "error" : level, log);
    },
    output: {
      // Node 20 can use compiled code for CommonJS only.
      format: "cjs",
      exports: "named",
      strict: true,
      dynamicImportInCjs: false,
      dir: path.join(LIBRARY_FOLDER, "code"),
      entryFileNames: "[name].cjs",
      chunkFileNames: "shared-[hash].cjs",
      // node-opcua tells some types apart by the names of their classes.
      keepNames: true,
      comments: false,
      // V8 keeps the source in memory, and one wide character would double the size of a file's.
      minify: {
        compress: false,
        mangle: false,
        codegen: { removeWhitespace: false, asciiOnly: true },
      },
    },
  });
  return output.filter((file) => file.type === "chunk");
}

/**
 * Writes the module that our code imports, with the same exports as the library.
 * @param {string} name
 * @param {string[]} exports As the bundler sees them. Of a CommonJS library it sees none.
 */
function writeModule(name, exports) {
  const isCommonJs = exports.length === 0;
  const all = isCommonJs ? Object.keys(requireObject(name)) : exports;
  const names = all.filter((each) => each !== "default");
  const lines = [
    `import { load } from "./loader.js";`,
    `const library = load("${name}.cjs");`,
    ...names.map((each) => `const _${each} = library.${each};`),
    `export { ${names.map((each) => `_${each} as ${each}`).join(", ")} };`,
    isCommonJs ? "export default library;" : "",
  ];
  fs.writeFileSync(path.join(LIBRARY_FOLDER, `${name}.js`), lines.join("\n"));
}

/** The copy is one folder nearer to the server's modules, so its import path is shortened. */
function copyLoader() {
  const source = fs.readFileSync(path.join(import.meta.dirname, "loader.js"), "utf8");
  fs.writeFileSync(path.join(LIBRARY_FOLDER, "loader.js"), source.replace('"../../', '"../'));
}

/** node-opcua looks for its version and its nodesets in the folder above its code. */
function copyWhatNodeOpcUaReads() {
  const { version } = requireObject("node-opcua/package.json");
  const manifest = JSON.stringify({ type: "module", version });
  fs.writeFileSync(path.join(LIBRARY_FOLDER, "package.json"), manifest);
  const from = path.join(root, "node_modules/node-opcua-nodesets/nodesets");
  for (const file of NODESETS.flatMap((name) => [`${name}.xml`, `${name}.ndjson.gz`])) {
    fs.cpSync(path.join(from, file), path.join(LIBRARY_FOLDER, "nodesets", file));
  }
}
