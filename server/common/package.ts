import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/**
 * A file of this package, by its path from the root. Worker threads are started from `dist/`
 * through this, so they run alike when the caller is compiled and when a test imports its source.
 */
export function packageFile(relativePath: string): string {
  return fileURLToPath(new URL(`../../${relativePath}`, import.meta.url));
}

const manifest = JSON.parse(readFileSync(packageFile("package.json"), "utf8")) as {
  version: string;
};
export const VERSION = manifest.version;
