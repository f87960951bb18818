import { expect, test } from "@jest/globals";
import { readFileSync } from "node:fs";
import { readDesign } from "../../server/opcua/model/design.js";
import { DESIGN_FOLDER, NODESET_FILE } from "../../server/opcua/model/names.js";
import { nodesetXml } from "../../server/opcua/model/nodeset-xml.js";

test("the nodeset is what its design gives (if not, run `npm run nodeset`)", () => {
  expect(readFileSync(NODESET_FILE, "utf8")).toBe(nodesetXml(readDesign(DESIGN_FOLDER)));
});
