// The texts of each card's choices for the console, from the design of the information model.
import { packageFile } from "../../common/package.js";
import type { ObjectType } from "./design.js";
import { cardEntries } from "./reference.js";

export const CHOICES_FILE = packageFile("server/web/browser/choices.ts");

export function choicesModule(types: ReadonlyMap<string, ObjectType>): string {
  const lines = cardEntries(types)
    .filter(([, { choices, write }]) => choices && write)
    .map(([path, { choices }]) => `  ${JSON.stringify(path)}: ${JSON.stringify(choices)},\n`);
  return `// Generated from nodesets/model by "npm run nodeset".
// prettier-ignore
export const CHOICES = {
${lines.join("")}};
`;
}
