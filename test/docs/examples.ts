import { cpSync, writeFileSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";
import { scratchFolder } from "../support/scratch.js";
import { blocksOf, pages } from "./pages.js";

export const pagesWith = (language: string) =>
  pages.filter(({ text }) => blocksOf(text, language).length > 0);

/** A folder with the package's examples, and the files that the page shows. */
export function folderFor(text: string): string {
  const folder = scratchFolder();
  cpSync(packageFile("config"), path.join(folder, "config"), { recursive: true });
  for (const block of blocksOf(text, "yaml")) {
    const [, name] = /^# (\S+\.yaml)$/m.exec(block) ?? [];
    if (name) writeFileSync(path.join(folder, name), block);
    const [table] = /[\w-]+\.csv/.exec(block) ?? [];
    if (table) writeFileSync(path.join(folder, table), blocksOf(text, "csv")[0]);
  }
  return folder;
}
