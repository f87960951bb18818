import { writeFileSync } from "node:fs";
import { readDesign } from "./design.js";
import { DESIGN_FOLDER, NODESET_FILE } from "./names.js";
import { nodesetXml } from "./nodeset-xml.js";

writeFileSync(NODESET_FILE, nodesetXml(readDesign(DESIGN_FOLDER)));
