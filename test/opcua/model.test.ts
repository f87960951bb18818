import { expect, test } from "@jest/globals";
import { readFileSync } from "node:fs";
import { CHOICES_FILE, choicesModule } from "../../server/tools/nodeset/choices.js";
import { readDesign } from "../../server/tools/nodeset/design.js";
import { DESIGN_FOLDER, NODESET_FILE, REFERENCE_PAGE } from "../../server/opcua/names.js";
import { nodesetXml } from "../../server/tools/nodeset/nodeset-xml.js";
import { addressSpacePage } from "../../server/tools/nodeset/reference.js";

test("the nodeset is what its design gives (if not, run `npm run nodeset`)", () => {
  expect(readFileSync(NODESET_FILE, "utf8")).toBe(nodesetXml(readDesign(DESIGN_FOLDER)));
});

test("so are the console's choices", () => {
  expect(readFileSync(CHOICES_FILE, "utf8")).toBe(choicesModule(readDesign(DESIGN_FOLDER)));
});

test("so is the reference of the address space", () => {
  const page = readFileSync(REFERENCE_PAGE, "utf8");
  expect(page).toBe(addressSpacePage(page, readDesign(DESIGN_FOLDER)));
  expect(page).toMatch(/`AI\.nn\.Sample` \| Double \| read/);
  expect(page).toMatch(/`DO\.nn` \| Boolean \| write/);
});
