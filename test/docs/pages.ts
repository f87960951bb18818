import { readdirSync, readFileSync } from "node:fs";
import { packageFile } from "../../server/common/package.js";

const names = readdirSync(packageFile("docs")).filter((name) => name.endsWith(".md"));

export const pages = [
  "README.md",
  "nodesets/README.md",
  ...names.map((name) => `docs/${name}`),
].map((name) => ({ name, text: readFileSync(packageFile(name), "utf8") }));

/** The code blocks, each with the file that the sentence before it says to make or to extend. */
export function blocksIn(text: string) {
  return [...text.matchAll(/^```(\w+)\n([^]*?)^```$/gm)].map(({ 1: language, 2: code, index }) => {
    const before = text.slice(0, index).replace(/\s+/g, " ");
    const [, saveAs] = /Save this as `(\S+)`: $/.exec(before) ?? [];
    const [, appendTo] = /Add this to the end of `(\S+)`: $/.exec(before) ?? [];
    return { language, code, saveAs, appendTo };
  });
}

export function blocksOf(text: string, language: string): string[] {
  return blocksIn(text)
    .filter((block) => block.language === language)
    .map(({ code }) => code);
}
