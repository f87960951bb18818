// Node looks for a package that it cannot find in every folder up to C:\node_modules, which any
// user can create. Some libraries ask for optional packages, and the service runs as LocalSystem.
// So the host and the launcher load this first. It refuses all code from outside the program.
const path = require("node:path");
const { fileURLToPath } = require("node:url");

const program = path.join(module.path, "..", path.sep);

/**
 * @param {string} specifier
 * @param {unknown} context
 * @param {(specifier: string, context: unknown) => { url: string }} next
 */
function resolve(specifier, context, next) {
  const found = next(specifier, context);
  if (!found.url.startsWith("file:") || fileURLToPath(found.url).startsWith(program)) return found;
  const message = `Cannot find module '${specifier}' in ${program}`;
  throw Object.assign(new Error(message), { code: "MODULE_NOT_FOUND" });
}

// @ts-expect-error The project's types are those of Node 20, which lacks it.
require("node:module").registerHooks({ resolve });
