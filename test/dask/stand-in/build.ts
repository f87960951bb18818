// Compiles the stand-in as a shared library, once for each state of its sources.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../../server/common/package.js";

export type Target = "linux" | "windows";

const TOOLCHAINS = {
  linux: {
    file: "libpci_dask64.so",
    compiler: process.env.CXX ?? "c++",
    flags: [
      // Only the library's functions are exported, so two copies in a process share no state.
      '-DSTAND_IN_EXPORT=__attribute__((visibility("default")))',
      "-fvisibility=hidden",
      "-fPIC",
      "-pthread",
      "-ldl",
    ],
  },
  windows: {
    file: "PCI-Dask64.dll",
    compiler: "x86_64-w64-mingw32-g++-posix",
    flags: ["-DSTAND_IN_EXPORT=__declspec(dllexport)", "-static", "-lwinmm", "-ladvapi32"],
  },
};

export const libraryName = (target: Target) => TOOLCHAINS[target].file;

const filesIn = (folder: string) =>
  readdirSync(packageFile(folder))
    .sort()
    .map((name) => `${folder}/${name}`);

function sourcesFor(target: Target): string[] {
  const own = ["", "/loaded", `/${target}`].map((folder) => `test/dask/stand-in${folder}`);
  const platform = filesIn(`native/platform/${target}`).filter((file) => /time|win32/.test(file));
  return [...own, "native/simulator"].flatMap(filesIn).concat(platform);
}

/** Gives the library's path in `.cache`. Several processes may ask at once. */
export function builtLibrary(target: Target): string {
  const { file, compiler, flags } = TOOLCHAINS[target];
  const sources = sourcesFor(target).filter((source) => /\.(cpp|h)$/.test(source));
  const headers = ["native/card", "native/platform"].flatMap(filesIn);
  const hash = createHash("sha256").update(flags.join());
  for (const source of [...sources, ...headers.filter((header) => header.endsWith(".h"))]) {
    hash.update(readFileSync(packageFile(source)));
  }
  const library = packageFile(`.cache/stand-in/${hash.digest("hex").slice(0, 16)}-${file}`);
  if (existsSync(library)) return library;

  // As one unit, the standard headers are read only once.
  const unit = sources.filter((source) => source.endsWith(".cpp"));
  const draft = `${library}.${process.pid}${path.extname(file)}`;
  const common = ["-std=c++20", "-O1", "-shared", "-s", "-I.", "-Inative", "-Itest"];
  mkdirSync(path.dirname(library), { recursive: true });
  execFileSync(compiler, [...common, "-o", draft, "-x", "c++", "-", ...flags], {
    cwd: packageFile("."),
    input: unit.map((source) => `#include "${source}"\n`).join(""),
  });
  renameSync(draft, library);
  return library;
}
