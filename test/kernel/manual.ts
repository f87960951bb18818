import { readFileSync } from "node:fs";
import { packageFile } from "../../server/common/package.js";

const sections = readFileSync(packageFile("docs/real-card.md"), "utf8").split(/^## /m);

/** The code blocks in one section of docs/real-card.md, so that the guest runs what users read. */
export function blocksUnder(heading: string, language = "console"): string[] {
  const section = sections.find((text) => text.startsWith(`${heading}\n`)) ?? "";
  const blocks = [...section.matchAll(/^```(\w+)\n(.*?)\n```$/gms)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);
  if (blocks.length === 0) throw new Error(`The page has no ${language} block under "${heading}"`);
  return blocks;
}
