import { readdirSync, readFileSync } from "node:fs";
import { packageFile } from "../../server/common/package.js";

const names = readdirSync(packageFile("docs")).filter((name) => name.endsWith(".md"));

export const pages = [
  "README.md",
  "nodesets/README.md",
  ...names.map((name) => `docs/${name}`),
].map((name) => ({ name, text: readFileSync(packageFile(name), "utf8") }));

export function blocksOf(text: string, language: string): string[] {
  return [...text.matchAll(/^```(\w+)\n([^]*?)^```$/gm)]
    .filter((match) => match[1] === language)
    .map((match) => match[2]);
}
