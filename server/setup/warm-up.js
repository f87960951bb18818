// V8 compiles a function when it is first called. So this does the libraries' part of a start, and
// then saves what has been compiled. It opens no port and no card.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "./tools.js";

/**
 * @param {string} file
 * @returns {Promise<unknown>}
 */
const built = (file) => import(pathToFileURL(path.join(root, "dist", file)).href);

async function start() {
  const { loadSettings } = /** @type {typeof import("../config/load.js")} */ (
    await built("config/load.js")
  );
  loadSettings(undefined);
  await built("app/logging.js");
  await built("web/console.js");
  const { loadModel } = /** @type {typeof import("../opcua/tag-list.js")} */ (
    await built("opcua/tag-list.js")
  );
  await loadModel();
}

const { saveCompiled } = /** @type {typeof import("./libraries/loader.js")} */ (
  await built("libraries/loader.js")
);
await saveCompiled(start);
process.exit();
