import { cpSync, symlinkSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";
import { scratchFolder } from "./scratch.js";

/** A copy of the built package, and of `more` of its folders, for a test to damage. */
export function copyOfPackage(...more: string[]): string {
  const root = scratchFolder();
  for (const name of ["dist", "package.json", ...more]) {
    cpSync(packageFile(name), path.join(root, name), { recursive: true });
  }
  symlinkSync(packageFile("node_modules"), path.join(root, "node_modules"));
  return root;
}
