// What MinGW builds: the addon, the service's host, the launcher and the MSI's custom actions.
import { readFileSync } from "node:fs";
import path from "node:path";
import { lockedPackages } from "../contents.js";
import { root } from "../tools.js";
import { cached } from "./cache.js";
import { download } from "./downloads.js";
import { compile, link, NATIVE, sourcesIn } from "./mingw.js";
import { MINGW, run } from "./run.js";

const ADDON_FOLDERS = [
  "binding",
  "binding/windows",
  "acquisition",
  "simulator",
  "card",
  "dask",
  "history",
  "platform/windows",
];
const ADDON_DEFINES = [
  "NAPI_VERSION=8",
  "NAPI_CPP_EXCEPTIONS",
  "NODE_ADDON_API_DISABLE_DEPRECATED",
  "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS",
];
const SERVICE_FLAGS = ["-Os", "-Wall", "-Wextra", "-Wno-missing-field-initializers"];

/** @returns {Promise<string>} */
export async function buildAddon() {
  const headers = await download("node-api-headers");
  const flags = ["-O2", ...ADDON_DEFINES.map((name) => `-D${name}`)];
  const napi = {
    folders: [path.join(headers, "include"), path.join(root, "node_modules/node-addon-api")],
    versions: [path.basename(headers), lockedPackages()["node_modules/node-addon-api"]?.version],
  };
  const objects = await Promise.all(ADDON_FOLDERS.map((at) => compile(sourcesIn(at), flags, napi)));
  const imports = await cached("node-imports", [path.basename(headers)], async (folder) => {
    const definitions = path.join(headers, "def/node_api.def");
    await run(`${MINGW}-dlltool`, ["-d", definitions, "-l", "libnode.a"], folder);
  });
  const libraries = [path.join(imports, "libnode.a"), "-lwinmm", "-ladvapi32"];
  return link("pci9111.node", ["-shared", ...objects, ...libraries]);
}

/** @returns {Promise<string>} */
export async function buildHost() {
  const [objects, messages] = await Promise.all([serviceObjects("host"), compileMessages()]);
  return link("pci9111-service.exe", ["-municode", ...objects, messages]);
}

/** @returns {Promise<string>} */
export async function buildLauncher() {
  return link("pci9111.exe", ["-municode", ...(await serviceObjects("launcher"))]);
}

/** @returns {Promise<string>} */
export async function buildMsiActions() {
  return link("actions.dll", ["-shared", ...(await serviceObjects("msi")), "-lmsi"]);
}

/** @param {string} program Its folder in native/service. */
function serviceObjects(program) {
  const shared = [...sourcesIn("service"), "platform/windows/win32.cpp"];
  const units = [shared, sourcesIn(`service/${program}`)];
  return Promise.all(units.map((sources) => compile(sources, SERVICE_FLAGS)));
}

async function compileMessages() {
  const source = path.join(NATIVE, "service/host/messages.mc");
  const folder = await cached("messages", [readFileSync(source)], async (draft) => {
    await run(`${MINGW}-windmc`, [source], draft);
    await run(`${MINGW}-windres`, ["messages.rc", "messages.o"], draft);
  });
  return path.join(folder, "messages.o");
}
